package theory

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
)

const successMethod = "A case is an iteration with heads and a radius within the bound. ρ is formed again from the recorded decrease of f " +
	"and the model. All test problems have an exact formula for that decrease, so ρ is not 1 by construction. The ratio shown is η₁/ρ."

func lemma32() Claim {
	return monitored(Claim{
		ID: "lemma-3.2", Title: "A good model and a small radius give a successful step", Predicted: "ρ ≥ η₁",
		Statement: "If the model is fully linear and δ ≤ min{‖g‖/κ_bhm, κ_fcd(1−η₁)‖g‖/(4κ_ef)}, then ρ ≥ η₁.",
		Method:    successMethod, Monitor: success,
	}, firstOrder())
}

func lemma55() Claim {
	return monitored(Claim{
		ID: "lemma-5.5", Title: "A fully quadratic model and a small radius give a successful step", Predicted: "ρ ≥ η₁",
		Statement: "If the model is fully quadratic and δ ≤ min{τᵐ, √c, c} with c = κ_fod(1−η₁)τᵐ/(4κ_ef), then ρ ≥ η₁.",
		Method:    successMethod, Monitor: success,
	}, secondOrder())
}

func success(c Constants) Monitor {
	var offered spectrum
	return MonitorFunc(func(it *algo.Iteration) Check {
		if it.Coin != model.Heads {
			return NotApplicable()
		}
		measure, slack := offered.modelMeasure(&c, it)
		if !it.Radius.Below(c.SafeRadius(measure - 100*slack)) {
			return NotApplicable()
		}
		return AtMost("η₁ ≤ ρ", c.Eta1, it.Actual.Div(predicted(it)).Float64())
	})
}
