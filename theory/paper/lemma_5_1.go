package paper

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func lemma51() claim.Claim {
	return suite.SecondOrder().Monitored(claim.Claim{
		ID:        "lemma-5.1",
		Title:     "Fully quadratic models have bounded Hessians",
		Predicted: "‖H‖ bounded",
		Statement: `
			A fully quadratic model has $‖H‖ ≤ κ_bhf + κ_eh·δ_max$. (The constant is this project's.) Bad models have
			no bound.`,
		Assumes: []claim.Assumption{claim.LipschitzGradient, claim.LipschitzHessian},
		RestsOn: []string{"assumption-5.1", "definition-5.1"},
		Method:  `Checked on every model for which the coin showed heads.`,
		Monitor: boundedGoodHessians,
	})
}

func boundedGoodHessians(c claim.Constants) claim.Monitor {
	var offered recompute.Spectrum
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		if it.Coin != model.Heads {
			return claim.NotApplicable()
		}
		_, size := offered.Of(it.Model.H)
		return claim.AtMost("‖H‖ ≤ κ_bhf + κ_eh·δ_max", size, c.Lg+c.Quadratic.Eh*c.DeltaMax)
	})
}
