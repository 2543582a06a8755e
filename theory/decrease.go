package theory

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
)

const decreaseMethod = "The model's decrease, ‖g‖, ‖H‖ and λ_min(H) are computed again from each recorded model and step. " +
	"Every iteration with a positive right-hand side is a case, whether the model was good or bad."

func assumption31() Claim {
	return monitored(Claim{
		ID: "assumption-3.1", Title: "Every step gives Cauchy decrease", Predicted: "Cauchy decrease",
		Statement: "‖s‖ ≤ δ and m(x) − m(x+s) ≥ (κ_fcd/2)·‖g‖·min{‖g‖/‖H‖, δ}. All solvers are held to κ_fcd = 1.",
		Method:    decreaseMethod, Monitor: modelDecrease,
	}, firstOrder())
}

func assumption52() Claim {
	return monitored(Claim{
		ID: "assumption-5.2", Title: "Every step gives optimal decrease", Predicted: "eigen-decrease",
		Statement: "‖s‖ ≤ δ and m(x) − m(x+s) ≥ (κ_fod/2)·max{‖g‖·min{‖g‖/‖H‖, δ}, −λ_min(H)·δ²}. All solvers are held to κ_fod = 1.",
		Method:    decreaseMethod, Monitor: modelDecrease,
	}, secondOrder())
}

func modelDecrease(c Constants) Monitor {
	var model spectrum
	return MonitorFunc(func(it *algo.Iteration) Check {
		least, size := model.of(it.Model.H)
		g, delta := wide.Of(norm(it.Model.G)), it.Radius
		reach := delta
		if size > 0 {
			reach = wide.Min(delta, g.Div(wide.Of(size)))
		}
		required := g.Mul(reach).Scale(0.5)
		if c.secondOrder() {
			required = wide.Max(required, delta.Mul(delta).Scale(-(least+1e-14*size)/2))
		}
		if inside := AtMostWide("‖s‖ ≤ δ", it.Step.Length.Scale(norm(it.Step.Direction)), delta); inside.Violated() {
			return inside
		}
		if !required.Positive() && !math.IsNaN(size) {
			return NotApplicable()
		}
		return AtMostWide("the required decrease ≤ m(x) − m(x+s)", required, predicted(it))
	})
}
