package check

import (
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// SmoothnessMethod describes the checks of a problem's constants.
const SmoothnessMethod = `
	Checked between consecutive iterates that are far enough apart for the difference to rise above rounding. The
	other claims rest on these constants.`

// AlongMoves applies a check to each move that is long enough for differences to keep ten digits.
func AlongMoves(check func(at, next *problem.Point, distance float64) claim.Check) claim.Monitor {
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		distance := floats.Distance(it.At.X, it.Next.X, 2)
		if distance < 1e-5*(1+recompute.Norm(it.At.X)) {
			return claim.NotApplicable()
		}
		return check(it.At, it.Next, distance)
	})
}

// InLevelSet is violated if f rose or passed below f_*, and otherwise not a case by itself.
func InLevelSet(c *claim.Constants, at, next *problem.Point) claim.Check {
	slack := recompute.ValueNoise(at)
	if !(next.Value() <= at.Value()+slack) {
		return claim.That("f does not rise from one iterate to the next", false)
	}
	if !(next.Value() >= c.Lower-slack) {
		return claim.That("f ≥ f_*", false)
	}
	return claim.NotApplicable()
}
