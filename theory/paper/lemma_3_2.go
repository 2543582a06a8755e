package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func lemma32() claim.Claim {
	return suite.FirstOrder().Monitored(claim.Claim{
		ID:        "lemma-3.2",
		Title:     "A good model and a small radius give a successful step",
		Predicted: "ρ ≥ η₁",
		Statement: `
			If the model is fully linear and $δ ≤ min{‖g‖/κ_bhm, κ_fcd(1−η₁)‖g‖/(4κ_ef)}$, then $ρ ≥ η₁$.`,
		Assumes: []claim.Assumption{claim.LipschitzGradient, claim.BoundedModels},
		RestsOn: []string{"assumption-3.1", "assumption-3.2", "definition-3.1"},
		Method:  check.SuccessfulStepMethod,
		Monitor: check.SuccessfulStep,
	})
}
