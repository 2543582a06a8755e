package rare

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/trustwalk/trustwalk/algo"
)

// The effort of the pilot. It decides how precise an estimate is, and has no say in its mean.
const (
	// scouts is the number of whole runs, which find the cells that take long to reach.
	scouts = 16
	// Both sides of the coin are tried fewVisits times in each cell. A cell whose states may differ in where they
	// lead gets manyVisits, until mostVisits have been made in all.
	fewVisits  = 16
	manyVisits = 200
	mostVisits = 1_500_000
	// longStep is the δ, as a share of the measure, from which states are taken to differ in that way.
	longStep = 1.0 / 64
	// examplesKept is the number of states that a cell keeps to start those tries from.
	examplesKept = 4
	// mostCells and mostCoordinates bound the memory, the second as cells times variables.
	mostCells       = 40_000
	mostCoordinates = 2_000_000
	// longestView is the number of iterations that the guide looks ahead at most.
	longestView = 10_000
)

// chain is a Markov chain on cells that imitates the algorithm.
type chain struct {
	grid  grid
	nodes []*node
}

// node is what the pilot saw in one cell. Its masses are sums of chances over the visits.
type node struct {
	cell   cell
	visits float64
	// strides is set if its steps are long.
	strides  bool
	examples []algo.State
	edges    []edge
	// arrived is the mass that ended in the event.
	arrived float64
}

// edge leads to the node with the index to.
type edge struct {
	to   int
	mass float64
}

func (n *node) addEdge(to int, mass float64) {
	for i := range n.edges {
		if n.edges[i].to == to {
			n.edges[i].mass += mass
			return
		}
	}
	n.edges = append(n.edges, edge{to: to, mass: mass})
}

// A pilot builds a chain.
type pilot struct {
	chain
	*brancher
	event   Event
	lottery *rand.Rand
	index   map[cell]int
	// room is the greatest number of nodes. None lies more than depth, in ln δ, below both δ₀ and the measure.
	room  int
	depth float64
	// visits counts those of all nodes.
	visits int
	// children has the outcome of each of the sides in the last visit.
	children [len(sides)]algo.State
}

// newPilot returns a pilot whose chain will serve for the given number of iterations. Its own runs have no horizon.
func newPilot(setup algo.Setup, event Event, seed uint64, view int64) (*pilot, error) {
	setup.Stop.Iterations = math.MaxInt64
	b, err := newBrancher(setup, seed, pilotStream)
	if err != nil {
		return nil, err
	}
	// A walk that is held back for k iterations strays about √k steps.
	stride := math.Log(setup.Method.Grow/setup.Method.Shrink) / 2
	return &pilot{
		chain:    chain{grid: newGrid(setup)},
		brancher: b,
		event:    event,
		lottery:  newLottery(seed, pilotStream),
		index:    map[cell]int{},
		room:     min(mostCells, mostCoordinates/len(setup.X0)),
		depth:    (16 + 3*math.Sqrt(float64(view))) * stride,
	}, nil
}

// explore learns the chain of a setup.
func explore(ctx context.Context, setup algo.Setup, event Event, seed uint64) (chain, error) {
	view := min(setup.Stop.Iterations, longestView)
	p, err := newPilot(setup, event, seed, view)
	if err != nil {
		return chain{}, err
	}
	if p.origin.Status != "" {
		return p.chain, nil
	}
	p.grid.milestones, err = findMilestones(ctx, p.brancher, view)
	if err != nil {
		return chain{}, err
	}
	p.runner.Restore(&p.origin)
	p.file(&p.origin)
	threshold := setup.Method.Threshold()
	for i := range scouts {
		heads := threshold + (1-threshold)*float64(i+1)/scouts
		if err := p.scout(ctx, heads, view); err != nil {
			return chain{}, err
		}
	}
	err = p.fillIn(ctx)
	return p.chain, err
}

// scout follows one run whose coin has the given chance of heads, and visits each of its states.
func (p *pilot) scout(ctx context.Context, heads float64, iterations int64) error {
	var at algo.State
	p.runner.Restore(&p.origin)
	p.runner.Save(&at)
	for range iterations {
		if at.Status != "" {
			break
		}
		i, known := p.index[p.grid.locate(&at)]
		if !known {
			break
		}
		if err := p.visit(ctx, i, &at); err != nil {
			return err
		}
		next := &p.children[0]
		if p.lottery.Float64() < heads {
			next = &p.children[1]
		}
		at, *next = *next, at
	}
	return nil
}

// fillIn visits the cells in turn until all have been visited often enough, with those that it finds on the way.
func (p *pilot) fillIn(ctx context.Context) error {
	var at algo.State
	for unfinished := true; unfinished; {
		unfinished = false
		for i := 0; i < len(p.nodes); i++ {
			n := p.nodes[i]
			if n.visits >= p.visitsWanted(n) {
				continue
			}
			unfinished = true
			p.runner.Restore(&n.examples[p.lottery.IntN(len(n.examples))])
			p.runner.Save(&at) // The visit may replace the example.
			if err := p.visit(ctx, i, &at); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *pilot) visitsWanted(n *node) float64 {
	if p.visits < mostVisits && (n.strides || len(n.edges) > len(sides)) {
		return manyVisits
	}
	return fewVisits
}

// visit tries both sides of the coin from a state in node i.
func (p *pilot) visit(ctx context.Context, i int, from *algo.State) error {
	n := p.nodes[i]
	n.visits++
	p.visits++
	for j, side := range sides {
		child := &p.children[j]
		chance, err := p.step(from, side, child)
		switch {
		case err != nil:
			return err
		case chance == 0:
		case child.Status == "":
			to, filed := p.file(child)
			if !filed {
				to = i
			}
			n.addEdge(to, chance)
		case p.event.includes(child.Status):
			n.arrived += chance
		}
	}
	return ctx.Err()
}

// file keeps the state at which the runner stands as an example of its cell, and returns the index of that node.
// It reports false if the cell is beyond the pilot's bounds.
func (p *pilot) file(s *algo.State) (int, bool) {
	c := p.grid.locate(s)
	i, known := p.index[c]
	if !known {
		floor := min(p.grid.logDelta0, math.Log(s.Measure)) - p.depth
		if len(p.nodes) == p.room || s.Radius.Log() < floor {
			return 0, false
		}
		i = len(p.nodes)
		p.index[c] = i
		p.nodes = append(p.nodes, &node{cell: c, strides: s.Radius.Exceeds(longStep * s.Measure)})
	}
	n := p.nodes[i]
	slot := len(n.examples)
	if slot < examplesKept {
		n.examples = append(n.examples, algo.State{})
	} else {
		slot = p.lottery.IntN(examplesKept)
	}
	p.runner.Save(&n.examples[slot])
	return i, true
}
