package noisy

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
)

func relaxedDecrease() claim.Claim {
	return boundedSuite().Monitored(claim.Claim{
		ID:        "relaxed-decrease",
		Title:     "Bounded noise costs at most 2ε_f + r a step",
		Predicted: "f rises little",
		Statement: `
			Let both errors be at most $ε_f$. An accepted step raises $f$ by at most $2ε_f + r$, and one that does not
			shrink $δ$ lowers $f$ by at least $Cδ² − 2ε_f − r$, with the $C$ of Lemma 3.1.`,
		Assumes: []claim.Assumption{claim.BoundedModels},
		RestsOn: []string{"algorithm-noisy", "noisy-ratio", "assumption-3.1", "assumption-3.2"},
		Method:  `Every accepted step is a case, whatever the model.` + levelSetMethod,
		Monitor: boundedLoss,
		Fits:    boundedErrors,
	})
}

// loss returns 2ε_f + r.
func loss(c *claim.Constants) float64 { return 2*c.Estimates.Bound + c.Relax }

func boundedLoss(c claim.Constants) claim.Monitor {
	allowed, price := wide.Of(loss(&c)), check.GrowthPrice(&c)
	return inLevelSet(func(it *algo.Iteration) claim.Check {
		if !it.Accepted || !withinBound(&c, it) {
			return claim.NotApplicable()
		}
		rise := claim.AtMostWide("f(x+s) − f(x) ≤ 2ε_f + r", it.Actual.Neg(), allowed)
		if shrinks(it) || price == 0 {
			return rise
		}
		return rise.And(notPositive("Cδ² − 2ε_f − r ≤ f(x) − f(x+s)",
			square(it.Radius).Scale(price), allowed.Neg(), it.Actual.Neg()))
	})
}
