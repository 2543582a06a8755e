package rare

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// A guide guesses the chance of the event from a state. Its guess is that chance in the pilot's chain, and is never
// 0. It numbers the cells, and the rows of all stages, in their order.
type guide struct {
	grid  grid
	cells []cell
	// rowOf has the number of each cell's row.
	rowOf []int
	// rows has the cells of each row, and stages the rows of each stage. An empty stage has those of a neighbour.
	rows, stages []span
	// outlooks is ordered by the iterations left.
	outlooks []outlook
}

// span is a range of numbers, with both its ends.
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
	for _, n := range nodes {
		g.add(n.cell)
	}
	var err error
	g.outlooks, err = lookAhead(ctx, nodes, event, min(horizon, longestView))
	return g, err
}

// add appends a cell that follows all the others.
func (g *guide) add(c cell) {
	i := len(g.cells)
	if i == 0 || c.stage != g.cells[i-1].stage || c.row != g.cells[i-1].row {
		g.rows = append(g.rows, span{first: i})
	}
	row := len(g.rows) - 1
	for len(g.stages) <= int(c.stage) {
		g.stages = append(g.stages, span{first: row, last: row})
	}
	g.rows[row].last = i
	g.stages[c.stage].last = row
	g.cells = append(g.cells, c)
	g.rowOf = append(g.rowOf, row)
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
	stage := g.stages[min(int(c.stage), len(g.stages)-1)]
	row := g.rows[stage.search(c.row, func(row int) int32 { return g.cells[g.rows[row].first].row })]
	return row.search(c.level, func(cell int) int32 { return g.cells[cell].level })
}

// search returns the first number whose key is at least the wanted one, or else the last. The keys must rise.
func (s span) search(wanted int32, key func(int) int32) int {
	guess := s.first + int(wanted) - int(key(s.first)) // It is right unless the keys have gaps.
	if guess >= s.first && guess <= s.last && key(guess) == wanted {
		return guess
	}
	return s.first + sort.Search(s.last-s.first, func(i int) bool { return key(s.first+i) >= wanted })
}
