package own

import (
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

const doesNotApply = "it does not apply: it needs exact values of f"

// weighValues returns the evidence against exact values, or nothing if the setup has them.
func weighValues(s algo.Setup) []Evidence {
	if !s.Noisy() {
		return nil
	}
	detail := "steps are judged by estimates of f"
	if s.Estimates == nil {
		detail = "steps are judged by a relaxed ratio"
	}
	return []Evidence{{Assumption: claim.ExactValues, Statement: "values of f are exact", Standing: Fails, Detail: detail}}
}

// needsExactValues reports whether the claim needs them, on a setup that lacks them.
func needsExactValues(c claim.Claim, evidence []Evidence) bool {
	noisy := slices.ContainsFunc(evidence, func(e Evidence) bool { return e.Assumption == claim.ExactValues })
	return noisy && !c.AllowsNoise
}
