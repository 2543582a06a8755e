package paper

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func assumption32() claim.Claim {
	return suite.FirstOrder().Monitored(claim.Claim{
		ID:        "assumption-3.2",
		Title:     "Model Hessians are bounded",
		Predicted: "‖H‖ ≤ κ_bhm",
		Statement: `$‖H‖ ≤ κ_bhm$ for every model, good or bad.`,
		Assumes:   []claim.Assumption{claim.BoundedModels},
		Method: `
			The spectral norm of each recorded $H$ is compared with the bound that the models declare, which is 0 for
			linear ones.`,
		Monitor: boundedHessians,
	})
}

func boundedHessians(c claim.Constants) claim.Monitor {
	var offered recompute.Spectrum
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		_, size := offered.Of(it.Model.H)
		return claim.AtMost("‖H‖ ≤ κ_bhm", size, c.Bhm)
	})
}
