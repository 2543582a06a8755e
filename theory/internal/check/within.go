package check

import (
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// Within checks that two values which should be equal differ by no more than a tolerance for rounding.
// How much of that they use says nothing of the statement's sharpness, so it is not reported.
func Within(statement string, difference, tolerance wide.Float) claim.Check {
	outcome := claim.AtMostWide(statement, difference, tolerance)
	if outcome.Violated() || !outcome.Applies() {
		return outcome
	}
	return claim.That(statement, true)
}
