package martingale_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/trustwalk/trustwalk/martingale"
)

func TestEvolveAgreesWithAllPathsWrittenOut(t *testing.T) {
	const steps = 10
	chance := func(k, x int) float64 { return 0.5 + 0.45*math.Sin(float64(3*k+x)) }
	for _, ceiling := range []int{1, 2, 3, steps, steps + 1} {
		mass := make([]float64, steps+1)
		survival := make([]float64, steps+1)
		for path := range uint(1 << steps) {
			x, weight, lifetime := 0, 1.0, steps
			for k := range steps {
				if path>>k&1 == 1 {
					weight *= chance(k, x)
					x++
				} else {
					weight *= 1 - chance(k, x)
					x--
				}
				if x >= ceiling {
					lifetime = min(lifetime, k)
				}
			}
			floats.AddConst(weight, survival[:lifetime+1])
			if lifetime == steps {
				mass[bits.OnesCount(path)] += weight
			}
		}
		law := martingale.Evolve(steps, ceiling, chance)
		assert.Len(t, law.Mass, steps+1)
		assert.Len(t, law.Survival, steps+1)
		assert.InDeltaSlice(t, mass, law.Mass, 1e-13)
		assert.InDeltaSlice(t, survival, law.Survival, 1e-13)
	}
}

func TestEvolveAsksForTheChanceOnlyWhereTheWalkCanBe(t *testing.T) {
	var asked [][2]int
	martingale.Evolve(3, 1, func(k, x int) float64 {
		asked = append(asked, [2]int{k, x})
		return 0.5
	})
	assert.ElementsMatch(t, [][2]int{{0, 0}, {1, -1}, {2, 0}, {2, -2}}, asked)
}

func TestClimbFormulasAgreeWithTheExactLawOnBothSidesOfAHalf(t *testing.T) {
	const long = 40_000
	for _, p := range []float64{0.1, 0.47, 0.53, 0.9} {
		for _, m := range []int{1, 2, 5} {
			survival := martingale.ClimbSurvival(p, m, long)
			assert.Len(t, survival, long+1)
			assert.GreaterOrEqual(t, slices.Min(survival), 0.0)
			assert.InDelta(t, 1-survival[long], martingale.ClimbProbability(p, m), 1e-10)
			if p > 0.5 {
				assert.InEpsilon(t, floats.Sum(survival), martingale.MeanClimbTime(p, m), 1e-6)
			} else {
				assert.Equal(t, math.Inf(1), martingale.MeanClimbTime(p, m))
			}
		}
	}
	assert.Equal(t, 1.0, martingale.ClimbProbability(0.5, 7))
	assert.Equal(t, 1.0, martingale.ClimbProbability(0.2, 0))
	assert.Equal(t, 1.0, martingale.ClimbProbability(0.2, -1))
}

func TestAzumaIsTheBestExponentialBound(t *testing.T) {
	const n, c = 7, 1.5
	for _, fall := range []float64{-2, 0, 0.05, 3, 20} {
		best := 1.0
		for lambda := 0.0; lambda < 2; lambda += 1e-4 {
			best = min(best, math.Exp(-lambda*fall+n*lambda*lambda*c*c/2))
		}
		assert.InEpsilon(t, best, martingale.Azuma(fall, n, c), 1e-7)
	}
	assert.Equal(t, 1.0, martingale.Azuma(0, 0, c), "a fall of 0 is certain, even in no steps")
	assert.Equal(t, 1.0, martingale.Ville(3, 2), "a bound on a probability is at most 1")
}

func TestTheDeadlineIsTheFirstStepAtWhichAzumaSuffices(t *testing.T) {
	const risk = 1e-3
	for _, p := range []float64{0.52, 0.7, 1} {
		for _, m := range []float64{1, 40} {
			k := 1.0
			for martingale.Azuma((2*p-1)*k-m, k, 1) > risk {
				k++
			}
			assert.Equal(t, k, martingale.ClimbDeadline(p, m, risk))
		}
	}
	assert.Equal(t, math.Inf(1), martingale.ClimbDeadline(0.5, 3, 1))
	assert.Equal(t, math.Inf(1), martingale.ClimbDeadline(0.4, 3, risk))
}

func TestThresholdsSolveTheirEquations(t *testing.T) {
	p := martingale.CriticalP(1.7, 0.3)
	assert.InDelta(t, 0, p*math.Log(1.7)+(1-p)*math.Log(0.3), 1e-15)

	lucky := martingale.LuckyCriticalP(0.6, 0.25)
	assert.InDelta(t, 0.6, lucky+(1-lucky)*0.25, 1e-15)
	assert.Zero(t, martingale.LuckyCriticalP(0.2, 0.25))

	// The angle to a random direction has a density proportional to sinⁿ⁻² θ.
	assert.Equal(t, 0.5, martingale.CapProbability(1, 0.3))
	for _, n := range []int{2, 4, 9} {
		density := func(theta float64) float64 { return math.Pow(math.Sin(theta), float64(n-2)) }
		want := quad.Fixed(density, 0, math.Acos(0.3), 40, nil, 0) / quad.Fixed(density, 0, math.Pi, 40, nil, 0)
		assert.InEpsilon(t, want, martingale.CapProbability(n, 0.3), 1e-12)
	}
}
