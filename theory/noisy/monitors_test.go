package noisy

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// An edge is one conjunct or hypothesis of a monitor, with a record that comes to it. The bounds are worked out by hand.
type edge struct {
	id, what string
	forge    forgery
}

// changingPotential returns a step at δ = 0.5 and v = 8 that changes Φ by (allowed − w(1 − γ⁻²))δ² if k is 1.
func changingPotential(allowed, k float64, r record) record {
	r.grad = (zeta + 8) * 0.5
	r.delta = 0.5
	r.nextDelta = 1.5
	change := allowed - fall - 8*weight
	r.actual = -(change + (k-1)*math.Abs(change)) * 0.25
	return r
}

func conclusions() []edge {
	return []edge{
		{"algorithm-noisy", "accepted exactly", func(_ *claim.Constants, k float64) record {
			return record{g: 1.5 / k, delta: 0.5, nextDelta: either(past(k), 0.125, 1.5), rho: 1}
		}},
		{"algorithm-noisy", "accepted exactly", func(_ *claim.Constants, k float64) record {
			return record{g: 1.5 * k, delta: 0.5, nextDelta: either(past(k), 1.5, 0.125), rho: 1, rejected: true}
		}},
		{"algorithm-noisy", "accepted exactly", func(_ *claim.Constants, k float64) record {
			return record{g: 2, delta: 0.5, nextDelta: either(past(k), 0.125, 1.5), rho: 0.4 / k}
		}},
		{"algorithm-noisy", "the next radius", func(_ *claim.Constants, k float64) record {
			return record{g: 1.5 / k, delta: 0.5, nextDelta: 1.5, rho: 1}
		}},
		{"noisy-ratio", "ρ̃ is the ratio", func(c *claim.Constants, k float64) record {
			c.Relax = 0.3
			return record{g: 4, delta: 0.5, actual: 0.7, atIterate: 0.1, atTrial: -0.06, rho: 0.58 + either(past(k), 1e-11, 0)}
		}},
		{"noisy-ratio", "ρ̃ is the ratio", func(c *claim.Constants, k float64) record {
			c.Relax = 0.22
			return record{g: 4, delta: 1e-50, actual: 2e-50, atIterate: -0.11, atTrial: 0.11, rho: either(past(k), 0, 0.5)}
		}},
		{"noisy-ratio", "ρ̃ is the ratio", func(c *claim.Constants, k float64) record {
			c.Relax = 0.3
			c.Estimates.Bound = unknown()
			return record{g: 4, delta: 1e-50, actual: 2e-50, atTrial: 0.3 + either(past(k), 1e-11, 0), rho: -1}
		}},
		{"noisy-ratio", "ρ̃ is the ratio", func(_ *claim.Constants, k float64) record {
			return record{g: 1e-20, delta: 1e-300, atIterate: either(past(k), -0.1, 0.1), rho: math.Inf(1)}
		}},
		{"noisy-ratio", "ρ̃ is the ratio", func(_ *claim.Constants, k float64) record {
			return record{g: 1e-20, delta: 1e-300, atTrial: either(past(k), -0.1, 0.1), rho: math.Inf(-1)}
		}},
		// A ratio may overflow if it is within rounding of the largest number.
		{"noisy-ratio", "ρ̃ is the ratio", func(_ *claim.Constants, k float64) record {
			actual := math.MaxFloat64 * (1 - k*claim.Rounding) * 0x1p-1000
			return record{g: 1, delta: 0x1p-1000, actual: actual, rho: math.Inf(1)}
		}},
		// The rounding allowed is 10⁻¹³ of (1 + ρ̃)·2 for the predicted decrease, and of 1 for the true one.
		{"noisy-ratio", "ρ̃ is the ratio", func(_ *claim.Constants, k float64) record {
			return record{g: 4, delta: 0.5, actual: 1, rho: 0.5 + k*4e-13/2}
		}},
		{"noisy-ratio", "each error ≤ ε_f", func(_ *claim.Constants, k float64) record {
			return record{g: 2, delta: 0.5, atIterate: -0.11 * k, rho: -0.11 * k}
		}},
		{"noisy-ratio", "each error on heads", func(_ *claim.Constants, k float64) record {
			return record{g: 2, delta: 0.5, atTrial: -0.0125 * k, rho: 0.0125 * k, estimates: model.Heads}
		}},
		{"storm-success", "1 − ρ̃", func(_ *claim.Constants, k float64) record {
			return record{g: 2, delta: 0.01, rho: 1 - 0.6*k}
		}},
		{"relaxed-success", "1 − ρ̃", func(c *claim.Constants, k float64) record {
			c.Relax = 0.22
			return record{g: 2, delta: 0.01, rho: 1 - 0.6*k}
		}},
		{"storm-decrease", "(C − 2ε_F)δ² − r", func(c *claim.Constants, k float64) record {
			c.Relax = 0.02
			return record{delta: 0.5, nextDelta: 0.5, actual: (0.35*0.25 - 0.02) / k}
		}},
		{"storm-rise", "‖∇f‖δ + κ_Lg·δ²/2", func(_ *claim.Constants, k float64) record {
			return record{grad: -3, delta: 0.5, actual: -2.125 * k, tails: true, atTrial: 9}
		}},
		{"storm-coupling", "multiplies δ by γ", func(_ *claim.Constants, k float64) record {
			return record{grad: 2, delta: 0.01, nextDelta: either(past(k), 0.0303, 0.03)}
		}},
		{"storm-coupling", "the walk's radius", func(_ *claim.Constants, k float64) record {
			return record{grad: 2, delta: 0.01, nextDelta: 0.0025 / k, atIterate: 0.1}
		}},
		{"storm-coupling", "multiplies δ by γ", func(_ *claim.Constants, k float64) record {
			return record{grad: 2, delta: 0.01, nextDelta: 0.0025, atIterate: 5e-6 / k}
		}},
		{"storm-potential", "Φ", func(_ *claim.Constants, k float64) record { return changingPotential(-2, k, record{}) }},
		{"storm-potential", "Φ", func(_ *claim.Constants, k float64) record {
			return changingPotential(0, k, record{tails: true})
		}},
		{"storm-potential", "Φ", func(_ *claim.Constants, k float64) record {
			return changingPotential(harm, k, record{atTrial: 1})
		}},
		{"storm-potential", "Φ", func(_ *claim.Constants, k float64) record {
			return changingPotential(harm+8, k, record{tails: true, atTrial: 1})
		}},
		{"storm-potential", "Φ", func(_ *claim.Constants, k float64) record {
			return record{grad: 1, delta: 0.5, nextDelta: 0.125 * k, actual: -5, rejected: true}
		}},
		{"relaxed-decrease", "f(x+s) − f(x) ≤ 2ε_f + r", func(c *claim.Constants, k float64) record {
			c.Relax = 0.3
			return record{delta: 0.5, nextDelta: 0.125, actual: -0.52 * k}
		}},
		{"relaxed-decrease", "Cδ² − 2ε_f − r", func(c *claim.Constants, k float64) record {
			c.Relax = 0.3
			return record{delta: 2, nextDelta: 2, actual: 1.28 / k}
		}},
		{"relaxed-decrease", "Cδ² − 2ε_f − r", func(c *claim.Constants, k float64) record { // Here C = 0.1.
			c.Eta0, c.Eta3, c.Bhm = 0.2, 1, 0
			return record{delta: 2, nextDelta: 2, actual: 0.18 / k}
		}},
		{"noise-collapse", "the step is rejected", func(_ *claim.Constants, k float64) record {
			return record{delta: 0.01, nextDelta: 0.0025, atTrial: 0.1, rejected: !past(k)}
		}},
		{"noise-collapse", "the radius shrinks", func(_ *claim.Constants, k float64) record {
			return record{delta: 0.01, nextDelta: 0.01 * k, atTrial: 0.1, rejected: true}
		}},
	}
}

