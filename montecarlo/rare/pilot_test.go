package rare

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// ladderSetup has steps that hardly move x until the radius is 2, where a good model leads to the minimizer. A level
// is a factor of 10⁴, so its chain is a walk on the levels of one row.
func ladderSetup(delta0 float64, horizon int64) algo.Setup {
	setup := lineSetup(1.25)
	setup.Models = model.Controlled{P: 0.75, Good: model.Taylor{}, Bad: model.Zero{}}
	setup.Method.Grow, setup.Method.Shrink = 1e4, 1e-4
	setup.Method.Delta0, setup.Method.DeltaMax = delta0, 2e4
	setup.Stop.Iterations = horizon
	return setup
}

// pilotOf returns a pilot that knows only the start.
func pilotOf(t *testing.T, setup algo.Setup) *pilot {
	t.Helper()
	p, err := newPilot(setup, Converged, 1, setup.Stop.Iterations)
	require.NoError(t, err)
	p.file(&p.origin)
	return p
}

func visitsByLevel(c chain) map[int32]float64 {
	visits := map[int32]float64{}
	for _, n := range c.nodes {
		visits[n.cell.level] += n.visits
	}
	return visits
}

func TestTheChainOfALadderIsItsWalkDownToTheDepthThatTheHorizonNeeds(t *testing.T) {
	// The depth is 16 + 3√horizon levels, rounded down.
	for horizon, lowest := range map[int64]int32{3: -21, 200: -58} {
		c, err := explore(t.Context(), ladderSetup(2e-8, horizon), Converged, 1)
		require.NoError(t, err)
		require.Len(t, c.nodes, int(2-lowest+1))
		nodes := inOrder(c.nodes)
		for i, n := range nodes {
			want := node{cell: cell{level: lowest + int32(i)}, edges: []edge{{to: max(i-1, 0), mass: 0.25}}}
			if i+1 < len(nodes) {
				want.edges = append(want.edges, edge{to: i + 1, mass: 0.75})
			} else {
				want.arrived = 0.75
			}
			assert.Equal(t, want, n)
		}
		visits := visitsByLevel(c)
		assert.Equal(t, 200.0, visits[2], "only the top has long steps")
		assert.Equal(t, 16.0, slices.Min(slices.Collect(maps.Values(visits))))
	}
}

func TestTheDepthCountsFromTheMeasureIfTheFirstRadiusIsLarger(t *testing.T) {
	// δ₀ is 1.05 levels above the measure, and the depth is 20.24 levels.
	c, err := explore(t.Context(), ladderSetup(2e4, 2), Converged, 1)
	require.NoError(t, err)
	assert.EqualValues(t, -21, inOrder(c.nodes)[0].cell.level)
}

func TestThePilotFindsMilestonesWhereTheMeasureStaysTheSame(t *testing.T) {
	setup := ladderSetup(1, 2)
	setup.Problem, setup.X0, setup.Method.DeltaMax = problem.Slope(1), []float64{0}, 1
	setup.Models = model.Controlled{P: 1, Good: model.Linear{}, Bad: model.Zero{}}
	c, err := explore(t.Context(), setup, Censored, 1)
	require.NoError(t, err)
	assert.Equal(t, []float64{-1.5, -0.5}, c.grid.milestones)
	assert.Zero(t, c.nodes[0].examples[0].K, "the chain begins at the start, not where that search ended")
}

func TestAScoutVisitsEachStateOfOneRunFromTheStart(t *testing.T) {
	p := pilotOf(t, ladderSetup(2e-8, 2))
	require.NoError(t, p.scout(t.Context(), 1, 9))
	assert.Equal(t, map[int32]float64{-1: 0, 0: 1, 1: 1, 2: 1}, visitsByLevel(p.chain), "it climbs and converges")
	require.NoError(t, p.scout(t.Context(), 0, 2))
	assert.Equal(t, map[int32]float64{-2: 0, -1: 1, 0: 2, 1: 1, 2: 1}, visitsByLevel(p.chain), "it falls twice")
	require.NoError(t, p.scout(t.Context(), 0, 99))
	assert.Equal(t, 5+21, p.visits, "it falls from level 0 to the lowest, −20")
}

func TestAScoutStopsWhenItConvergesEvenInACellThatIsKnown(t *testing.T) {
	setup := lineSetup(1.375)
	setup.Method.Delta0, setup.Stop.Tol = 0.25, 1.25
	p := pilotOf(t, setup)
	p.file(&algo.State{Measure: 1.375, Radius: wide.Of(0.5)}) // One good step leads to 1.125, in the same cell.
	require.NoError(t, p.scout(t.Context(), 1, 9))
	assert.Equal(t, 1, p.visits)
}

func TestThePilotDoesNotShareTheLotteryOfASwarm(t *testing.T) {
	first := pilotOf(t, lineSetup(1)).lottery.Uint64()
	for stream := range 100 {
		assert.NotEqual(t, newLottery(1, stream).Uint64(), first)
	}
}

func TestACellKeepsFourExamplesAndIsVisitedUntilItHasEnough(t *testing.T) {
	p := pilotOf(t, ladderSetup(2e-8, 2))
	require.NoError(t, p.fillIn(t.Context()))
	for _, n := range p.nodes {
		assert.Equal(t, p.visitsWanted(n), n.visits, n.cell)
		assert.Len(t, n.examples, 4, n.cell)
	}
}

func TestACellWhoseStatesDifferGetsManyVisitsWhileTheBudgetLasts(t *testing.T) {
	for _, c := range []struct {
		node   node
		visits int
		want   float64
	}{
		{node: node{edges: make([]edge, 2)}, want: 16},
		{node: node{edges: make([]edge, 3)}, want: 200},
		{node: node{strides: true}, visits: 1_499_999, want: 200},
		{node: node{strides: true}, visits: 1_500_000, want: 16},
	} {
		assert.Equal(t, c.want, (&pilot{visits: c.visits}).visitsWanted(&c.node), c)
	}
	for radius, long := range map[float64]bool{0.125: false, 0.126: true} { // The measure is 8.
		setup := lineSetup(8)
		setup.Method.Delta0 = radius
		assert.Equal(t, long, pilotOf(t, setup).nodes[0].strides, radius)
	}
}

func TestAPilotFilesNoCellBeyondItsRoom(t *testing.T) {
	for dim, room := range map[int]int{1: 40_000, 1000: 2000} {
		setup := lineSetup(1)
		setup.Problem, setup.X0 = problem.Sphere(dim), slices.Repeat([]float64{1}, dim)
		p := pilotOf(t, setup)
		p.nodes = make([]*node, room-1)
		last, filed := p.file(&algo.State{Measure: 1, Radius: wide.Of(2)})
		assert.True(t, filed && last == room-1, dim)
		_, filed = p.file(&algo.State{Measure: 1, Radius: wide.Of(4)})
		assert.False(t, filed, dim)
	}
}
