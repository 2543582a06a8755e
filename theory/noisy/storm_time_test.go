package noisy

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// A radius that never changes is back after one iteration, and each of 40 runs gives 100 such times. Row 2 has
// pβ/(2pβ−1) = 1.1307. At this effort the margin of 0.04 is ten times as wide, and four rows share
// the false-alarm rate.
func TestTheTimeOfAReturnMustBeMeasuredClosely(t *testing.T) {
	times := stats.NewBoundedMean(1.5, 150)
	for range 4000 {
		times.Observe(1)
	}
	width := func(alpha float64) float64 { return times.Estimate(alpha).Width() }
	rigged.AssertPassesWithin(t, 0.4*1.1307, width, func(alpha float64) claim.Verdict {
		row := rig(t, byID(t, "storm-time").Check, claim.Options{Alpha: 4 * alpha, Effort: 0.01}, 101, frozen).Rows[2]
		assert.Equal(t, "pβ/(2pβ−1) = 1.131", row.Predicted)
		assert.EqualValues(t, 4000, row.Checked)
		return row.Verdict
	})
}

// In this scenario w = 1/15, ζ = 5, K = 5.75, Θ = 0.027, d = ⅛, Φ₀ = ½ + 1/960 and pβ = 0.747. So the bound is 1796.9.
func TestTheWholeBoundOnTheTimeHasAHorizonAtWhichItCouldFail(t *testing.T) {
	judged := func(runs int, tamper rigged.Tamper) (row claim.Row, slack float64) {
		o := claim.Options{Effort: rigged.EffortFor(runs, 800), Tamper: tamper}
		rigged.Env(t, o, func(e *claim.Env) { row, slack = wholeBound(e, 0.001) })
		return row, slack
	}
	row, slack := judged(1, frozen)
	assert.Contains(t, row.Predicted, "+ 1 = 1797")
	assert.Equal(t, "3.59e+03 [0, 3.59e+03]", row.Measured)
	assert.InDelta(t, 1796.9/3593, slack, 1e-4)
	assert.Equal(t, claim.Inconclusive, row.Verdict, "one run shows nothing")

	// Good models take ‖∇f‖ from 1 to ⅞ and then to ⅝.
	row, slack = judged(40, rigged.All(exact, rigged.Always(model.Heads)))
	assert.InDelta(t, 1796.9/2, slack, 0.1)
	assert.Equal(t, claim.Consistent, row.Verdict)
}
