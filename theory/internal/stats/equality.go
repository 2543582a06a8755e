package stats

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// Equality holds a formula against a measurement, on both sides.
type Equality struct {
	Scenario string
	// Formula is the prediction as a reader sees it, and Want is its value: the very one under test.
	Formula string
	Want    float64
	// Correction encloses what a finite horizon or a cut adds to Want. It must be worked out
	// without the formula, or an error in the formula would cancel.
	Correction martingale.Interval

	Got   Estimate
	Cases int64
	// Margin is how far a pass may leave the value open on either side of the measurement, as a share
	// of Want, at the standard effort. With less effort it widens as the intervals do.
	Margin float64
}

// Row judges the equality. If it stands and the margin is kept, the verdict is pass.
func (q Equality) Row(e *claim.Env, pass claim.Verdict) claim.Row {
	// These are the values of the formula that the measurement allows.
	allowed := martingale.Interval{Low: q.Got.Low - q.Correction.High, High: q.Got.High - q.Correction.Low}
	size := math.Abs(q.Want)
	margin := q.Margin / math.Sqrt(min(e.Effort(), 1))
	narrow := allowed.Width()/2 <= min(margin, widestMargin)*size

	row := claim.Row{
		Scenario:  q.Scenario,
		Predicted: fmt.Sprintf("%s = %.4g", q.Formula, q.Want),
		Measured:  q.Got.String(),
		Checked:   q.Cases,
		Verdict:   Judge(!allowed.Contains(q.Want), narrow, pass),
	}
	correction := (q.Correction.Low + q.Correction.High) / 2
	if math.Abs(correction) > 5e-4*size {
		row.Predicted += fmt.Sprintf(", or %.4g in a finite run", q.Want+correction)
	}
	resolution := max(allowed.High-q.Want, q.Want-allowed.Low) / size
	if resolution < math.Inf(1) {
		row.Resolution = resolution
	}
	return row
}

// AtLeast is [Equality.Row] for a formula that is only a lower bound.
func (q Equality) AtLeast(e *claim.Env, pass claim.Verdict) claim.Row {
	row := q.Row(e, pass)
	row.Predicted = q.Formula + " ≥" + strings.TrimPrefix(row.Predicted, q.Formula+" =")
	row.Resolution = 0
	if q.Got.Low-q.Correction.High > q.Want {
		row.Verdict = pass
	}
	return row
}

// widestMargin is the most that any pass may leave open, however small the effort.
const widestMargin = 0.5

// EqualityPower says how small an error the rows that test an equality would have found.
func EqualityPower(rows []claim.Row) string {
	var resolutions []float64
	for _, r := range rows {
		if r.Resolution > 0 {
			resolutions = append(resolutions, r.Resolution)
		}
	}
	if len(resolutions) == 0 {
		return "No value was measured well enough to find an error."
	}
	return fmt.Sprintf("These runs would have refuted predictions that were all off by more than %s, or any one that "+
		"was off by more than %s.", Percent(slices.Min(resolutions)), Percent(slices.Max(resolutions)))
}

// Percent writes a share as a percentage with two significant digits.
func Percent(share float64) string {
	if share >= 0.1 {
		return fmt.Sprintf("%.0f %%", 100*share)
	}
	return fmt.Sprintf("%.2g %%", 100*share)
}
