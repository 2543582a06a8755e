package noisy

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
)

func algorithmNoisy() claim.Claim {
	return wholeSuite().Monitored(claim.Claim{
		ID:        "algorithm-noisy",
		Title:     "STORM and the noisy algorithms follow their rules",
		Predicted: "rules followed",
		Statement: `
			Under STORM's rule $x$ moves to $x + s$, and $δ$ becomes $min{γδ, δ_max}$, if $ρ̃ ≥ η₁$ and $‖g‖ ≥ η₂δ$.
			Otherwise $x$ stays and $δ$ is divided by $γ$. The paper's algorithms keep their rules, with $ρ̃$ for $ρ$.`,
		Method:  check.RadiusRuleMethod,
		Monitor: check.RadiusRule,
		Fits:    beyondThePaper,
	}, check.RadiusTestFigure(controlled+" --beta 0.8 --bad-estimates deceive", "‖g‖"))
}
