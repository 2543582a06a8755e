package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func algorithm31() claim.Claim {
	return suite.FirstOrder().Monitored(claim.Claim{
		ID:        "algorithm-3.1",
		Title:     "Algorithms 3.1 and 4.1 follow their rules",
		Predicted: "rules followed",
		Statement: `
			If $ρ < η₁$, $x$ stays and $δ$ is divided by $γ$. Otherwise $x$ moves to $x + s$, and $δ$ is divided by $γ$
			if $‖g‖ < η₂δ$ and becomes $min{γδ, δ_max}$ if not. Algorithm 4.1 keeps $δ$ if $η₃δ ≤ ‖g‖ < η₂δ$. With two
			thresholds, $η₀ ≤ ρ < η₁$ accepts the step and keeps a radius that would have grown. A model that predicts
			no decrease is rejected.`,
		Method:  check.RadiusRuleMethod,
		Monitor: check.RadiusRule,
	}, check.RadiusTestFigure("--problem rosenbrock --model taylor --solver exact", "‖g‖"))
}