func TestEachConclusionFailsJustOverItsBoundAndHoldsJustInside(t *testing.T) {
	forged := map[string]bool{}
	for _, c := range conclusions() {
		forged[c.id] = true
		t.Run(c.id+": "+c.what, func(t *testing.T) {
			over := judge(t, c.id, c.forge, 1.01)
			assert.True(t, over.Violated(), over)
			assert.Contains(t, over.String(), c.what)
			inside := judge(t, c.id, c.forge, 0.99)
			assert.True(t, inside.Applies())
			assert.False(t, inside.Violated(), inside)
		})
	}
	for _, c := range Claims().Claims {
		assert.Equal(t, c.Monitor != nil, forged[c.ID], c.ID)
	}
}

func hypotheses() []edge {
	return []edge{
		{"noisy-ratio", "a predicted decrease", func(_ *claim.Constants, k float64) record {
			return record{g: 1 - k, delta: 0.5}
		}},
		{"noisy-ratio", "a finite value", func(_ *claim.Constants, k float64) record {
			return record{g: 1, delta: 0.5, actual: either(past(k), math.Inf(-1), 0)}
		}},
		{"storm-success", "δ against κ_ef + ε_F", func(c *claim.Constants, k float64) record {
			c.Estimates.Accuracy = 4
			return record{g: 2, delta: 0.03 * k}
		}},
		{"storm-success", "δ against κ_bhm", func(c *claim.Constants, k float64) record {
			c.Bhm = 100
			return record{g: 2, delta: 0.02 * k}
		}},
		{"storm-success", "δ clear of the rounding of ‖g‖", func(c *claim.Constants, k float64) record {
			c.Bhm = 100
			return record{g: 2, delta: 0.02 * (1 - 1e-12/k)}
		}},
		{"storm-success", "the error at x", func(_ *claim.Constants, k float64) record {
			return record{g: 2, delta: 0.01, atIterate: -5e-6 * k}
		}},
		{"storm-success", "a good model", func(_ *claim.Constants, k float64) record {
			return record{g: 2, delta: 0.01, tails: past(k)}
		}},
		{"storm-decrease", "the error at x + s", func(_ *claim.Constants, k float64) record {
			return record{delta: 0.5, nextDelta: 0.5, atTrial: -0.0125 * k}
		}},
		{"storm-decrease", "δ does not shrink", func(_ *claim.Constants, k float64) record {
			return record{delta: 0.5, nextDelta: 0.5 / k}
		}},
		{"storm-decrease", "a known κ_bhm", func(c *claim.Constants, k float64) record {
			c.Bhm = either(past(k), unknown(), 4)
			return record{delta: 0.5, nextDelta: 0.5}
		}},
		{"storm-decrease", "a known ε_F", func(c *claim.Constants, k float64) record {
			c.Estimates.Accuracy = either(past(k), unknown(), 4)
			return record{delta: 0.5, nextDelta: 0.5}
		}},
		{"storm-rise", "an accepted step", func(_ *claim.Constants, k float64) record {
			return record{delta: 0.5, rejected: past(k)}
		}},
		{"storm-coupling", "δ < b", func(c *claim.Constants, k float64) record {
			c.Estimates.Accuracy = 4
			return record{grad: 2, delta: 0.015 * k}
		}},
		{"storm-potential", "2ε_F < C", func(c *claim.Constants, k float64) record {
			c.Estimates.Accuracy = 0.225 * k
			return record{delta: 0.5}
		}},
		{"storm-potential", "2ε_F ≠ C", func(c *claim.Constants, k float64) record { // Here C = ¼.
			c.Eta0, c.Eta3, c.Bhm = 0.5, 1, 0
			c.Estimates.Accuracy = min(k, 1) / 8
			return record{delta: 0.5}
		}},
		{"storm-potential", "r = 0", func(c *claim.Constants, k float64) record {
			c.Relax = max(k-1, 0)
			return record{delta: 0.5}
		}},
		{"storm-potential", "a known κ_Lg", func(c *claim.Constants, k float64) record {
			c.Lg = either(past(k), unknown(), 5)
			return record{delta: 0.5}
		}},
		{"relaxed-success", "r ≥ 2ε_f", func(c *claim.Constants, k float64) record {
			c.Relax = 0.22 / k
			return record{g: 2, delta: 0.01}
		}},
		{"relaxed-success", "δ against κ_ef", func(c *claim.Constants, k float64) record {
			c.Relax = 0.22
			c.Estimates.Accuracy = unknown()
			return record{g: 2, delta: 0.05 * k}
		}},
		{"relaxed-success", "the errors", func(c *claim.Constants, k float64) record {
			c.Relax = 0.22
			return record{g: 2, delta: 0.01, atTrial: 0.11 * k}
		}},
		{"relaxed-decrease", "the errors", func(_ *claim.Constants, k float64) record {
			return record{delta: 0.5, atIterate: -0.11 * k}
		}},
		{"relaxed-decrease", "an accepted step", func(_ *claim.Constants, k float64) record {
			return record{delta: 0.5, rejected: past(k)}
		}},
		{"noise-collapse", "what is hidden", func(c *claim.Constants, k float64) record {
			c.Relax = 0.05
			return record{grad: 0.75, delta: 0.1, atIterate: -0.07, atTrial: 0.08 / k}
		}},
		{"noise-collapse", "what is hidden, clear of rounding", func(_ *claim.Constants, k float64) record {
			return record{grad: 0.75, delta: 0.1, atTrial: 0.1 * (1 + claim.Rounding/k)}
		}},
		{"noise-collapse", "the errors", func(_ *claim.Constants, k float64) record {
			return record{delta: 0.01, atTrial: 0.11 * k}
		}},
	}
}

