package rare

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func stateIn(row, level int) *algo.State {
	return &algo.State{Measure: math.Exp((float64(row) + 0.5) * rowHeight), Radius: wide.Exp(float64(level))}
}

func TestTheGridFollowsTheLatticeOfTheRadius(t *testing.T) {
	setup := algo.Setup{Method: algo.NewMethod(algo.Alg31), Models: model.Controlled{}}
	setup.Method.Delta0 = 3
	state := &algo.State{Measure: 5, Radius: wide.Of(3.0 / 8), Last: model.Heads}
	assert.Equal(t, cell{row: 4, level: -3}, newGrid(setup).locate(state))

	setup.Method.Grow = 4
	setup.Models = model.Controlled{Coin: model.Bursty{}}
	assert.Equal(t, cell{row: 9, level: -6}, newGrid(setup).locate(state))
	state.Last = model.Tails
	assert.Equal(t, cell{row: 8, level: -6}, newGrid(setup).locate(state))
}

func TestAStateFindsItsCellOrANearOne(t *testing.T) {
	c := chain{grid: grid{levelHeight: 1}}
	for _, at := range []cell{{row: 5, level: 0}, {row: 2, level: 3}, {row: 2, level: -1}, {row: 2, level: 0}, {row: 2, level: 2}} {
		c.nodes = append(c.nodes, &node{cell: at, visits: 1})
	}
	g, err := newGuide(t.Context(), c, Censored, 1)
	require.NoError(t, err)
	for asked, want := range map[cell]cell{
		{row: 2, level: 0}:  {row: 2, level: 0},
		{row: 2, level: 1}:  {row: 2, level: 2},
		{row: 2, level: 2}:  {row: 2, level: 2},
		{row: 2, level: 9}:  {row: 2, level: 3},
		{row: 0, level: -9}: {row: 2, level: -1},
		{row: 4, level: 0}:  {row: 5, level: 0},
		{row: 5, level: 1}:  {row: 5, level: 0},
		{row: 9, level: -1}: {row: 5, level: 0},
	} {
		assert.Equal(t, want, g.cells[g.find(stateIn(int(asked.row), int(asked.level)))], asked)
	}
	assert.Equal(t, []int{0, 0, 0, 0, 1}, g.rowOf)
}

func TestAnEmptyStageBorrowsFromANeighbour(t *testing.T) {
	g := &guide{grid: grid{levelHeight: 1, milestones: []float64{1, 2, 3, 4}}}
	g.add(cell{stage: 1})
	g.add(cell{stage: 3})
	g.add(cell{stage: 3, row: 1})
	for f, want := range map[float64]int{0.5: 0, 1.5: 0, 2.5: 1, 3.5: 2, 4.5: 2} {
		state := stateIn(1, 0)
		state.F = f
		assert.Equal(t, want, g.find(state), f)
	}
}

func TestThereAreStagesOnlyWhereTheRowsDoNotShowProgress(t *testing.T) {
	milestones := func(f problem.Function, iterations int64) []float64 {
		setup := algo.Setup{Problem: f, X0: []float64{-1.2, 1}, Method: algo.NewMethod(algo.Alg31)}
		setup.Models = model.Controlled{Good: model.Linear{}, Bad: model.Flip{}}
		setup.Stop = algo.Stop{Iterations: 1000, Tol: 1e-6}
		b, err := newBrancher(setup, 1, pilotStream)
		require.NoError(t, err)
		found, err := findMilestones(t.Context(), b, iterations)
		require.NoError(t, err)
		return found
	}
	assert.Empty(t, milestones(problem.Sphere(2), 500))
	assert.NotEmpty(t, milestones(problem.Tail(2), 500))
	found := milestones(problem.Rosenbrock(2), 500)
	assert.Len(t, found, mostRoughStages)
	assert.IsIncreasing(t, found)
}

func TestTheOutlookIsTheLawOfTheChain(t *testing.T) {
	stays := []*node{{visits: 4, edges: []edge{{to: 0, mass: 1}}}}
	g, err := newGuide(t.Context(), chain{nodes: stays}, Censored, 1000)
	require.NoError(t, err)
	for _, left := range []int64{1, 31, 33, 500, 1000} {
		o := g.outlook(left)
		assert.GreaterOrEqual(t, o.left, left)
		assert.LessOrEqual(t, o.left, left+left/16)
		assert.InEpsilon(t, float64(o.left)*math.Log(0.25), o.scale.Scale(o.chances[0]).Log(), 1e-9)
	}

	arrives := []*node{{visits: 2, arrived: 2e-6, edges: []edge{{to: 0, mass: 1}}}, {cell: cell{level: 1}, visits: 1}}
	g, err = newGuide(t.Context(), chain{nodes: arrives}, Converged, 1000)
	require.NoError(t, err)
	o := g.outlook(2)
	assert.InEpsilon(t, 1.5e-6, o.scale.Scale(o.chances[0]).Float64(), 1e-9)
	assert.InEpsilon(t, o.chances[0], o.chances[1], 1e-9, "a cell without hope gets the least chance of the others")
	assert.Less(t, g.outlook(1000).left, int64(100), "the law has settled")
}

func TestADrawKeepsEachWeightOnAverage(t *testing.T) {
	g := &guide{grid: grid{levelHeight: 1}}
	g.add(cell{row: 0})
	g.add(cell{row: 1})
	weights := []float64{0.5, 0.01, 0.2, 0.002}
	for _, coinDecides := range []bool{true, false} {
		f := &flight{guide: g, lottery: newLottery(1, 0), coinDecides: coinDecides, rowShares: make([]float64, 2)}
		f.cellShares = make([]float64, 2)
		f.outcome.Runs = 8
		for i, w := range weights {
			f.children = append(f.children, member{state: stateIn(i/2, 0), weight: wide.Of(w)})
		}
		f.weigh(outlook{scale: wide.Of(1), chances: []float64{1, 0.1}})
		assert.InDeltaSlice(t, []float64{0.51 / 0.5302, 0.0202 / 0.5302}, f.rowShares, 1e-12)
		const draws = 50_000
		sums := map[*algo.State]float64{}
		places := 0
		for range draws {
			f.draw()
			places = max(places, len(f.members))
			for _, m := range f.members {
				sums[m.state] += m.weight.Float64() / draws
			}
		}
		for i, c := range f.children {
			assert.InEpsilon(t, weights[i], sums[c.state], 0.15)
		}
		assert.Equal(t, map[bool]int{true: 3, false: 8}[coinDecides], places)
	}
}
