package noisy

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func stormRise() claim.Claim {
	return shrinkingSuite().Monitored(claim.Claim{
		ID:        "storm-rise",
		Title:     "Bad estimates can raise f only so far",
		Predicted: "f rises little",
		Statement: `
			Whatever the model and the estimates, a step that is taken raises $f$ by at most $‖∇f‖δ + κ_Lg·δ²/2$. So $f$
			can rise, and Lemma 3.1 does not hold on every path.`,
		Assumes: []claim.Assumption{claim.LipschitzGradient},
		RestsOn: []string{"assumption-3.3"},
		Method: `
			Every accepted step is a case. Deceiving estimates have steps accepted that lead straight uphill, and on the
			sphere those meet the bound exactly.` + levelSetMethod,
		Monitor: boundedRise,
		Fits:    func(c *claim.Constants) bool { return c.Noisy },
	})
}

func boundedRise(c claim.Constants) claim.Monitor {
	return inLevelSet(func(it *algo.Iteration) claim.Check {
		if !it.Accepted {
			return claim.NotApplicable()
		}
		return claim.AtMostWide("f(x+s) − f(x) ≤ ‖∇f‖δ + κ_Lg·δ²/2", it.Actual.Neg(), largestChange(&c, it))
	})
}
