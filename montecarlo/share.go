package montecarlo

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
)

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
