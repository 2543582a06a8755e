package rare

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func stateIn(row, level int) *algo.State {
	return &algo.State{Measure: math.Exp((float64(row) + 0.5) * rowHeight), Radius: wide.Exp(float64(level))}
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

func TestOutlooksAreKeptAtEachSixteenthUpToTheHorizonOrTenThousand(t *testing.T) {
	lefts := func(horizon int64) (all []int64) {
		stays := []*node{{visits: 4, edges: []edge{{to: 0, mass: 1}}}}
		g, err := newGuide(t.Context(), chain{nodes: stays}, Censored, horizon)
		require.NoError(t, err)
		for _, o := range g.outlooks {
			all = append(all, o.left)
		}
		return all
	}
	assert.Equal(t, []int64{1, 2, 3}, lefts(3))
	assert.Equal(t, []int64{31, 32, 34, 36, 37}, lefts(37)[30:])
	assert.EqualValues(t, 10_000, slices.Max(lefts(20_000)))
}

func TestAnOutlookIsRescaledWhenItsBestChanceIsSmallAndDropsWhatIsNegligible(t *testing.T) {
	for _, c := range []struct {
		name          string
		arrived, want []float64
		scale         float64
	}{
		{name: "at the limits", arrived: []float64{1e-3, 1e-280}, want: []float64{1e-3, 1e-280}, scale: 1},
		{name: "negligible", arrived: []float64{1, 0.99e-280}, want: []float64{1, 0}, scale: 1},
		{name: "small", arrived: []float64{0x1p-12, 0x1p-10}, want: []float64{0.25, 1}, scale: 0x1p-10},
		{name: "hopeless", arrived: []float64{0, 0}, want: []float64{0, 0}, scale: 1},
	} {
		nodes := []node{{arrived: c.arrived[0]}, {arrived: c.arrived[1]}}
		got := outlook{scale: wide.Of(1)}.earlier(nodes, make([]float64, 2))
		assert.Equal(t, c.want, got.chances, c.name)
		assert.Equal(t, c.scale, got.scale.Float64(), c.name)
	}
	assert.Positive(t, outlook{chances: []float64{0}}.positive().chances[0])

	// In units of e⁻¹⁰⁰⁰ a chance of 1 would overflow, so it is capped.
	got := outlook{scale: wide.Exp(-1000)}.earlier([]node{{arrived: 1}}, make([]float64, 1))
	assert.InEpsilon(t, 1e280, got.chances[0], 1e-12)
}
