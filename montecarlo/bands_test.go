package montecarlo_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/montecarlo"
)

func last(values []float64) float64 { return values[len(values)-1] }

func TestStalledRunsGoOnFallingInTheBands(t *testing.T) {
	b := montecarlo.Batch{Setup: sphere(0.2), Seed: 1, Runs: 2000}
	b.Setup.Method.Delta0 = 1e-6
	b.Setup.Stop.Iterations = 2000
	var plain, banded []algo.Result
	require.NoError(t, montecarlo.Results(t.Context(), b, func(_ int, r algo.Result) { plain = append(plain, r) }))
	s, err := montecarlo.Summarize(t.Context(), b, montecarlo.Options{
		Bands: true,
		Each:  func(_ int, r algo.Result) { banded = append(banded, r) },
	})
	require.NoError(t, err)
	assert.Equal(t, plain, banded)
	assert.EqualValues(t, 2000, s.Count(algo.Stalled))
	assert.EqualValues(t, 2000, s.Bands.Remaining[len(s.Bands.K)-1])

	// W has the mean (2p − 1)k = −1200 and the standard deviation 2√(kpq) = 35.8.
	for level, z := range map[float64]float64{0.1: -1.2816, 0.5: 0, 0.9: 1.2816} {
		walk := -1200 + z*35.8
		assert.InDelta(t, walk, last(s.Bands.Quantile(montecarlo.Walk, level)), 8)
		assert.InDelta(t, -6+walk*math.Log10(2), last(s.Bands.Quantile(montecarlo.Radius, level)), 2.5)
	}
	assert.InDelta(t, math.Log10(math.Sqrt(200)), last(s.Bands.Quantile(montecarlo.Limsup, 0.5)), 0.01)
	_, frozen := s.Bands.FrozenFrom()
	assert.False(t, frozen)
}

func TestConvergedRunsLeaveTheBands(t *testing.T) {
	bands := summarize(t, montecarlo.Batch{Setup: sphere(1), Runs: 3}, true).Bands
	for i, k := range bands.K { // Each run takes 25 iterations.
		assert.Equal(t, k > 25, bands.Remaining[i] == 0, k)
		assert.Equal(t, k > 25, math.IsNaN(bands.Quantile(montecarlo.Radius, 0.5)[i]), k)
	}
}

func TestFrozenBandsAreNeverMixedWithTrueOnes(t *testing.T) {
	part := func(runs int, frozen bool) *montecarlo.Summary {
		s := summarize(t, montecarlo.Batch{Setup: sphere(1), Runs: runs}, true)
		if frozen {
			s.Bands.Remaining = nil
		}
		return s
	}
	sum := func(parts ...*montecarlo.Summary) (s montecarlo.Summary) {
		for _, p := range parts {
			s.Add(p)
		}
		return s
	}
	stored := sum(part(1, true), part(2, true))
	from, frozen := stored.Bands.FrozenFrom()
	assert.True(t, frozen)
	assert.EqualValues(t, 28, from)
	assert.EqualValues(t, 3, stored.Bands.Running[0])

	mixed := sum(part(1, true), part(2, false), part(4, true), part(8, false))
	assert.EqualValues(t, 15, mixed.Runs())
	assert.Equal(t, part(10, false).Bands, mixed.Bands)
}

func TestSummaryCountsCollapsesApart(t *testing.T) {
	b := montecarlo.Batch{Setup: sphere(0), Seed: 1, Runs: 20}
	b.Setup.Stop.Tol = 0
	var sum montecarlo.Summary
	for _, fault := range []float64{0, 0.6} {
		b.Setup.Models = sampled.Differences{Fault: fault}
		sum.Add(summarize(t, b, false))
	}
	collapsed, known := sum.Collapsed()
	assert.True(t, known)
	assert.EqualValues(t, 20, collapsed)
	assert.EqualValues(t, 40, sum.Count(algo.PrecisionExhausted))
	sum.Add(&montecarlo.Summary{Ends: map[algo.Status]map[int64]int64{algo.PrecisionExhausted: {7: 1}}})
	_, known = sum.Collapsed()
	assert.False(t, known)
}

func TestACollapsedRunStaysUnconverged(t *testing.T) {
	for collapsed, want := range map[bool]float64{false: 0, true: 0.5} {
		var s montecarlo.Summary
		s.Record(algo.Result{Status: algo.PrecisionExhausted, Iterations: 3, Collapsed: collapsed})
		assert.True(t, s.Survival().Known(3))
		assert.Equal(t, collapsed, s.Survival().Known(4))
		s.Record(algo.Result{Status: algo.Converged, Iterations: 5})
		got, _ := s.Survival().At(9, 0.05)
		assert.Equal(t, want, got)
	}
}

func TestABatchRefusesNoiseThatFewRunsMeet(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	b := montecarlo.Batch{Setup: sphere(0), Runs: 200, Workers: 1}
	b.Setup.Models = sampled.Differences{}
	b.Setup.Stop.Iterations = 50
	b.Setup.Problem = problem.Func(2, func(x []float64) float64 {
		if random.Float64() < 0.001 {
			return 0
		}
		return problem.Sphere(2).Value(x)
	})
	for _, bands := range []bool{false, true} {
		_, err := montecarlo.Summarize(t.Context(), b, montecarlo.Options{Bands: bands})
		assert.ErrorIs(t, err, algo.ErrNoisy)
	}
}

func TestBandsAreFrozenFromTheFirstCheckpointThatARunDidNotReach(t *testing.T) {
	bands := montecarlo.Bands{K: []int64{0, 1, 2}, Running: []int64{3, 2, 1}}
	from, frozen := bands.FrozenFrom()
	assert.True(t, frozen && from == 1, from)
	bands.Running = []int64{3, 3, 3}
	from, frozen = bands.FrozenFrom()
	assert.True(t, !frozen && from == 0, from)
}

func TestARunThatStallsBetweenCheckpointsKeepsItsPeakAndItsPlaceInTheBands(t *testing.T) {
	// On 1 − cos x, 18 heads in a row take x from 3 to 0.2 by steps that double. ‖∇f‖ is 0.75, 1 and 0.2 at the
	// iterations 16, 17 and 18. The first rejection stalls a run, so those runs end at 19, before the checkpoint 20.
	b := montecarlo.Batch{Setup: sphere(0.9), Runs: 100}
	b.Setup.Problem, b.Setup.X0 = problem.Pendulums(1), []float64{3}
	b.Setup.Method.Delta0, b.Setup.Method.Eta2, b.Setup.Method.Shrink = 1.4*0x1p-17, 1e-3, 1e-250
	b.Setup.Stop.Iterations = 20
	plain, stalling := summarize(t, b, false), summarize(t, b, true)
	require.Positive(t, plain.Ends[algo.Stalled][19])
	assert.Equal(t, plain.Ends, stalling.Ends)

	b.Setup.Stop.NoStall = true
	want := summarize(t, b, true).Bands.Histograms[montecarlo.Limsup]
	assert.Equal(t, want, stalling.Bands.Histograms[montecarlo.Limsup])
	assert.Equal(t, []int64{100}, stalling.Bands.Histograms[montecarlo.Walk][0].Counts)
}
