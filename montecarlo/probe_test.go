package montecarlo

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
)

func TestAllProbesTogetherSpendAlpha(t *testing.T) {
	h := &hunt{Search: Search{Alpha: 0.2}}
	sum := 0.0
	for i := range 100_000 {
		sum += h.probe(nil, 0.5).alpha
		if i+1 == 47 {
			assert.InDelta(t, 0.2*47/50, sum, 1e-12, "the first bracket's probes have equal shares")
		}
	}
	assert.InDelta(t, 0.2-1e-6, sum, 1e-6)

	first, second := h.batch(algo.Setup{}, 5), h.batch(algo.Setup{}, 7)
	assert.Equal(t, []int{0, 5, 5, 7}, []int{first.First, first.Runs, second.First, second.Runs},
		"no run is used twice")
}

func TestAProbeDecidesOnlyIfItsIntervalLeavesOutZero(t *testing.T) {
	for interval, want := range map[martingale.Interval][2]bool{
		{Low: 1e-9, High: 1}:   {true, false},
		{Low: 0, High: 1}:      {},
		{Low: -1, High: 0}:     {},
		{Low: -1, High: -1e-9}: {false, true},
	} {
		p := &probe{Probe: Probe{Interval: interval}}
		assert.Equal(t, want, [2]bool{p.rises(), p.falls()})
	}
}

// coinOfX shows heads with the probability x₁.
type coinOfX struct{}

func (coinOfX) Chance(_ float64, at *model.Site) float64 { return at.Point.X[0] }

func TestTheWorstPlaceIsTheOneWithTheLeastDrift(t *testing.T) {
	h := &hunt{Search: Search{Alpha: 0.1, Budget: 1e9}}
	h.Setup = func(p float64) algo.Setup {
		s := plainWalk(p)
		s.Models = model.Controlled{P: p, Coin: coinOfX{}, Good: model.Linear{}, Bad: model.Zero{}}
		return s
	}
	var places []*place
	for _, x := range []float64{0.5, 0.9, 0.3, 0.4, 0.6} {
		places = append(places, &place{x: []float64{x}, radius: 1e-60, ceiling: 1e-40})
	}
	worst, err := h.worstOf(t.Context(), places, 0.9)
	require.NoError(t, err)
	assert.Same(t, places[2], worst)
}

func TestARunBelowTheFloorOfItsPlaceDoesNotCount(t *testing.T) {
	below := &algo.Iteration{Radius: wide.Of(0.5), NextRadius: wide.Of(1)}
	run := &increments{place: &place{floor: 1, ceiling: 2}}
	for range 400 {
		require.False(t, run.Finished())
		run.Observe(below)
	}
	assert.True(t, run.Finished() && run.test.N() == 0,
		"a run below the floor does not count, and ends after 400 iterations there")
}

func TestThePilotsAreHalvedAndTheirSamplesDoubled(t *testing.T) {
	// A sample is two runs of 4,096 iterations. All 8 places get one, which is enough for the second round too, and
	// the last 2 get another. The radius falls fastest at the least x.
	var places []*place
	for _, x := range []float64{0.9, 0.8, 0.7, 0.6, 0.55, 0.65, 0.75, 0.85} {
		places = append(places, &place{x: []float64{x}, radius: 1e-60, ceiling: 1e-40})
	}
	family := steered(func(_, x float64) float64 { return x })
	h := huntOn(family)
	worst, err := h.worstOf(t.Context(), places, 1)
	require.NoError(t, err)
	assert.Same(t, places[4], worst)
	assert.Equal(t, 2*(8+2), h.runs)
	assert.EqualValues(t, h.runs*4096, h.spent)

	h = huntOn(family)
	h.Budget = 2 * 4096
	_, err = h.worstOf(t.Context(), places, 1)
	require.NoError(t, err)
	assert.Equal(t, h.Budget, h.spent, "the first sample spends the budget")
}

func TestEachSampleAddsAQuarterMoreRunsAndAtLeastTwo(t *testing.T) {
	h := huntOn(always(2))
	p := h.probe(&place{radius: 1e-9, ceiling: 1e-8}, 1)
	for _, runs := range []int{2, 4, 6, 8, 10, 12, 15, 18, 22, 27} {
		require.NoError(t, h.sample(t.Context(), p))
		assert.Equal(t, runs, p.Runs)
	}
}

func TestAProbeAllowsForRoundingInTheChangeOfTheRadiusButNoMore(t *testing.T) {
	for excess, leaps := range map[float64]bool{0.95e-9: false, 1.05e-9: true} {
		h := huntOn(always(math.Pow(2, 1+excess)))
		err := h.sample(t.Context(), h.probe(deepPlace(), 1))
		assert.Equal(t, leaps, err != nil, err)
		assert.Equal(t, leaps, h.spent == 2, "a leap ends each of the two runs at once")
	}
	assert.Equal(t, math.Log(4), largestChange(algo.Method{Grow: 2, Shrink: 0.25}))
	assert.Equal(t, math.Log(8), largestChange(algo.Method{Grow: 8, Shrink: 0.25}))
}

func TestAnInterruptedProbeHasDecidedNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	h := huntOn(always(2))
	decided, err := h.decide(ctx, h.Budget, h.probe(deepPlace(), 1))
	assert.ErrorIs(t, err, context.Canceled)
	assert.False(t, decided)
}

func TestASearchMakesEveryIterationEvenIfItsSetupsMayJump(t *testing.T) {
	outcome := func(skip algo.Skip) (Probe, int64) {
		h := huntOn(func(p float64) algo.Setup {
			setup := plainWalk(p)
			setup.Skip = skip
			return setup
		})
		p := h.probe(deepPlace(), 0.3)
		require.NoError(t, h.sample(t.Context(), p))
		_, _, err := h.realRuns(t.Context(), 0.3, nil)
		require.NoError(t, err)
		return p.Probe, h.spent
	}
	want, wantSpent := outcome(algo.NoSkip)
	got, spent := outcome(algo.Jump)
	assert.Equal(t, want, got)
	assert.Equal(t, wantSpent, spent)
}
