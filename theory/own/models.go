package own

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
)

// withUnitConstants returns what the models promise on a problem whose constants are all finite. It
// parts a promise that the models do not make from one that only lacks a constant of the problem.
func withUnitConstants(s algo.Setup) model.Guarantee {
	return model.GuaranteeOf(s.Models, problem.Constants{Lg: 1, Lh: 1, Bfg: 1}, s.Method.DeltaMax)
}

// weighModelBound weighs Assumption 3.2. gradient gives the evidence that ∇²f is bounded.
func weighModelBound(s algo.Setup, gradient func() finding) finding {
	models, _ := s.Models.(model.Controlled)
	_, stated := models.Good.(model.Guaranteed)
	bound := withUnitConstants(s).Bhm
	switch {
	case bound == 0:
		return Known.because("the models are linear")
	case !math.IsInf(bound, 1):
		return gradient().standing.because("they follow that of f, and " + gradient().detail)
	case stated:
		return Fails.because("these bad models have no bound on ‖H‖")
	}
	return Unknown.because("these models promise no bound on ‖H‖")
}

// weighProbability weighs Definition 3.2 or 5.2, with the p that the convergence theorems need.
func weighProbability(s algo.Setup) finding {
	c := claim.ConstantsOf(s)
	promise := withUnitConstants(s)
	accuracy, kind := promise.Linear, "fully linear"
	if c.SecondOrder() {
		accuracy, kind = promise.Quadratic, "fully quadratic"
	}
	models, _ := s.Models.(model.Controlled)
	_, stated := models.Good.(model.Guaranteed)
	_, unconditional := models.Coin.(model.Unconditional)
	threshold := check.CriticalP(&c)
	switch {
	case math.IsInf(accuracy.Ef, 1) && stated:
		return Fails.because("even the good models are not " + kind)
	case math.IsInf(accuracy.Ef, 1):
		return Unknown.because("the chance that one of these models is " + kind + " is not known; the audit command measures it")
	case unconditional && c.P < 1:
		return Fails.because("this coin has the share p only in the long run, not whatever the past")
	case belowThreshold(&c):
		return Fails.because(fmt.Sprintf("p = %g is below the threshold %.4g", c.P, threshold))
	}
	return Known.because(fmt.Sprintf("a model is %s with p = %g, and the threshold is %.4g", kind, c.P, threshold))
}

// belowThreshold forgives rounding in the threshold: p = ⅔ is at that of the factors 2 and ¼.
func belowThreshold(c *claim.Constants) bool { return c.P < check.CriticalP(c)-1e-15 }
