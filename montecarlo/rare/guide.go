package rare

import (
	"cmp"
	"context"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// A guide guesses the chance of the event from a state. Its guess is that chance in the pilot's chain, and is never
// 0. It numbers the cells by row, and within a row by level.
type guide struct {
	grid  grid
	cells []cell
	// rows has an entry for each row from that of the first cell to that of the last.
	rows []span
	// outlooks is ordered by the iterations left.
	outlooks []outlook
}

// span is the range of the numbers of the cells in a row. An empty row has the span of the one before it.
type span struct{ first, last int }

// outlook has the chance of the event from each cell, as scale·chances, with some iterations left.
type outlook struct {
	left    int64
	scale   wide.Float
	chances []float64
}

func newGuide(ctx context.Context, c chain, event Event, horizon int64) (*guide, error) {
	g := &guide{grid: c.grid}
	nodes := inOrder(c.nodes)
	for i, n := range nodes {
		g.cells = append(g.cells, n.cell)
		row := int(n.cell.row - nodes[0].cell.row)
		for len(g.rows) < row {
			g.rows = append(g.rows, g.rows[len(g.rows)-1])
		}
		if len(g.rows) == row {
			g.rows = append(g.rows, span{first: i})
		}
		g.rows[row].last = i
	}
	var err error
	g.outlooks, err = lookAhead(ctx, nodes, event, min(horizon, longestView))
	return g, err
}

// inOrder returns the nodes sorted by their cells, with the masses turned into chances.
func inOrder(nodes []*node) []node {
	sorted := slices.SortedFunc(slices.Values(nodes), func(a, b *node) int { return a.cell.compare(b.cell) })
	place := make(map[*node]int, len(nodes))
	for i, n := range sorted {
		place[n] = i
	}
	ordered := make([]node, len(nodes))
	for i, n := range sorted {
		ordered[i] = node{cell: n.cell, arrived: n.arrived / n.visits}
		for _, e := range n.edges {
			ordered[i].edges = append(ordered[i].edges, edge{to: place[nodes[e.to]], mass: e.mass / n.visits})
		}
	}
	return ordered
}

// negligible is the share of the best cell's chance below which a chance counts as 0, and slow subnormal numbers
// are avoided.
const negligible = 1e-280

// lookAhead works backwards from the horizon. It keeps an outlook whenever the time left has grown by a sixteenth.
func lookAhead(ctx context.Context, nodes []node, event Event, horizon int64) ([]outlook, error) {
	now := outlook{scale: wide.Of(1), chances: make([]float64, len(nodes))}
	if event == Censored {
		for i := range now.chances {
			now.chances[i] = 1
		}
	}
	var kept []outlook
	spare := make([]float64, len(nodes))
	for due := int64(1); now.left < horizon; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		later := now
		now = later.earlier(nodes, spare)
		spare = later.chances
		settled := now.scale == later.scale && slices.Equal(now.chances, later.chances)
		if now.left == due || now.left == horizon || settled {
			kept = append(kept, now.positive())
			due += max(1, due/16)
		}
		if settled {
			break
		}
	}
	return kept, nil
}

// earlier returns the outlook with one more iteration left, whose chances it writes to room.
func (o outlook) earlier(nodes []node, room []float64) outlook {
	unit := min(wide.Of(1).Div(o.scale).Float64(), 1/negligible)
	best := 0.0
	for i := range nodes {
		chance := nodes[i].arrived * unit
		for _, e := range nodes[i].edges {
			chance += e.mass * o.chances[e.to]
		}
		if chance < negligible {
			chance = 0
		}
		room[i] = chance
		if chance > best {
			best = chance
		}
	}
	next := outlook{left: o.left + 1, scale: o.scale, chances: room}
	if best > 0 && best < 1e-3 {
		next.scale = o.scale.Scale(best)
		for i := range room {
			room[i] /= best
		}
	}
	return next
}

// positive returns a copy in which the least positive chance stands in for 0, since the chain may be wrong.
func (o outlook) positive() outlook {
	least := 0.0
	for _, chance := range o.chances {
		if chance > 0 && (least == 0 || chance < least) {
			least = chance
		}
	}
	least = cmp.Or(least, negligible)
	o.chances = slices.Clone(o.chances)
	for i, chance := range o.chances {
		o.chances[i] = max(chance, least)
	}
	return o
}

// outlook returns the first one with at least the given iterations left, or else the last.
func (g *guide) outlook(left int64) outlook {
	i, _ := slices.BinarySearchFunc(g.outlooks, left, func(o outlook, left int64) int { return cmp.Compare(o.left, left) })
	return g.outlooks[min(i, len(g.outlooks)-1)]
}

// find returns the number of the state's cell, or of a cell near it if the pilot never met that one.
func (g *guide) find(s *algo.State) int {
	c := g.grid.locate(s)
	row := g.rows[min(max(int(c.row-g.cells[0].row), 0), len(g.rows)-1)]
	guess := row.first + int(c.level) - int(g.cells[row.first].level) // It is right unless the row has gaps.
	if guess >= row.first && guess <= row.last && g.cells[guess].level == c.level {
		return guess
	}
	byLevel := func(d cell, level int32) int { return cmp.Compare(d.level, level) }
	i, _ := slices.BinarySearchFunc(g.cells[row.first:row.last], c.level, byLevel)
	return row.first + i
}

// row returns the index in rows of a cell's row.
func (g *guide) row(cell int) int { return int(g.cells[cell].row - g.cells[0].row) }
