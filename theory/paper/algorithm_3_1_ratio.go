package paper

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func rhoAtAnyDepth() claim.Claim {
	return suite.BothOrders().Monitored(claim.Claim{
		ID:        "rho-at-any-depth",
		Title:     "The ratio ρ is right at any radius",
		Predicted: "ρ is exact",
		Statement: `
			The recorded $ρ$ is $(f(x) − f(x+s))/(m(x) − m(x+s))$, to rounding, however small the step. In plain
			float64 the numerator becomes 0 some 53 halvings below $‖x‖$, and Theorem 4.2 then looks false at $p = ½$.`,
		Assumes: []claim.Assumption{claim.LipschitzHessian},
		Method: `
			The recorded decrease is compared with a subtraction of two values of $f$, which is sharp for long steps,
			and with Taylor's formula, whose error $κ_Lh‖s‖³/6$ is sharp for short ones. Some scenarios take the radius
			below $10⁻⁴⁰⁰$.`,
		Monitor: exactRatio,
	})
}

func exactRatio(c claim.Constants) claim.Monitor {
	var trial []float64
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		at, length := it.At, it.Step.Length
		predicted := recompute.Predicted(it)
		predictedNoise := recompute.DecreaseNoise(it.Model.G, it.Model.H, length)
		if !predictedNoise.Less(predicted) {
			return claim.NotApplicable()
		}

		trial = append(trial[:0], at.X...)
		floats.AddScaled(trial, length.Float64(), it.Step.Direction)
		end := at.Function().Value(trial)
		subtractionMiss := math.Abs(it.Actual.Float64() - (at.Value() - end))
		// The recorded decrease is ∇fᵀs plus a remainder, and so has the rounding of that term where the two cancel.
		scale := 1 + math.Abs(at.Value()) + math.Abs(end) + at.GradNorm*(recompute.Norm(at.X)+length.Float64())
		rounding := 1e-12 * scale
		if subtractionMiss > rounding { // The rounding of x + s counts too. It costs a gradient, and seldom matters.
			rounding += 1e-15 * problem.NewPoint(at.Function(), trial).GradNorm * recompute.Norm(trial)
		}

		taylorMiss := it.Actual.Sub(recompute.Decrease(at.Grad, at.Hessian(), it)).Abs()
		taylorError := length.Pow(3).Scale(c.Lh / 6).Add(recompute.DecreaseNoise(at.Grad, at.Hessian(), length))

		ratioMiss := predicted.Scale(it.Rho).Sub(it.Actual).Abs()
		return check.Within("the decrease is f(x) − f(x+s) to rounding", wide.Of(subtractionMiss), wide.Of(rounding)).
			And(claim.AtMostWide("the decrease is Taylor's to κ_Lh‖s‖³/6", taylorMiss, taylorError)).
			And(check.Within("ρ is the ratio of the decreases", ratioMiss, predictedNoise.Scale(1+math.Abs(it.Rho))))
	})
}
