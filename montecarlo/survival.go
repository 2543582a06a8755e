package montecarlo

import (
	"maps"
	"math"
	"slices"
	"sort"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
)

// Survival is the Kaplan–Meier estimate of P(T > k), where T is the iteration at which a
// run converges. A run that was censored, reached the floor of float64 or failed leaves the
// risk set when it ends. A run that stalled or whose radius collapsed never converges, so it stays in it.
type Survival struct {
	runs   int64
	steps  []survivalStep
	losses []loss
}

// A loss is an iteration at which runs left the risk set without converging.
type loss struct {
	k      int64
	atRisk int64 // It counts the runs that remained.
}

type survivalStep struct {
	k         int64
	share     float64
	greenwood float64 // the variance of log share
	left      int64   // runs that have not converged, or −1 once some have left the risk set
}

// Survival returns the estimate for these runs.
func (s *Summary) Survival() Survival {
	lost := map[int64]int64{} // at each k where any run ended, those that left the risk set
	for status, ends := range s.Ends {
		for k, runs := range ends {
			switch status {
			case algo.Converged, algo.Stalled:
				runs = 0
			case algo.PrecisionExhausted:
				runs -= s.Collapses[k]
			}
			lost[k] += runs
		}
	}
	curve := Survival{runs: s.Runs()}
	step, atRisk := survivalStep{share: 1}, curve.runs
	for _, k := range slices.Sorted(maps.Keys(lost)) {
		if events := s.Ends[algo.Converged][k]; events > 0 {
			step.k, step.left = k, -1
			step.share *= 1 - float64(events)/float64(atRisk)
			step.greenwood += float64(events) / (float64(atRisk) * float64(atRisk-events))
			atRisk -= events
			if len(curve.losses) == 0 {
				step.left, step.share = atRisk, float64(atRisk)/float64(curve.runs)
			}
			curve.steps = append(curve.steps, step)
		}
		atRisk -= lost[k]
		if lost[k] > 0 {
			curve.losses = append(curve.losses, loss{k: k, atRisk: atRisk})
		}
	}
	return curve
}

// Known reports whether the runs say anything of P(T > k). They do not after the last of them has left the risk
// set without converging. [Survival.At] then repeats its last estimate, which is only an upper bound.
func (s Survival) Known(k int64) bool {
	if len(s.losses) == 0 {
		return true
	}
	last := s.losses[len(s.losses)-1]
	return last.atRisk > 0 || k <= last.k
}

// At returns the estimate of P(T > k), for k up to the horizon, with a pointwise interval of level 1 − alpha.
// That is exact until a run leaves the risk set, and from there on Greenwood's on the log-log scale.
//
// Greenwood's interval changes only when a run converges, although less is known with each run that leaves.
// So where runs have left since the last one converged, the lower end rests only on those that remain. It is then
// at most that of an exact interval from Peto's effective number of runs: those at risk, divided by the estimate.
func (s Survival) At(k int64, alpha float64) (float64, martingale.Interval) {
	step := survivalStep{share: 1, left: s.runs}
	if i := sort.Search(len(s.steps), func(i int) bool { return s.steps[i].k > k }); i > 0 {
		step = s.steps[i-1]
	}
	interval := step.interval(s.runs, alpha)
	earlier := sort.Search(len(s.losses), func(i int) bool { return s.losses[i].k >= k })
	if earlier == 0 || s.losses[earlier-1].k < step.k {
		return step.share, interval
	}
	atRisk := s.losses[earlier-1].atRisk
	effective := int64(math.Round(float64(atRisk) / step.share))
	interval.Low = min(interval.Low, ExactInterval(atRisk, effective, alpha).Low)
	return step.share, interval
}

// interval returns the interval of the estimate at the iteration of the step itself.
func (step survivalStep) interval(runs int64, alpha float64) martingale.Interval {
	switch {
	case step.left >= 0:
		return ExactInterval(step.left, runs, alpha)
	case step.share == 0: // Greenwood's variance is undefined
		return martingale.Interval{Low: 0, High: 1}
	}
	spread := math.Exp(normalWidth(alpha) * math.Sqrt(step.greenwood) / -math.Log(step.share))
	return martingale.Interval{Low: math.Pow(step.share, spread), High: math.Pow(step.share, 1/spread)}
}

// Quantile returns the first k by which the share q of the runs has converged, and false
// if that share is not reached.
func (s Survival) Quantile(q float64) (int64, bool) {
	for _, step := range s.steps {
		if step.share <= 1-q+1e-12 {
			return step.k, true
		}
	}
	return 0, false
}
