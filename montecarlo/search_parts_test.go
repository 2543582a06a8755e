package montecarlo

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
)

// plainWalk is a family on which ln δ has the drift (2p − 1)·ln 2.
func plainWalk(p float64) algo.Setup {
	return algo.Setup{
		Problem: problem.Sphere(1), X0: []float64{1}, Method: algo.NewMethod(algo.Alg31),
		Models: model.Controlled{P: p, Good: model.Linear{}, Bad: model.Zero{}},
	}
}

func TestASearchReportsTheProbesOnWhichItsIntervalRests(t *testing.T) {
	told := 0
	found, err := Search{Setup: plainWalk, Width: 0.15, Alpha: 1e-6, Progress: func(runs int) { told += runs }}.Run(t.Context())
	require.NoError(t, err)
	assert.True(t, found.Exists && found.Narrow && found.Confirmed)
	assert.Nil(t, found.At)

	runs := found.Above.Runs + found.Below.Runs
	var low, high Probe
	for i, probe := range found.Probes {
		assert.True(t, probe.Interval.Contains((2*probe.P-1)*math.Ln2) && probe.Interval.Contains(probe.Drift), probe)
		assert.True(t, i == 0 || found.Probes[i-1].P <= probe.P)
		runs += probe.Runs
		if probe.P == found.Interval.Low {
			low = probe
		}
		if probe.P == found.Interval.High {
			high = probe
		}
	}
	assert.Negative(t, low.Interval.High)
	assert.Positive(t, high.Interval.Low)
	assert.InDelta(t, 0, low.Drift+(high.Drift-low.Drift)*(found.Estimate-low.P)/(high.P-low.P), 1e-15)
	assert.Equal(t, runs+2*10, told, "two more batches of real runs look for a worse place")

	// At p = 1 each run climbs from 10⁻¹⁰⁰ to 10⁻⁵⁰, which is 166.1 doublings.
	sure := found.Probes[len(found.Probes)-1]
	assert.EqualValues(t, 167*sure.Runs, sure.Iterations)
	assert.Equal(t, RealRuns{P: high.P + 0.05, Runs: 10, Converged: 10}, found.Above)
	assert.Equal(t, RealRuns{P: low.P - 0.05, Runs: 10, Stuck: 10}, found.Below)
}

func TestASearchTakesSettingsUpToTheirLimitsAndNoFurther(t *testing.T) {
	for _, s := range []Search{{Width: 1e-4}, {Width: 0.99}, {Alpha: 0.99}, {Radius: 0.99}} {
		s.Setup, s.Budget = plainWalk, 1
		found, err := s.Run(t.Context())
		assert.NoError(t, err, s)
		assert.Zero(t, found.Above.Runs+found.Below.Runs, "the budget is spent")
	}
	for _, s := range []Search{{Width: 0.99e-4}, {Width: 1}, {Alpha: -1}, {Alpha: 1}, {Radius: -1}, {Radius: 1}} {
		_, err := s.Run(t.Context())
		assert.ErrorContains(t, err, "must be in", s)
	}
	_, err := Search{Radius: 2}.Run(t.Context())
	assert.ErrorContains(t, err, "the width (0.01) must be in [0.0001, 1), and alpha (0.001)", "the defaults")
}

func TestAllProbesTogetherSpendAlpha(t *testing.T) {
	h := &hunt{Search: Search{Alpha: 0.2}}
	sum := 0.0
	for range 100_000 {
		sum += h.probe(nil, 0.5).alpha
	}
	assert.InDelta(t, 0.2-1e-6, sum, 1e-6)

	first, second := h.batch(algo.Setup{}, 5), h.batch(algo.Setup{}, 7)
	assert.Equal(t, []int{0, 5, 5, 7}, []int{first.First, first.Runs, second.First, second.Runs}, "no run is used twice")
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
	unmeasured := bracket{low: &probe{Probe: Probe{P: 0.25, Drift: math.NaN()}, place: &place{}},
		high: &probe{Probe: Probe{P: 1}}}
	assert.Equal(t, 0.625, unmeasured.threshold().Estimate)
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

func TestAUsefulStepIsTheMeasureOverTheCurvature(t *testing.T) {
	at := problem.NewPoint(problem.Quadratic(1, 4), []float64{2}) // ‖∇f‖ = 8 and τ = 2
	for want, m := range map[float64]algo.Method{
		2:    {Algorithm: algo.Alg31, Eta2: 3, DeltaMax: 9},
		1.6:  {Algorithm: algo.Alg41, Eta2: 5, DeltaMax: 9},
		0.25: {Algorithm: algo.Alg31, Eta2: 3, DeltaMax: 0.25},
		4:    {Algorithm: algo.Alg51, Eta2: 0.5, DeltaMax: 9},
	} {
		assert.Equal(t, want, usefulStep(m, at))
	}
	blackBox := problem.NewPoint(problem.Func(1, slices.Max[[]float64]), []float64{2})
	assert.Equal(t, 9.0, usefulStep(algo.Method{DeltaMax: 9}, blackBox))
}

func TestARunIsStuckAfterALongStayOrADeepFall(t *testing.T) {
	const small = 1e-4 * 2
	at := problem.NewPoint(problem.Sphere(1), []float64{2})
	s := &sinking{method: algo.NewMethod(algo.Alg31)}
	stuckAt := func(k int64, radius float64) bool {
		s.Observe(&algo.Iteration{K: k, Next: at, NextRadius: wide.Of(radius)})
		return s.Finished()
	}
	assert.False(t, stuckAt(0, 1.01*small*0x1p-300))
	assert.True(t, stuckAt(1, 0.99*small*0x1p-300))
	assert.False(t, stuckAt(7, 1.01*small))
	assert.False(t, stuckAt(20_006, 0.99*small))
	assert.True(t, stuckAt(20_007, 0.99*small))

	// What is small follows the iterate.
	at.Set([]float64{1})
	s.Observe(&algo.Iteration{K: 20_008, Accepted: true, Next: at})
	assert.False(t, stuckAt(20_016, 0.99*small))
}

func TestATrapIsMeasuredWellAboveTheLastRadiusAndTheRoundingOfX(t *testing.T) {
	const small = 1e-2
	for floor, r := range map[float64]algo.Result{
		0.99e-5:           {X: []float64{1}, Radius: wide.Of(0.99e-8)},
		1e3 * 8 * 0x1p-52: {X: []float64{1, -8}, Radius: wide.Of(1e-30)},
		1e-19:             {X: []float64{0}, Radius: wide.Of(1e-30)},
	} {
		trap := trapAt(r, small)
		require.NotNil(t, trap)
		assert.InEpsilonSlice(t, []float64{floor, math.Sqrt(floor * small), small},
			[]float64{trap.floor, trap.radius, trap.ceiling}, 1e-14)
	}
	assert.Nil(t, trapAt(algo.Result{X: []float64{1}, Radius: wide.Of(1.01e-8)}, small))

	below := &algo.Iteration{Radius: wide.Of(0.5), NextRadius: wide.Of(1)}
	run := &increments{place: &place{floor: 1, ceiling: 2}}
	for range 400 {
		require.False(t, run.Finished())
		run.Observe(below)
	}
	assert.True(t, run.Finished() && run.test.N() == 0,
		"a run below the floor does not count, and ends after 400 iterations there")
}
