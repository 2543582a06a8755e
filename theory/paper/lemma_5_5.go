package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func lemma55() claim.Claim {
	return suite.SecondOrder().Monitored(claim.Claim{
		ID:        "lemma-5.5",
		Title:     "A fully quadratic model and a small radius give a successful step",
		Predicted: "ρ ≥ η₁",
		Statement: `
			If the model is fully quadratic and $δ ≤ min{τᵐ, √c, c}$ with $c = κ_fod(1−η₁)τᵐ/(4κ_ef)$, then $ρ ≥ η₁$.`,
		Assumes: []claim.Assumption{claim.LipschitzHessian},
		RestsOn: []string{"assumption-5.2", "definition-5.1"},
		Method:  check.SuccessfulStepMethod,
		Monitor: check.SuccessfulStep,
	})
}
