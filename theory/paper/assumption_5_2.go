package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func assumption52() claim.Claim {
	return suite.SecondOrder().Monitored(claim.Claim{
		ID:        "assumption-5.2",
		Title:     "Every step gives optimal decrease",
		Predicted: "eigen-decrease",
		Statement: `
			$‖s‖ ≤ δ$ and $m(x) − m(x+s) ≥ (κ_fod/2)·max{‖g‖·min{‖g‖/‖H‖, δ}, −λ_min(H)·δ²}$. All solvers are held to
			$κ_fod = 1$.`,
		Method:  check.ModelDecreaseMethod,
		Monitor: check.ModelDecrease,
	})
}
