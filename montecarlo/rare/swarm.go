package rare

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Swarm is the outcome of one swarm: an unbiased estimate of the chance of the event.
type Swarm struct {
	// Runs is the number of runs that it had room for.
	Runs int64 `json:"runs"`
	// Log10 is the decimal logarithm of the estimate, or nil if that is 0.
	Log10 *float64 `json:"log10"`
	// Exact is set if chance had no part in the estimate.
	Exact bool `json:"exact,omitempty"`
	// Iterations counts the work.
	Iterations int64 `json:"iterations"`
	// FirstError is the cause of the first run that failed. Such a run has not converged.
	FirstError string `json:"first_error,omitempty"`
}

// member is a run of a swarm.
type member struct {
	state  *algo.State
	weight wide.Float
	cell   int
	// promise is the weight times the guide's chance, and share is its part of all promise.
	promise wide.Float
	share   float64
	// root is its part of the square root of its cell's share.
	root float64
}

// flight is a swarm on its way.
type flight struct {
	*brancher
	event   Event
	guide   *guide
	lottery *rand.Rand
	outcome Swarm
	// coinDecides is set if two copies of a run would do the same.
	coinDecides bool

	members, children []member
	// arrived is the weight that has ended in the event.
	arrived wide.Float

	// The members point into states, and the children into spare.
	states, spare         []algo.State
	rowShares, cellShares []float64
	order                 []uint64
}

// Swarm flies a swarm with room for the given number of runs. Its randomness depends on the seed and on stream ≥ 0
// alone, and swarms with different streams are independent, given the pilot.
func (s *Sampler) Swarm(ctx context.Context, stream int, runs int64) (Swarm, error) {
	if stream < 0 || runs < 1 {
		return Swarm{}, fmt.Errorf("a swarm needs a stream of 0 or more and a run or more, not %d and %d", stream, runs)
	}
	b, err := newBrancher(s.setup, s.seed, stream)
	if err != nil {
		return Swarm{}, err
	}
	f := &flight{
		brancher:    b,
		event:       s.event,
		guide:       s.guide,
		lottery:     newLottery(s.seed, stream),
		outcome:     Swarm{Runs: runs, Exact: true},
		coinDecides: coinDecides(b.coin.truth),
	}
	switch {
	case b.origin.Status != "":
		f.end(&b.origin, wide.Of(1))
	case s.guide == nil:
		f.end(&algo.State{Status: algo.Censored}, wide.Of(1))
	default:
		err = f.fly(ctx, s.setup.Stop.Iterations)
	}
	if f.arrived.Positive() {
		f.outcome.Log10 = new(f.arrived.Log10())
	}
	return f.outcome, err
}

func (f *flight) fly(ctx context.Context, horizon int64) error {
	f.outcome.Exact = f.coinDecides
	f.rowShares = make([]float64, len(f.guide.rows))
	f.cellShares = make([]float64, len(f.guide.cells))
	f.members = []member{{state: &f.origin, weight: wide.Of(1)}}
	if !f.coinDecides { // The first model is random too, and needs as many tries as the later ones.
		f.members[0].weight = wide.Of(1 / float64(f.outcome.Runs))
		f.members = slices.Repeat(f.members, int(f.outcome.Runs))
	}
	for left := horizon - 1; len(f.members) > 0; left-- {
		if err := f.branch(ctx); err != nil {
			return err
		}
		// As long as there is room for all paths, their weights are the exact law.
		f.outcome.Exact = f.outcome.Exact && int64(len(f.children)) <= f.outcome.Runs
		if f.outcome.Exact || len(f.children) == 0 {
			f.members, f.children = f.children, f.members
		} else {
			f.weigh(f.guide.outlook(left))
			f.draw()
		}
		f.states, f.spare = f.spare, f.states
	}
	return nil
}

// branch continues each member with both sides of the coin. The runs that go on are the children.
func (f *flight) branch(ctx context.Context) error {
	f.children = f.children[:0]
	if missing := len(sides)*len(f.members) - len(f.spare); missing > 0 {
		f.spare = append(f.spare, make([]algo.State, missing)...)
	}
	for _, m := range f.members {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, side := range sides {
			state := &f.spare[len(f.children)]
			chance, err := f.step(m.state, side, state)
			f.outcome.Iterations++
			switch {
			case err != nil:
				return err
			case chance == 0:
			case state.Status == "":
				f.children = append(f.children, member{state: state, weight: m.weight.Scale(chance)})
			default:
				f.end(state, m.weight.Scale(chance))
			}
		}
	}
	return nil
}

func (f *flight) end(s *algo.State, weight wide.Float) {
	if f.event.includes(s.Status) {
		f.arrived = f.arrived.Add(weight)
	}
	if s.Err != nil && f.outcome.FirstError == "" {
		f.outcome.FirstError = s.Err.Error()
	}
}

// weigh gives each child, cell and row its share of the estimate that the guide expects. The weight that has
// arrived has its share too, so the swarm dwindles once little is left to find.
func (f *flight) weigh(o outlook) {
	total := f.arrived.Div(o.scale)
	for i := range f.children {
		c := &f.children[i]
		c.cell = f.guide.find(c.state)
		f.cellShares[c.cell] = 0
		c.promise = c.weight.Scale(o.chances[c.cell])
		total = total.Add(c.promise)
	}
	clear(f.rowShares)
	for i := range f.children {
		c := &f.children[i]
		c.share = c.promise.Div(total).Float64()
		f.rowShares[f.guide.rowOf[c.cell]] += c.share
		f.cellShares[c.cell] += c.share
	}
}

// The guide can be far off for single states, so the room is split three ways. One part follows the shares. One is
// spread evenly over the rows, since the guide errs most in how it rates one row against another; a row whose share
// is below faintRow gets less, in proportion. One follows the square roots of the cells' shares, which keeps some
// runs that the guide has little hope for.
const (
	byShare  = 0.3
	byRow    = 0.2
	byRoot   = 0.5
	faintRow = 1e-4
)

// draw picks the next members by systematic resampling. A child wins as many places on average as it has tickets,
// and its weight is divided by that number, which keeps the estimate unbiased. The children line up by their cells,
// so each cell gets its due to within one place.
func (f *flight) draw() {
	f.order = f.order[:0]
	var rows, roots float64
	for _, share := range f.rowShares {
		rows += share / (share + faintRow)
	}
	for i := range f.children {
		c := &f.children[i]
		f.order = append(f.order, uint64(c.cell)<<32|uint64(i))
		if c.share > 0 {
			c.root = c.share / math.Sqrt(f.cellShares[c.cell])
		}
		roots += c.root
	}
	slices.Sort(f.order)

	f.members = f.members[:0]
	credit := f.lottery.Float64()
	for _, key := range f.order {
		c := &f.children[uint32(key)]
		inRow := c.share / (f.rowShares[f.guide.rowOf[c.cell]] + faintRow)
		tickets := float64(f.outcome.Runs) * (byShare*c.share + byRow*inRow/max(rows, 1) + byRoot*c.root/max(roots, 1))
		if f.coinDecides {
			tickets = min(tickets, 1)
		}
		for credit += tickets; credit >= 1; credit-- {
			f.members = append(f.members, member{state: c.state, weight: c.weight.Scale(1 / tickets)})
		}
	}
}
