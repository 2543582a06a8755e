package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func assumption31() claim.Claim {
	return suite.FirstOrder().Monitored(claim.Claim{
		ID:        "assumption-3.1",
		Title:     "Every step gives Cauchy decrease",
		Predicted: "Cauchy decrease",
		Statement: `
			$‖s‖ ≤ δ$ and $m(x) − m(x+s) ≥ (κ_fcd/2)·‖g‖·min{‖g‖/‖H‖, δ}$. All solvers are held to $κ_fcd = 1$.`,
		Method:  check.ModelDecreaseMethod,
		Monitor: check.ModelDecrease,
	})
}
