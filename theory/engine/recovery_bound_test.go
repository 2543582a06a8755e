package engine

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// At x = 2 the measure is 8, so L is (8 − 2)/8 against zero models. Flipped ones are rejected while δ ≤ μ/8,
// so it is ½.
func TestTheRecoveryBoundIsTheLeastOverAllExponents(t *testing.T) {
	for _, c := range []struct {
		p, room, radius float64
		bad             model.Adversary
	}{
		{0.45, 0.75, 1e-30, model.Zero{}},
		{0.1, 0.75, 1e-4, model.Worst{}},
		{0.3, 0.5, 1e-9, model.Flip{}},
		{0.32, 0.75, 1e-12, model.Zero{}}, // The best exponent is just above 1.
	} {
		want := 1.0
		for alpha := 0.001; alpha < 5; alpha += 0.001 {
			phi, a := c.p*math.Exp2(alpha)+(1-c.p)*math.Exp2(-alpha), max(1, alpha)
			if phi < 1 {
				want = min(want, math.Pow(c.radius/c.room, alpha)/math.Pow(1-math.Pow(phi, 1/a), a))
			}
		}
		r := algo.Result{X: []float64{2}, Radius: wide.Of(c.radius)}
		assert.InEpsilon(t, want, newRecoveryBound(sphereScenario(c.p, c.bad)).at(r), 1e-3, c)
		assert.InDelta(t, 1, newRecoveryBound(sphereScenario(0.5, c.bad)).at(r), 0)
		assert.InDelta(t, 1, newRecoveryBound(sphereScenario(c.p, model.Random{})).at(r), 0)
	}
}

func TestTheRecoveryBoundIsOneWhereItDoesNotApply(t *testing.T) {
	deep := algo.Result{X: []float64{2}, Radius: wide.Of(1e-30)}
	for name, change := range map[string]func(*algo.Setup){
		"a bursty coin": func(s *algo.Setup) {
			s.Models = model.Controlled{P: 0.1, Coin: model.Bursty{}, Good: model.Linear{}, Bad: model.Zero{}}
		},
		"flipped models of second order": func(s *algo.Setup) { s.Method.Algorithm = algo.Alg51; s.Stop.Tol = 0.1 },
		"at the tolerance":               func(s *algo.Setup) { s.Stop.Tol = 8 },
		"within the tolerance":           func(s *algo.Setup) { s.Stop.Tol = 9 },
	} {
		s := sphereScenario(0.1, model.Flip{})
		change(&s.Setup)
		assert.InDelta(t, 1, newRecoveryBound(s).at(deep), 0, name)
	}
}

// With no good model φ is 2^−α, so the bound falls as α grows. At the greatest α, 100, it is (δ/L)¹⁰⁰/(1 − ½)¹⁰⁰.
// Here τ is 2 and its constant is κ_bfg·κ_Lh + κ_Lg = 10, so L = (2 − 1)/20.
func TestTheSecondOrderBoundUsesTauAndItsConstant(t *testing.T) {
	s := sphereScenario(0, model.Zero{})
	s.Setup.Method.Algorithm = algo.Alg51
	s.Setup.Stop.Tol = 1
	bound := newRecoveryBound(s)
	bound.c.Bfg = 3
	bound.c.Lh = 2
	assert.InEpsilon(t, 0x1p-100, bound.at(algo.Result{X: []float64{2}, Radius: wide.Of(1.0 / 80)}), 1e-6)
}

// With Taylor models κ_ef is 4 and κ_eg is 8, so flipped ones are rejected while δ ≤ μ/16, and L is ¼.
func TestTheRoomOfFlippedModelsHasBothTheirConstants(t *testing.T) {
	s := sphereScenario(0, model.Flip{})
	s.Setup.Models = model.Controlled{Good: model.Taylor{}, Bad: model.Flip{}}
	assert.InEpsilon(t, 0x1p-100, newRecoveryBound(s).at(algo.Result{X: []float64{2}, Radius: wide.Of(1.0 / 16)}), 1e-6)
}

// Just below p = ½ only an α up to log₂(q/p) = 0.058 has φ < 1.
func TestTheRecoveryBoundFindsASmallExponent(t *testing.T) {
	r := algo.Result{X: []float64{2}, Radius: wide.Exp(-1000)}
	assert.Less(t, newRecoveryBound(sphereScenario(0.49, model.Zero{})).at(r), 1e-15)
}

func TestATernarySearchKeepsTwoThirdsFiftyTimes(t *testing.T) {
	assert.InEpsilon(t, math.Pow(2.0/3, 50), leastOn(func(x float64) float64 { return -x }, -1, 0), 1e-9)
}
