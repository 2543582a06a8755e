package noisy

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func stormSuccess() claim.Claim {
	return shrinkingSuite().Monitored(claim.Claim{
		ID:        "storm-success",
		Title:     "A good model, good estimates and a small radius give a successful step",
		Predicted: "ratio ≥ η₁",
		Statement: `
			Call $Jₖ$ the event that both errors are at most $ε_F·δ²$. If it occurs, the model is fully linear and
			$δ ≤ min{‖g‖/κ_bhm, κ_fcd(1−η₁)‖g‖/(4(κ_ef + ε_F))}$, then $ρ̃ ≥ η₁$.`,
		Assumes: []claim.Assumption{claim.LipschitzGradient, claim.BoundedModels},
		RestsOn: []string{"noisy-ratio", "lemma-3.2"},
		Method: `
			$Jₖ$ is worked out from the recorded errors. The conclusion is written as $1 − ρ̃ ≤ 1 − η₁$.` + levelSetMethod,
		Monitor: accurateSuccess,
		Fits:    shrinkingErrors,
	})
}

func accurateSuccess(c claim.Constants) claim.Monitor {
	c = withEstimateError(c)
	return inLevelSet(func(it *algo.Iteration) claim.Check {
		if !accurate(&c, it) {
			return claim.NotApplicable()
		}
		return succeedsIfSmall(&c, it)
	})
}