func TestEachHypothesisIsMetJustInsideItsBoundAndNotJustOver(t *testing.T) {
	for _, h := range hypotheses() {
		t.Run(h.id+": "+h.what, func(t *testing.T) {
			assert.True(t, judge(t, h.id, h.forge, 0.99).Applies())
			assert.False(t, judge(t, h.id, h.forge, 1.01).Applies())
		})
	}
}

func TestAnIterateAboveTheFirstValueGivesNoCase(t *testing.T) {
	for _, h := range hypotheses() {
		if h.id == "noisy-ratio" { // It uses no constant of the problem.
			continue
		}
		c := constants()
		r := h.forge(&c, 0.99)
		monitor := byID(t, h.id).Monitor(c)
		for k, value := range []float64{2, 2.02, 1.98, 2} {
			r.value = value
			assert.Equal(t, value <= 2, monitor.Check(r.iteration(k)).Applies(), "%s at f = %g", h.id, value)
		}
	}
}

func TestAccuracyIsJudgedAtAnyRadius(t *testing.T) {
	c := constants()
	it := record{}.iteration(0)
	it.Radius = wide.Of(1e-200).Scale(1e-200)
	for factor, want := range map[float64]bool{0.99: true, 1 + 0.95e-12: true, 1 + 1.05e-12: false} {
		it.Estimate.AtTrial = square(it.Radius).Scale(0.05 * factor)
		assert.Equal(t, want, accurate(&c, it), factor)
	}
}

