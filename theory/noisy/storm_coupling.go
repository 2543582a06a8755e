package noisy

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
)

func stormCoupling() claim.Claim {
	return shrinkingSuite().Monitored(claim.Claim{
		ID:        "storm-coupling",
		Title:     "A small radius does at least as well as the walk of both coins",
		Predicted: "log δ gains on W",
		Statement: `
			Call it heads if the model is fully linear and both errors are at most $ε_F·δ²$, and let $b$ be that of
			Theorem 4.2 with $κ_ef + ε_F$ for $κ_ef$. If $‖∇f(xₖ)‖ ≥ ε$ and $δₖ < b$, then heads gives $δₖ₊₁ = γδₖ$. So
			along such a stretch $log δ$ does at least as well as a walk that goes up with probability $pβ$.`,
		Assumes: []claim.Assumption{claim.LipschitzGradient, claim.BoundedModels},
		RestsOn: []string{"algorithm-noisy", "storm-success"},
		Method:  check.CouplingMethod + levelSetMethod,
		Monitor: jointCoupling,
		Fits:    shrinkingErrors,
	})
}

// jointCoupling shows the paper's coupling a record whose coin is heads only if the estimates are accurate too.
func jointCoupling(c claim.Constants) claim.Monitor {
	coupling := check.Coupling(withEstimateError(c))
	var region levelSet
	var joint algo.Iteration
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		joint = *it
		switch {
		case !region.has(it):
			joint.Coin = model.NoToss // That ends the stretch.
		case it.Coin == model.Heads && !accurate(&c, it):
			joint.Coin = model.Tails
		}
		return coupling.Check(&joint)
	})
}
