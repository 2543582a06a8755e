package theory

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
)

func assumption32() Claim {
	return monitored(Claim{
		ID: "assumption-3.2", Title: "Model Hessians are bounded", Predicted: "‖H‖ ≤ κ_bhm",
		Statement: "‖H‖ ≤ κ_bhm for every model, good or bad.",
		Method:    "The spectral norm of each recorded H is compared with the bound that the models declare, which is 0 for linear ones.",
		Monitor: func(c Constants) Monitor {
			var s spectrum
			return MonitorFunc(func(it *algo.Iteration) Check {
				_, size := s.of(it.Model.H)
				return AtMost("‖H‖ ≤ κ_bhm", size, c.Bhm)
			})
		},
	}, firstOrder())
}

func lemma51() Claim {
	return monitored(Claim{
		ID: "lemma-5.1", Title: "Fully quadratic models have bounded Hessians", Predicted: "‖H‖ bounded",
		Statement: "A fully quadratic model has ‖H‖ ≤ κ_bhf + κ_eh·δ_max. (The constant is this project's.) Bad models have no bound.",
		Method:    "Checked on every model for which the coin showed heads.",
		Monitor: func(c Constants) Monitor {
			var s spectrum
			return MonitorFunc(func(it *algo.Iteration) Check {
				if it.Coin != model.Heads {
					return NotApplicable()
				}
				_, size := s.of(it.Model.H)
				return AtMost("‖H‖ ≤ κ_bhf + κ_eh·δ_max", size, c.Lg+c.Quadratic.Eh*c.DeltaMax)
			})
		},
	}, secondOrder())
}
