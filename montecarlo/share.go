package montecarlo

import (
	"gonum.org/v1/gonum/mathext"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
)

// ExactInterval returns the Clopper–Pearson interval for a probability, from count
// successes in n independent trials, where n was fixed in advance. It misses with
// probability at most alpha. If n depended on the outcomes, use [martingale.Tally.Interval].
func ExactInterval(count, n int64, alpha float64) martingale.Interval {
	k, rest := float64(count), float64(n-count)
	interval := martingale.Interval{Low: 0, High: 1}
	if count > 0 {
		interval.Low = mathext.InvRegIncBeta(k, rest+1, alpha/2)
	}
	if count < n {
		interval.High = 1 - mathext.InvRegIncBeta(rest, k+1, alpha/2)
	}
	return interval
}

// Share returns the share of the runs that ended in the given way, with an interval that
// misses with probability at most alpha. Set sequential if the number of runs depended on
// their outcomes: the interval is then a confidence sequence, and otherwise exact.
func (s *Summary) Share(status algo.Status, alpha float64, sequential bool) (float64, martingale.Interval) {
	count := s.Count(status)
	tally := martingale.Tally{Heads: count, Tails: s.Runs() - count}
	if sequential {
		return tally.Share(), tally.Interval(alpha)
	}
	return tally.Share(), ExactInterval(count, tally.N(), alpha)
}
