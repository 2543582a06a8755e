package noisy

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
)

func stormDecrease() claim.Claim {
	return shrinkingSuite().Monitored(claim.Claim{
		ID:        "storm-decrease",
		Title:     "With good estimates, a step that is taken lowers f",
		Predicted: "f falls enough",
		Statement: `
			If both errors are at most $ε_F·δ²$ and the iteration does not shrink $δ$, then $f$ falls by at least
			$(C − 2ε_F)δ² − r$, with the $C$ of Lemma 3.1. Under STORM's rule these are all the steps that are taken.`,
		Assumes: []claim.Assumption{claim.BoundedModels},
		RestsOn: []string{"algorithm-noisy", "noisy-ratio", "assumption-3.1", "assumption-3.2"},
		Method:  `The true decrease is held against the bound, whatever the model.` + levelSetMethod,
		Monitor: accurateDecrease,
		Fits:    shrinkingErrors,
	})
}

func accurateDecrease(c claim.Constants) claim.Monitor {
	price := check.GrowthPrice(&c)
	return inLevelSet(func(it *algo.Iteration) claim.Check {
		if !accurate(&c, it) || shrinks(it) || price == 0 {
			return claim.NotApplicable()
		}
		area := square(it.Radius)
		return notPositive("(C − 2ε_F)δ² − r ≤ f(x) − f(x+s)",
			area.Scale(price), area.Scale(-2*c.Estimates.Accuracy), wide.Of(-c.Relax), it.Actual.Neg())
	})
}
