package noisy

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func relaxedSuccess() claim.Claim {
	return boundedSuite().Monitored(claim.Claim{
		ID:        "relaxed-success",
		Title:     "A relaxed ratio keeps Lemma 3.2 under bounded noise",
		Predicted: "ratio ≥ η₁",
		Statement: `
			If both errors are at most $ε_f$ and $r ≥ 2ε_f$, then $ρ̃ ≥ ρ$. So if the model is fully linear and
			$δ ≤ min{‖g‖/κ_bhm, κ_fcd(1−η₁)‖g‖/(4κ_ef)}$, then $ρ̃ ≥ η₁$, however small the decrease beside the noise.`,
		Assumes: []claim.Assumption{claim.LipschitzGradient, claim.BoundedModels},
		RestsOn: []string{"noisy-ratio", "lemma-3.2"},
		Method: `
			The conclusion is written as $1 − ρ̃ ≤ 1 − η₁$. In some scenarios the errors use up the whole
			relaxation.` + levelSetMethod,
		Monitor: relaxedRatio,
		Fits:    relaxedEnough,
	})
}

func relaxedEnough(c *claim.Constants) bool {
	return boundedErrors(c) && c.Relax >= 2*c.Estimates.Bound
}

func relaxedRatio(c claim.Constants) claim.Monitor {
	return inLevelSet(func(it *algo.Iteration) claim.Check {
		if !relaxedEnough(&c) || !withinBound(&c, it) {
			return claim.NotApplicable()
		}
		return succeedsIfSmall(&c, it)
	})
}
