// Package stats turns measurements into verdicts. A test passes only if it had the power to fail.
package stats

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// EvidenceAlpha is the level of the intervals that a pass must rest on. A miss there cannot
// raise a false alarm, so it is not taken from the false-alarm rate.
const EvidenceAlpha = 0.001

// Judge returns Violated if the test refuted the claim, pass if it did not although it had
// the power to, and Inconclusive otherwise.
func Judge(refuted, powerful bool, pass claim.Verdict) claim.Verdict {
	switch {
	case refuted:
		return claim.Violated
	case powerful:
		return pass
	}
	return claim.Inconclusive
}

// Detects reports whether n tosses refute "the chance is at least p" at level alpha with a
// probability of about 99 % or more, if the chance is really p − shortfall.
func Detects(n int64, p, shortfall, alpha float64) bool {
	q := p - shortfall
	heads := min(n, int64(math.Ceil(float64(n)*q+2.33*math.Sqrt(float64(n)*q*(1-q)))))
	return martingale.Tally{Heads: heads, Tails: n - heads}.Below(p).Rejects(alpha)
}

// SmallestShortfall returns the least shortfall from p that n tosses would find; see [Detects].
// It is p if they would find none.
func SmallestShortfall(n int64, p, alpha float64) float64 {
	missed, found := 0.0, p
	for range 30 {
		middle := (missed + found) / 2
		if Detects(n, p, middle, alpha) {
			found = middle
		} else {
			missed = middle
		}
	}
	return found
}

// Exactly returns the interval that holds x alone.
func Exactly(x float64) martingale.Interval { return martingale.Interval{Low: x, High: x} }

// Agreeing summarizes rows that each compare a number with its prediction.
func Agreeing(rows []claim.Row) string {
	passed := 0
	for _, r := range rows {
		if r.Verdict != claim.Violated && r.Verdict != claim.Inconclusive {
			passed++
		}
	}
	return fmt.Sprintf("%d of %d agree", passed, len(rows))
}
