package martingale_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/trustwalk/trustwalk/martingale"
)

func TestHittingTimeTheoremAgreesWithDynamicProgramming(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, m := rapid.Float64Range(0, 1).Draw(t, "p"), rapid.IntRange(1, 12).Draw(t, "m")
		law := martingale.Evolve(200, m, func(_, _ int) float64 { return p })
		require.InDeltaSlice(t, law.Survival, martingale.ClimbSurvival(p, m, 200), 1e-12)
		require.InDelta(t, law.Survival[200], floats.Sum(law.Mass), 1e-12)
	})
}

func TestFreeLawIsBinomial(t *testing.T) {
	for j, mass := range martingale.Evolve(30, 31, func(_, _ int) float64 { return 0.3 }).Mass {
		assert.InEpsilon(t, distuv.Binomial{N: 30, P: 0.3}.Prob(float64(j)), mass, 1e-10)
	}
}

func TestClosedFormsAreLimitsOfTheExactLaw(t *testing.T) {
	const long = 1_000_000
	assert.InDelta(t, martingale.ClimbProbability(0.4, 3), 1-martingale.ClimbSurvival(0.4, 3, long)[long], 1e-10)
	assert.InEpsilon(t, martingale.MeanClimbTime(0.6, 3), floats.Sum(martingale.ClimbSurvival(0.6, 3, 5000)), 1e-8)
	assert.InEpsilon(t, martingale.FairClimbTail(3, long), martingale.ClimbSurvival(0.5, 3, long)[long], 1e-4)
	assert.InDelta(t, 0.025, martingale.ClimbSurvival(0.5, 1, 1000)[1000], 0.0005)
	assert.True(t, math.IsInf(martingale.MeanClimbTime(0.5, 1), 1))
}

func TestThresholds(t *testing.T) {
	assert.InDelta(t, 0.5, martingale.CriticalP(3, 1./3), 1e-15)
	assert.InDelta(t, 1./3, martingale.CriticalP(4, 0.5), 1e-15)
	assert.InDelta(t, math.Acos(0.1)/math.Pi, martingale.CapProbability(2, 0.1), 1e-12)
	assert.InDelta(t, 0.45, martingale.CapProbability(3, 0.1), 1e-12) // Archimedes
	for n, want := range map[int]float64{1: 0, 2: 0.06, 10: 0.19, 100: 0.40} {
		assert.InDelta(t, want, martingale.LuckyCriticalP(0.5, martingale.CapProbability(n, 0.1)), 0.005)
	}
}

func TestTravelLawEnclosesTheClosedForms(t *testing.T) {
	for _, travel := range []martingale.Travel{{P: 0.1, Gamma: 2}, {P: 0.25, Gamma: 2}, {P: 0.15, Gamma: 3}} {
		low, high := travel.Law().Excess(0)
		assert.True(t, martingale.Interval{Low: low, High: high}.Contains(travel.Mean()), "%v: [%g, %g]", travel, low, high)
		assert.Less(t, high/low, 1.03)
	}
	travel := martingale.Travel{P: 0.4, Gamma: 2}
	law := travel.Law()
	low, high := law.Tail(1 << 12)
	further, _ := law.Tail(1 << 16)
	assert.Less(t, high/low, 1.04)
	assert.InDelta(t, travel.Exponent(), math.Log2(low/further)/4, 0.01)
	assert.True(t, math.IsInf(travel.Mean(), 1))
	_, risk := law.Tail(travel.Beyond(1e-3))
	assert.True(t, risk < 1e-3 && risk > 1e-7, risk)
}

func TestTravelLawAgreesWithSimulation(t *testing.T) {
	const runs = 20_000
	rng, beyond := rand.New(rand.NewPCG(1, 1)), 0.0
	for range runs {
		distance := 0.0
		for delta := 1.0; delta > 1e-12; {
			if rng.Float64() < 0.35 {
				distance, delta = distance+delta, delta*2
			} else {
				delta /= 2
			}
		}
		if distance > 10 {
			beyond++
		}
	}
	low, high := martingale.Travel{P: 0.35, Gamma: 2}.Law().Tail(10)
	assert.InDelta(t, (low+high)/2, beyond/runs, (high-low)/2+5*math.Sqrt(high/runs))
}

func TestBoundsLieAboveTheExactLaw(t *testing.T) {
	for _, m := range []int{5, 20, 60} {
		exact := 1 - martingale.ClimbSurvival(0.5, m, 400)[400]
		assert.Less(t, exact, martingale.Azuma(float64(m), 400, 1))
		// (q/p)^X is a martingale, and Ville's bound is attained by it.
		assert.InEpsilon(t, martingale.ClimbProbability(0.4, m), martingale.Ville(1, math.Pow(1.5, float64(m))), 1e-12)
		k := int(martingale.ClimbDeadline(0.6, float64(m), 1e-4))
		survival := martingale.ClimbSurvival(0.6, m, k)
		assert.Less(t, survival[k], 1e-4)
		assert.Greater(t, survival[k/3], 1e-4)
	}
	assert.InDelta(t, math.Exp(-2), martingale.Azuma(40, 100, 2), 1e-15)
}

func TestDoobDecompositionOfADependentWalk(t *testing.T) {
	const runs, steps = 4000, 100
	// The walk is pushed up whenever it is below 0.
	chance := martingale.Chance(func(past martingale.Path) float64 {
		if past[len(past)-1] < 0 {
			return 0.9
		}
		return 0.5
	})
	rng, meanX, meanM := rand.New(rand.NewPCG(2, 2)), 0.0, 0.0
	for range runs {
		x := martingale.Simulate(rng, steps, chance)
		m, a := martingale.Doob(x, chance.Drift)
		require.True(t, slices.IsSorted(a))
		// Optional stopping: the stopped martingale still has mean 0.
		meanX, meanM = meanX+x[steps]/runs, meanM+martingale.Leaves(-2, 9).Stopped(m)[steps]/runs
	}
	assert.Greater(t, meanX, 5.0)
	assert.InDelta(t, 0, meanM, 5*math.Sqrt(30./runs))
}

func TestLadderAndExcursions(t *testing.T) {
	x := martingale.Path{3, 4, 3, 2, 3, 4, 5, 6, 5}
	assert.Equal(t, []martingale.Rung{{1, 1}, {6, 2}, {7, 3}}, martingale.Ladder(x))
	assert.Equal(t, []martingale.Excursion{{1, 5, 2, true}, {7, 8, 1, false}}, martingale.Excursions(x))
	k, stopped := martingale.Reaches(7).Time(x)
	assert.Equal(t, 8, k)
	assert.False(t, stopped)
	assert.Equal(t, martingale.Path{3, 4, 3, 2, 3, 4, 5, 5, 5}, martingale.Reaches(5).Stopped(x))
}
