package engine

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// recoveryBound bounds the chance that a run of one setup ever converges, as the claim stall-rule states it.
type recoveryBound struct {
	c   claim.Constants
	f   problem.Function
	tol float64
	// Bad models are rejected while δ ≤ rejected·μ. It is 0 if the bound does not cover the setup.
	rejected float64
}

func newRecoveryBound(s claim.Scenario) recoveryBound {
	b := recoveryBound{c: claim.ConstantsOf(s.Setup), f: problem.Unshared(s.Setup.Problem), tol: s.Setup.Stop.Tol}
	if !suite.HasIndependentCoin(s) {
		return b
	}
	models, _ := s.Setup.Models.(model.Controlled)
	switch models.Bad.(type) {
	case model.Zero, model.Worst:
		b.rejected = math.Inf(1)
	case model.Flip:
		// The flipped model promises at least ½(‖∇f‖ − κ_eg·δ)δ, and f rises by that less κ_ef·δ².
		// In Algorithm 5.1 it may still step along negative curvature.
		if !b.c.SecondOrder() {
			b.rejected = 1 / (2*b.c.Linear.Ef + b.c.Linear.Eg)
		}
	}
	return b
}

// at returns the bound for a run that stands where the result does.
func (b recoveryBound) at(r algo.Result) float64 {
	measure, _ := recompute.MeasureAt(b.f, r.X, b.c.SecondOrder())
	lipschitz := b.c.Lg
	if b.c.SecondOrder() {
		lipschitz = b.c.Ltau()
	}
	room := min((measure-b.tol)/(2*lipschitz), b.rejected*measure/2)
	if !(room > 0) {
		return 1
	}
	depth := r.Radius.Log() - math.Log(room)
	logBound := func(alpha float64) float64 {
		phi := b.c.P*math.Pow(b.c.Grow, alpha) + (1-b.c.P)*math.Pow(b.c.Shrink, alpha)
		if phi >= 1 {
			return math.Inf(1)
		}
		a := max(1, alpha)
		return alpha*depth - a*math.Log1p(-math.Pow(phi, 1/a))
	}
	// The bound has a kink at α = 1, so each side of it is searched by itself.
	return math.Exp(min(0, leastOn(logBound, 0, 1), leastOn(logBound, 1, 100)))
}

// leastOn finds by ternary search the least value of a function that falls and then rises, perhaps to +Inf.
func leastOn(f func(float64) float64, low, high float64) float64 {
	for range 50 {
		third := (high - low) / 3
		if f(low+third) <= f(high-third) {
			high -= third
		} else {
			low += third
		}
	}
	return f(low)
}
