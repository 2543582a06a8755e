package theory

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
)

const accuracyMethod = "Each model for which the coin showed heads is audited against the declared constants. The ball is probed along " +
	"the gradient's error, the Hessian's error and the step, which can refute the definition. A case counts only if the errors at " +
	"the centre and the Lipschitz constants also prove it. The ratio is the largest error found, over the one allowed."

func definition31() Claim {
	return monitored(Claim{
		ID: "definition-3.1", Title: "Good models are fully linear", Predicted: "fully linear",
		Statement: "For every ‖s‖ ≤ δ, a good model has ‖∇f(x+s) − ∇m(x+s)‖ ≤ κ_eg·δ and |f(x+s) − m(x+s)| ≤ κ_ef·δ².",
		Method:    accuracyMethod, Monitor: accuracy,
	}, firstOrder())
}

func definition51() Claim {
	return monitored(Claim{
		ID: "definition-5.1", Title: "Good models are fully quadratic", Predicted: "fully quadratic",
		Statement: "For every ‖s‖ ≤ δ, a good model has errors of at most κ_eh·δ in the Hessian, κ_eg·δ² in the gradient and κ_ef·δ³ in the value.",
		Method:    accuracyMethod, Monitor: accuracy,
	}, secondOrder())
}

// auditor returns an auditor for the algorithm's own definition, and the declared constants of that.
func (c *Constants) auditor() (*Auditor, model.Accuracy) {
	if c.secondOrder() {
		return &Auditor{Constants: c.Constants, Quadratic: true}, c.Quadratic
	}
	return &Auditor{Constants: c.Constants}, c.Linear
}

func accuracy(c Constants) Monitor {
	auditor, k := c.auditor()
	return MonitorFunc(func(it *algo.Iteration) Check {
		if it.Coin != model.Heads || math.IsInf(k.Ef, 1) {
			return NotApplicable()
		}
		audit := auditor.Audit(it)
		if !audit.Certifies(k) && !audit.Refutes(k) {
			return NotApplicable()
		}
		return AtMost("the value's error ≤ κ_ef, in its unit", audit.Least.Ef, k.Ef).
			And(AtMost("the gradient's error ≤ κ_eg, in its unit", audit.Least.Eg, k.Eg)).
			And(AtMost("the Hessian's error ≤ κ_eh, in its unit", audit.Least.Eh, k.Eh))
	})
}

func lemma53() Claim {
	return monitored(Claim{
		ID: "lemma-5.3", Title: "A fully quadratic model knows τ to O(δ)", Predicted: "|τ−τᵐ| ≤ κδ",
		Statement: "A fully quadratic model has |τ − τᵐ| ≤ κ_eτ·δ with κ_eτ = max{κ_eh, κ_eg·δ_max + κ_bfg·κ_eh}. (The constant is this project's.)",
		Method:    "Both measures are computed again for every model for which the coin showed heads.",
		Monitor: func(c Constants) Monitor {
			var truth, offered spectrum
			return MonitorFunc(func(it *algo.Iteration) Check {
				if it.Coin != model.Heads {
					return NotApplicable()
				}
				tau, slack := truth.tau(it.At.Grad, it.At.Hessian())
				modelTau, _ := offered.tau(it.Model.G, it.Model.H)
				return AtMost("|τ − τᵐ|/δ ≤ κ_eτ", per(max(0, math.Abs(tau-modelTau)-slack), it.Radius), c.etau())
			})
		},
	}, secondOrder())
}