func TestASumUsesTheShareOfItsNegativeTermsThatThePositiveOnesCancel(t *testing.T) {
	sum := notPositive("", wide.Of(0.01), wide.Of(-0.03), wide.Of(0.02), wide.Of(-0.09))
	assert.InDelta(t, 0.25, sum.Use(), 1e-15)
}

func TestEveryClaimAllowsNoise(t *testing.T) {
	for _, c := range Claims().Claims {
		assert.True(t, c.AllowsNoise, c.ID)
	}
}

func TestWhichClaimsFitASetup(t *testing.T) {
	fitting := func(change func(*claim.Constants)) (ids []string) {
		c := constants()
		change(&c)
		for _, each := range Claims().Claims {
			if each.Monitor != nil && each.Fits(&c) {
				ids = append(ids, each.ID)
			}
		}
		return ids
	}
	assert.Empty(t, fitting(func(c *claim.Constants) {
		c.Algorithm = algo.Alg31
		c.Noisy = false
	}))
	assert.Equal(t, []string{"algorithm-noisy", "storm-success", "storm-decrease", "storm-coupling", "storm-potential"},
		fitting(func(c *claim.Constants) { c.Noisy = false }))
	assert.Equal(t, []string{"algorithm-noisy", "noisy-ratio", "storm-success", "storm-decrease", "storm-rise", "storm-coupling"},
		fitting(func(c *claim.Constants) {
			c.Algorithm = algo.Alg31
			c.Estimates.Bound = unknown()
		}))
	assert.Equal(t, []string{"algorithm-noisy", "noisy-ratio", "storm-rise", "relaxed-decrease", "noise-collapse"},
		fitting(func(c *claim.Constants) { c.Estimates.Accuracy = unknown() }))
	assert.Equal(t, []string{"algorithm-noisy", "noisy-ratio", "storm-rise", "relaxed-success", "relaxed-decrease"},
		fitting(func(c *claim.Constants) {
			c.Estimates.Accuracy = unknown()
			c.Relax = 0.22
		}))
}
