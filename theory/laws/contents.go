// Package laws has what follows from the random walk of the radius but is not in the paper:
// how the method fails below p = ½, and the exact laws of climbs, travel, thresholds and rates.
// These statements are this project's own, or standard facts on walks, and have had no peer review.
package laws

import "github.com/trustwalk/trustwalk/theory/claim"

// Failures returns the claims that break a hypothesis on purpose.
func Failures() claim.Group {
	return claim.NewGroup("failures", "What fails when a hypothesis does",
		failureBelowHalf(),
		theorem41Fails(),
		lemma41Fails(),
		unconditionalCoin(),
		theorem51Fails(),
	)
}

// Walk returns the laws that the radius inherits from the walk.
func Walk() claim.Group {
	return claim.NewGroup("laws", "Laws that follow from the walk",
		ruin(),
		climbTime(),
		climbTail(),
		travelMean(),
		travelTail(),
		thresholdUnequal(),
		thresholdRandom(),
		complexityPath(),
		complexity(),
		complexityExponent(),
		tailBound(),
		tailRate(),
		blowUp(),
	)
}
