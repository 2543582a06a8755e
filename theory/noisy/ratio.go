package noisy

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

func noisyRatio() claim.Claim {
	return wholeSuite().Monitored(claim.Claim{
		ID:        "noisy-ratio",
		Title:     "The estimates are as declared, and the ratio is right at any radius",
		Predicted: "ratio is exact",
		Statement: `
			The method sees estimates $F⁰$ of $f(x)$ and $Fˢ$ of $f(x+s)$, and judges a step by
			$ρ̃ = (F⁰ − Fˢ + r)/(m(x) − m(x+s))$. If the coin of the estimates shows heads, both errors are at most
			$ε_F·δ²$. Bounded errors are at most $ε_f$.`,
		Method: `
			$ρ̃$ is formed again from the recorded errors, the true decrease and the model. Where bounded errors cancel
			the relaxation, it must be the true $ρ$ to rounding, however small the decrease. Some scenarios take the
			radius below $10⁻⁴⁰⁰$.`,
		Monitor: ratioOfEstimates,
		Fits:    func(c *claim.Constants) bool { return c.Noisy },
	})
}

func ratioOfEstimates(c claim.Constants) claim.Monitor {
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		predicted := recompute.Predicted(it)
		predictedNoise := recompute.DecreaseNoise(it.Model.G, it.Model.H, it.Step.Length)
		if !predictedNoise.Less(predicted) || !it.Actual.IsFinite() {
			return claim.NotApplicable()
		}
		outcome := sameRatio(&c, it, predicted, predictedNoise).
			And(claim.AtMostWide("each error ≤ ε_f", largestError(it), wide.Of(c.Estimates.Bound)))
		if it.Estimate.Coin != model.Heads {
			return outcome
		}
		allowed := square(it.Radius).Scale(c.Estimates.Accuracy)
		return outcome.And(claim.AtMostWide("each error on heads ≤ ε_F·δ²", largestError(it), allowed))
	})
}

func sameRatio(c *claim.Constants, it *algo.Iteration, predicted, predictedNoise wide.Float) claim.Check {
	const statement = "ρ̃ is the ratio of the estimated and the predicted decrease"
	relax := wide.Of(c.Relax)
	distortion := it.Estimate.AtIterate.Sub(it.Estimate.AtTrial).Add(relax)
	seen := distortion.Add(it.Actual)
	if math.IsInf(it.Rho, 0) {
		return claim.That(statement, seen.Div(predicted).Scale(1+claim.Rounding).Float64() == it.Rho)
	}
	size := it.Actual.Abs().Add(distortion.Abs())
	if !withinBound(c, it) { // The errors may have been worked out from ρ̃, and rounded.
		size = size.Add(largestError(it)).Add(relax)
	}
	tolerance := predictedNoise.Scale(1 + math.Abs(it.Rho)).Add(size.Scale(1e-13))
	return check.Within(statement, predicted.Scale(it.Rho).Sub(seen).Abs(), tolerance)
}
