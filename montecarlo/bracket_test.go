package montecarlo

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
)

func TestARoundKeepsThePartOfTheBracketInWhichTheDriftCanChangeSign(t *testing.T) {
	const rises, level, falls = 2, 1, 0.5
	for _, c := range []struct {
		left, right float64 // These multiply the radius at p = ⅓ and p = ⅔.
		low, high   float64 // These are in thirds.
		contradicts bool
	}{
		{left: rises, right: rises, low: 0, high: 1},
		{left: rises, right: level, low: 0, high: 1},
		{left: rises, right: falls, low: 0, high: 3, contradicts: true},
		{left: level, right: rises, low: 0, high: 2},
		{left: level, right: level, low: 0, high: 3},
		{left: level, right: falls, low: 2, high: 3},
		{left: falls, right: rises, low: 1, high: 2},
		{left: falls, right: level, low: 1, high: 3},
		{left: falls, right: falls, low: 2, high: 3},
	} {
		h := huntOn(steered(func(p, _ float64) float64 { return []float64{1: c.left, c.right, rises}[int(3*p+0.5)] }))
		h.Width, h.Budget = 0.7, 1
		b, err := h.bracket(t.Context(), &probe{place: deepPlace()})
		assert.Equal(t, c.contradicts, err != nil, c)
		assert.InDeltaSlice(t, []float64{c.low / 3, c.high / 3}, []float64{b.low.P, b.high.P}, 1e-15, c)
		assert.Equal(t, c.left != level || c.right != level, b.narrow, c)
	}
}

func TestABracketOfTheWantedWidthIsNotNarrowed(t *testing.T) {
	h := huntOn(always(2))
	h.Width = 0.5
	b, err := h.bracket(t.Context(), &probe{Probe: Probe{P: 0.5}, place: deepPlace()})
	require.NoError(t, err)
	assert.Equal(t, martingale.Interval{Low: 0.5, High: 1}, b.threshold().Interval)
}

func TestARadiusThatStaysLevelAtOneIsGivenUpAfterAMillionIterations(t *testing.T) {
	// Each run takes 3,500 iterations to creep past the ceiling. Samples end with the runs 235 and 293, and the
	// latter are the first to make a million.
	h := huntOn(always(1 + 1e-9))
	b, err := h.bracket(t.Context(), &probe{place: &place{radius: 1e-60, ceiling: 1e-60 * (1 + 3499.5e-9)}})
	require.NoError(t, err)
	assert.False(t, b.threshold().Exists)
	assert.Equal(t, 293, b.high.Runs)
}

func TestTheEstimateIsTheMiddleUnlessTheDriftsAtTheEndsDifferInSign(t *testing.T) {
	for _, c := range []struct {
		lowDrift, want float64
		exists         bool
	}{
		{lowDrift: -1, exists: true, want: 0.625},
		{lowDrift: -1, exists: false, want: 0.75},
		{lowDrift: 0, exists: true, want: 0.75},
		{lowDrift: math.NaN(), exists: true, want: 0.75},
	} {
		low := &probe{Probe: Probe{P: 0.5, Drift: c.lowDrift}, place: &place{}}
		high := &probe{Probe: Probe{P: 1, Drift: 3, Runs: 1}}
		if c.exists {
			high.Interval = martingale.Interval{Low: 2, High: 4}
		}
		found := bracket{low: low, high: high, probes: []*probe{low, high}}.threshold()
		assert.Equal(t, c.want, found.Estimate, c)
		assert.Equal(t, []Probe{high.Probe}, found.Probes, "a probe without runs is not listed")
	}
}

func TestRealRunsLookAboveTheBracketUntilTheyHaveTwentyFourTraps(t *testing.T) {
	for _, c := range []struct {
		top, critical float64
		runs          int
		want          []float64 // These are the first values of p that are asked for.
	}{
		{top: 0.5, critical: 0, runs: 1, want: []float64{0.55, 0.5125, 0.5}},
		{top: 0.99, critical: 0, runs: 1, want: []float64{1, 1, 0.99}},
		{top: 0.5, critical: 1, runs: 23, want: []float64{0.55, 0.5125, 0.5}},
		{top: 0.5, critical: 1, runs: 24, want: []float64{0.55, 0.5, 0.5}},
	} {
		var asked []float64
		h := huntOn(func(p float64) algo.Setup {
			asked = append(asked, p)
			return cliffAt(c.critical)(p)
		})
		h.Runs, h.Budget = c.runs, 20_000
		above, _, err := h.lookAbove(t.Context(), h.probe(deepPlace(), c.top))
		require.NoError(t, err)
		assert.InDeltaSlice(t, c.want, asked[:3], 1e-15, c)
		assert.Equal(t, asked[0], above.P)
	}
}

func TestATrapIsChallengedForTwiceAsLongAsTheTopTookAndAHundredThousandIterationsMore(t *testing.T) {
	// Only the run well above the top gets stuck, and at the top the radius stays level. Samples there end with the
	// runs 27 and 33, and 27 runs of 4,096 iterations are 100,000 + 2·5,296.
	family := steered(func(p, _ float64) float64 { return map[float64]float64{0.55: 0.5, 0.5125: 2, 0.5: 1}[p] })
	for took, runs := range map[int64]int{5296: 27, 5297: 33} {
		h := huntOn(family)
		top := h.probe(deepPlace(), 0.5)
		top.Iterations = took
		_, worse, err := h.lookAbove(t.Context(), top)
		require.NoError(t, err)
		assert.Nil(t, worse)
		assert.Equal(t, 3+runs, h.runs)
	}
}

func TestAThresholdIsConfirmedIfSomeRunBelowItSinksAndNoneAboveIt(t *testing.T) {
	// Runs from X0 = 1 sink up to p = 0.5, and those from far away up to p = 0.8.
	family := cliff(func(x float64) float64 {
		if x > 5 {
			return 0.8
		}
		return 0.5
	})
	far, near := []float64{10}, []float64{2}
	recovered, sunk := RealRuns{Runs: 1}, RealRuns{Runs: 2, Stuck: 1}
	stuck := func(p float64) RealRuns { return RealRuns{P: p, Runs: 1, Stuck: 1} }
	free := func(p float64) RealRuns { return RealRuns{P: p, Runs: 1, Converged: 1} }
	for name, c := range map[string]struct {
		low                   float64
		at                    []float64
		above, below, belowAt RealRuns
		confirmed             bool
	}{
		"both sides agree":    {low: 0.5, at: far, above: recovered, below: stuck(0.45), confirmed: true},
		"a run above sank":    {low: 0.5, above: sunk, below: stuck(0.45)},
		"no runs above":       {low: 0.5, below: stuck(0.45)},
		"no run below sank":   {low: 0.75, above: recovered, below: free(0.7)},
		"none from At either": {low: 0.75, at: near, above: recovered, below: free(0.7), belowAt: free(0.7)},
		"one from At did": {
			low: 0.75, at: far, above: recovered, below: free(0.7), belowAt: stuck(0.7), confirmed: true,
		},
		"half of a small p":      {low: 0.06, above: recovered, below: stuck(0.03), confirmed: true},
		"nothing below 0":        {above: recovered, confirmed: true},
		"at 0, a run above sank": {above: sunk},
	} {
		found := Threshold{Exists: true, Interval: martingale.Interval{Low: c.low, High: 1}, At: c.at, Above: c.above}
		want := found
		want.Below, want.BelowAt, want.Confirmed = c.below, c.belowAt, c.confirmed
		require.NoError(t, huntOn(family).confirm(t.Context(), &found))
		assert.Equal(t, want, found, name)
	}
}
