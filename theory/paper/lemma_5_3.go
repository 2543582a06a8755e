package paper

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func lemma53() claim.Claim {
	return suite.SecondOrder().Monitored(claim.Claim{
		ID:        "lemma-5.3",
		Title:     "A fully quadratic model knows τ to O(δ)",
		Predicted: "|τ−τᵐ| ≤ κδ",
		Statement: `
			A fully quadratic model has $|τ − τᵐ| ≤ κ_eτ·δ$ with $κ_eτ = max{κ_eh, κ_eg·δ_max + κ_bfg·κ_eh}$. (The
			constant is this project's.)`,
		Assumes: []claim.Assumption{claim.LipschitzGradient, claim.LipschitzHessian},
		RestsOn: []string{"assumption-5.1", "definition-5.1"},
		Method:  `Both measures are computed again for every model for which the coin showed heads.`,
		Monitor: accurateTau,
	})
}

func accurateTau(c claim.Constants) claim.Monitor {
	var truth, offered recompute.Spectrum
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		if it.Coin != model.Heads {
			return claim.NotApplicable()
		}
		tau, slack := truth.Tau(it.At.Grad, it.At.Hessian())
		modelTau, _ := offered.Tau(it.Model.G, it.Model.H)
		miss := max(0, math.Abs(tau-modelTau)-slack)
		return claim.AtMost("|τ − τᵐ|/δ ≤ κ_eτ", recompute.Per(miss, it.Radius), c.Etau())
	})
}
