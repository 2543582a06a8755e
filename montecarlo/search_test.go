package montecarlo

import (
	"math"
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

// steered returns a family on ½x², from x = 1, in which chance has no part. Where factor gives 2 the method is the
// paper's with good models only. Elsewhere each step is rejected, and the radius is multiplied by the factor.
func steered(factor func(p, x float64) float64) func(p float64) algo.Setup {
	return func(p float64) algo.Setup {
		setup := plainWalk(1)
		paper := setup.Method.PaperRule()
		setup.Method.Rule = algo.RuleFunc(func(t algo.Trial) (bool, wide.Float) {
			if f := factor(p, t.Measure); f != 2 {
				return false, t.Radius.Scale(f)
			}
			return paper.Judge(t)
		})
		return setup
	}
}

// always returns the steered family with one factor.
func always(factor float64) func(p float64) algo.Setup {
	return steered(func(_, _ float64) float64 { return factor })
}

// cliff returns the steered family whose radius rises above a critical p, and falls below it.
func cliff(critical func(x float64) float64) func(p float64) algo.Setup {
	return steered(func(p, x float64) float64 {
		if p > critical(x) {
			return 2
		}
		return 0.5
	})
}

func cliffAt(critical float64) func(p float64) algo.Setup {
	return cliff(func(float64) float64 { return critical })
}

// huntOn returns a search with one real run at each p.
func huntOn(family func(p float64) algo.Setup) *hunt {
	return &hunt{Search: Search{Setup: family, Alpha: 0.1, Runs: 1, Budget: 1e9, Workers: 1}}
}

// deepPlace is at X0, with radii so small that x does not move.
func deepPlace() *place { return &place{radius: 1e-60, ceiling: 1e-30} }

func TestASearchReportsTheProbesOnWhichItsIntervalRests(t *testing.T) {
	told := 0
	s := Search{Setup: plainWalk, Width: 0.15, Alpha: 1e-6, Progress: func(runs int) { told += runs }}
	found, err := s.Run(t.Context())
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

func TestASearchGoesOnWhereRealRunsFindAHigherThreshold(t *testing.T) {
	family := cliff(func(x float64) float64 {
		if x < 0.01 {
			return 0.7
		}
		return 0.3
	})
	found, err := Search{Setup: family, Width: 0.15, Runs: 1}.Run(t.Context())
	require.NoError(t, err)
	assert.True(t, found.Exists && found.Narrow && found.Confirmed)
	assert.True(t, found.Interval.Contains(0.7), found.Interval)
	require.Len(t, found.At, 1)
	assert.Less(t, math.Abs(found.At[0]), 0.01)
}

func TestANarrowerIntervalGetsMoreRealRuns(t *testing.T) {
	for width, runs := range map[float64]int{0.5: 10, 1.0 / 64: 32, 0.001: 200} {
		found, err := Search{Setup: always(0x1p-100), Width: width}.Run(t.Context())
		require.NoError(t, err)
		assert.Equal(t, RealRuns{P: 1, Runs: runs, Stuck: runs}, found.Below)
		assert.True(t, !found.Exists && found.Confirmed)
	}
}

func TestTheDriftIsMeasuredFromATinyRadiusByDefault(t *testing.T) {
	var radii []float64
	family := func(p float64) algo.Setup {
		setup := plainWalk(p)
		setup.Method.Rule = algo.RuleFunc(func(t algo.Trial) (bool, wide.Float) {
			radii = append(radii, t.Radius.Float64())
			return false, t.Radius.Scale(2)
		})
		return setup
	}
	_, err := Search{Setup: family, Budget: 1, Workers: 1}.Run(t.Context())
	require.NoError(t, err)
	assert.InEpsilon(t, 1e-100, radii[0], 1e-12)
}

func TestARuleThatLeapsGetsAWiderBoundAndAShareOfAlpha(t *testing.T) {
	const leap = 499.9
	found, err := Search{Setup: always(math.Exp(-leap)), Alpha: 0.1, Runs: 1}.Run(t.Context())
	require.NoError(t, err)
	require.Len(t, found.Probes, 1)
	test := martingale.DriftTest{Bound: 1.25 * leap}
	for range found.Probes[0].Iterations {
		require.NoError(t, test.Observe(-leap))
	}
	// The first attempt had half of Alpha, and the second has a quarter.
	assert.InEpsilon(t, test.Interval(0.1/4/50).Width(), found.Probes[0].Interval.Width(), 1e-5)

	_, err = Search{Setup: always(math.Exp(-500.1))}.Run(t.Context())
	assert.ErrorContains(t, err, "multiplied the radius by")
}

func TestASearchThatBeginsAgainKeepsItsBudget(t *testing.T) {
	// The rule keeps the radius, so that no drift is ever shown. It leaps once, halfway through the budget.
	const budget = 100_000
	iterations := 0
	family := func(p float64) algo.Setup {
		setup := plainWalk(p)
		setup.Method.Rule = algo.RuleFunc(func(t algo.Trial) (bool, wide.Float) {
			iterations++
			if iterations == budget/2 {
				return false, t.Radius.Scale(8)
			}
			return false, t.Radius
		})
		return setup
	}
	_, err := Search{Setup: family, Budget: budget, Workers: 1}.Run(t.Context())
	require.NoError(t, err)
	assert.GreaterOrEqual(t, iterations, budget)
	assert.Less(t, iterations, budget*5/4, "the last round of runs may pass the budget a little")
}

func TestTheThresholdDoesNotDependOnTheScaleOfAUsefulStep(t *testing.T) {
	for name, shorten := range map[string]func(*algo.Setup){
		"a start near the minimizer": func(s *algo.Setup) { s.X0 = []float64{1e-60} },
		"a tiny δ_max":               func(s *algo.Setup) { s.Method.DeltaMax = 1e-120 },
	} {
		family := func(p float64) algo.Setup {
			setup := plainWalk(p)
			shorten(&setup)
			return setup
		}
		found, err := Search{Setup: family, Width: 0.15}.Run(t.Context())
		require.NoError(t, err, name)
		assert.True(t, found.Exists && found.Narrow && found.Interval.Contains(0.5), name)
	}
}

// On ½x² a useful step is |x|.
func TestTheRadiiAtTheStartAreScaledOnlyBelowTheFourthRootOfTheRadius(t *testing.T) {
	for x, want := range map[float64]float64{1: 1, 0x1p-10: 1, 0x1p-11: 0.5, 0: 1} {
		family := func(p float64) algo.Setup {
			setup := plainWalk(p)
			setup.X0 = []float64{x}
			return setup
		}
		start := Search{Setup: family, Radius: 0x1p-40}.start()
		assert.Equal(t, &place{radius: want * 0x1p-40, ceiling: want * 0x1p-20}, start, x)
	}
}
