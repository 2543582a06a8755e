package paper

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func ascentPairs() claim.Claim {
	return suite.FirstOrder().Monitored(claim.Claim{
		ID:        "ascent-pairs",
		Title:     "A rise of the gradient takes a long way",
		Predicted: "Σδ > ε/κ_Lg",
		Statement: `
			If $‖∇f‖ ≤ ε$ at iteration $k′$, exceeds $2ε$ at $k″$ and lies in $(ε, 2ε]$ between, then
			$δₖ′ + … + δₖ″₋₁ > ε/κ_Lg$. This is what turns Lemma 4.2 into Theorem 4.3.`,
		Assumes: []claim.Assumption{claim.LipschitzGradient},
		RestsOn: []string{"assumption-3.1", "assumption-3.3"},
		Method: `
			Every such pair is found, for $ε$ ranging over the powers of 2. The sum is allowed the rounding of $x$ at
			each move.`,
		Monitor: longAscents,
	})
}

func longAscents(c claim.Constants) claim.Monitor {
	var ascents check.Ascents
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		eps, sum := ascents.Step(it.At.GradNorm, it.Next.GradNorm, check.Reach(it))
		if eps == 0 || math.IsInf(c.Lg, 1) {
			return claim.NotApplicable()
		}
		return claim.AtMost("ε/κ_Lg ≤ Σδ", eps/c.Lg, sum)
	})
}
