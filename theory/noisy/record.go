package noisy

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

const levelSetMethod = `
	Noise can carry a run above $f(x₀)$, where the problem's constants need not hold, so such iterates give no case.`

// beyondThePaper reports whether the paper's own claims leave the setup uncovered.
func beyondThePaper(c *claim.Constants) bool { return c.Noisy || c.Algorithm == algo.Storm }

// shrinkingErrors reports whether the estimates declare an ε_F.
func shrinkingErrors(c *claim.Constants) bool {
	return beyondThePaper(c) && !math.IsInf(c.Estimates.Accuracy, 1)
}

// boundedErrors reports whether the setup is noisy, and the estimates declare an ε_f.
func boundedErrors(c *claim.Constants) bool { return c.Noisy && !math.IsInf(c.Estimates.Bound, 1) }

func square(x wide.Float) wide.Float { return x.Mul(x) }

// largestError returns the larger error of the two estimates.
func largestError(it *algo.Iteration) wide.Float {
	return wide.Max(it.Estimate.AtIterate.Abs(), it.Estimate.AtTrial.Abs())
}

// accurate reports the event J_k: both errors are at most ε_F·δ². It goes by the errors, and not by the coin.
func accurate(c *claim.Constants, it *algo.Iteration) bool {
	allowed := square(it.Radius).Scale(c.Estimates.Accuracy * (1 + 1e-12))
	return allowed.IsFinite() && !allowed.Less(largestError(it))
}

// withinBound reports whether both errors are at most a finite ε_f.
func withinBound(c *claim.Constants, it *algo.Iteration) bool {
	return !math.IsInf(c.Estimates.Bound, 1) && !largestError(it).Exceeds(c.Estimates.Bound)
}

func shrinks(it *algo.Iteration) bool { return it.NextRadius.Less(it.Radius) }

// largestChange returns ‖∇f‖δ + κ_Lg·δ²/2, the most by which f can change within the trust region.
func largestChange(c *claim.Constants, it *algo.Iteration) wide.Float {
	return it.Radius.Scale(recompute.Norm(it.At.Grad)).Add(square(it.Radius).Scale(c.Lg / 2))
}

// notPositive checks that the terms sum to 0 or less. It compares the positive ones with the negative ones,
// so that rounding is forgiven in proportion to their size.
func notPositive(statement string, terms ...wide.Float) claim.Check {
	var positive, negative wide.Float
	for _, term := range terms {
		if term.Below(0) {
			negative = negative.Sub(term)
		} else {
			positive = positive.Add(term)
		}
	}
	return claim.AtMostWide(statement, positive, negative)
}

// A levelSet tells whether an iterate has f ≤ f(x₀). It must be shown every iteration.
type levelSet struct{ first float64 }

func (l *levelSet) has(it *algo.Iteration) bool {
	if it.K == 0 {
		l.first = it.At.Value()
	}
	return it.At.Value() <= l.first
}

// inLevelSet returns the monitor that applies a check to the iterates with f ≤ f(x₀).
func inLevelSet(check func(it *algo.Iteration) claim.Check) claim.Monitor {
	var region levelSet
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		if !region.has(it) {
			return claim.NotApplicable()
		}
		return check(it)
	})
}

// withEstimateError returns the constants with κ_ef + ε_F in place of κ_ef. The paper's radii then allow for
// accurate estimates.
func withEstimateError(c claim.Constants) claim.Constants {
	c.Linear.Ef += c.Estimates.Accuracy
	return c
}

// succeedsIfSmall checks that a good model has ρ̃ ≥ η₁ at radii below the bound of Lemma 3.2.
func succeedsIfSmall(c *claim.Constants, it *algo.Iteration) claim.Check {
	measure := recompute.Norm(it.Model.G) * (1 - 1e-12)
	if it.Coin != model.Heads || !it.Radius.Below(c.SafeRadius(measure)) {
		return claim.NotApplicable()
	}
	return claim.AtMost("1 − ρ̃ ≤ 1 − η₁", 1-it.Rho, 1-c.Eta1)
}
