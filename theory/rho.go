package theory

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func rhoAtAnyDepth() Claim {
	return monitored(Claim{
		ID: "rho-at-any-depth", Title: "The ratio ρ is right at any radius", Predicted: "ρ is exact",
		Statement: "The recorded ρ is (f(x) − f(x+s))/(m(x) − m(x+s)), to rounding, however small the step. In plain float64 the " +
			"numerator becomes 0 some 53 halvings below ‖x‖, and Theorem 4.2 then looks false at p = ½.",
		Method: "The recorded decrease is compared with a subtraction of two values of f, which is sharp for long steps, and with " +
			"Taylor's formula, whose error κ_Lh‖s‖³/6 is sharp for short ones. Some scenarios take the radius below 10⁻⁴⁰⁰.",
		Monitor: rho,
	}, bothOrders())
}

func rho(c Constants) Monitor {
	var trial []float64
	return MonitorFunc(func(it *algo.Iteration) Check {
		at, t := it.At, it.Step.Length
		// noise bounds the rounding error of a decrease with these coefficients.
		noise := func(g, h []float64) wide.Float { return t.Scale(norm(h)).Add(wide.Of(norm(g))).Mul(t).Scale(1e-13) }
		model, modelNoise := predicted(it), noise(it.Model.G, it.Model.H)
		if !modelNoise.Less(model) {
			return NotApplicable()
		}
		trial = append(trial[:0], at.X...)
		floats.AddScaled(trial, t.Float64(), it.Step.Direction)
		end := at.Function().Value(trial)
		subtracted := math.Abs(it.Actual.Float64() - (at.Value() - end))
		taylor := it.Actual.Sub(decrease(at.Grad, at.Hessian(), it)).Abs()
		scale := 1 + math.Abs(at.Value()) + math.Abs(end) + at.GradNorm*norm(at.X)
		return AtMost("the decrease is f(x) − f(x+s) to rounding", subtracted, 1e-12*scale).
			And(AtMostWide("the decrease is Taylor's to κ_Lh‖s‖³/6", taylor, t.Pow(3).Scale(c.Lh/6).Add(noise(at.Grad, at.Hessian())))).
			And(AtMostWide("ρ is the ratio of the decreases", model.Scale(it.Rho).Sub(it.Actual).Abs(), modelNoise.Scale(1+math.Abs(it.Rho))))
	})
}
