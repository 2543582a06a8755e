package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func algorithm51() claim.Claim {
	return suite.SecondOrder().Monitored(claim.Claim{
		ID:        "algorithm-5.1",
		Title:     "Algorithm 5.1 follows its rules",
		Predicted: "rules followed",
		Statement: `
			Algorithm 5.1 is Algorithm 3.1 with the model's measure $τᵐ = max{‖g‖/max{1, ‖H‖}, −λ_min(H)}$ in place of
			$‖g‖$. (The preprint prints the true $τ$ there, which the method cannot know; its proofs use $τᵐ$.)`,
		Method:  check.RadiusRuleMethod,
		Monitor: check.RadiusRule,
	}, check.RadiusTestFigure("--algorithm 5.1 --problem monkey --bad hide --delta0 0.001", "τᵐ"))
}
