package rare

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Verdict says what an [Estimate] is worth.
type Verdict string

// The verdicts.
const (
	// Exact: the value is right but for rounding, and is both ends of the interval.
	Exact Verdict = "exact"
	// Estimated: the swarms agree well enough for an interval.
	Estimated Verdict = "estimated"
	// Inconclusive: they do not, and the interval is [0, 1].
	Inconclusive Verdict = "inconclusive"
)

// An interval needs at least this many swarms, and this many runs in a swarm on average.
const (
	fewestSwarms = 20
	fewestRuns   = 10
)

// Estimate is the chance of an event.
type Estimate struct {
	Verdict Verdict
	// Reason explains a verdict of Inconclusive.
	Reason string
	// Log10 is the decimal logarithm of the chance, which may lie beyond float64. It is −Inf for 0, and NaN without
	// swarms. Log10Low and Log10High are those of the ends of the interval.
	Log10, Log10Low, Log10High float64
	// Runs, Iterations and FirstError sum up those of the swarms.
	Runs, Iterations int64
	FirstError       string
}

// Combine returns the mean of independent swarms of one [Sampler], weighted by their runs, with an interval of level
// 1 − alpha. That is Student's interval on a logarithmic scale, widened by the weight of −ln(alpha) runs, since so
// many can be missed altogether. Its upper end is raised by the weight of as many swarms, since swarms that share a
// guide can agree closely and all miss the same paths, which can only add to the chance. The verdict is
// [Inconclusive] if the swarms' standard deviation exceeds their mean, which is the mark of a heavy tail.
func Combine(swarms []Swarm, alpha float64) Estimate {
	e := Estimate{Verdict: Inconclusive, Log10: math.NaN(), Log10Low: math.Inf(-1)}
	for _, s := range swarms {
		e.Runs += s.Runs
		e.Iterations += s.Iterations
		e.FirstError = cmp.Or(e.FirstError, s.FirstError)
	}
	for _, s := range swarms {
		if s.Exact {
			e.Verdict = Exact
			e.Log10 = min(s.log10(), 0)
			e.Log10Low, e.Log10High = e.Log10, e.Log10
			return e
		}
	}
	if len(swarms) == 0 {
		e.Reason = "there are no runs"
		return e
	}
	mean, spread := moments(swarms, e.Runs)
	e.Log10 = min(mean, 0)
	n := float64(len(swarms))
	switch {
	case math.IsInf(mean, -1):
		e.Reason = "no run ended in this way, so it is impossible or was not found"
	case len(swarms) < fewestSwarms || e.Runs < fewestRuns*int64(len(swarms)):
		e.Reason = fmt.Sprintf("an interval needs %d swarms of %d runs, and there are %d with %d runs in all",
			fewestSwarms, fewestRuns, len(swarms), e.Runs)
	case spread > 1:
		e.Reason = "a few swarms carry most of the weight, so the estimate may be far off; more runs may help"
	default:
		quantile := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(1 - alpha/2)
		missed := -math.Log(alpha)
		half := (quantile*spread/math.Sqrt(n) + missed/float64(e.Runs)) * math.Log10E
		e.Verdict = Estimated
		e.Log10Low = e.Log10 - half
		e.Log10High = min(mean+half+math.Log10(1+missed/n), 0)
	}
	return e
}

func (s Swarm) log10() float64 {
	if s.Log10 == nil {
		return math.Inf(-1)
	}
	return *s.Log10
}

// moments returns the decimal logarithm of the swarms' mean, and their standard deviation as a share of that mean.
func moments(swarms []Swarm, runs int64) (log10Mean, spread float64) {
	top := math.Inf(-1)
	for _, s := range swarms {
		top = max(top, s.log10())
	}
	if math.IsInf(top, -1) {
		return top, math.NaN()
	}
	var mean, squares float64
	for _, s := range swarms {
		mean += float64(s.Runs) / float64(runs) * math.Pow(10, s.log10()-top)
	}
	for _, s := range swarms {
		deviation := float64(s.Runs) / float64(runs) * (math.Pow(10, s.log10()-top)/mean - 1)
		squares += deviation * deviation
	}
	n := float64(len(swarms))
	return top + math.Log10(mean), n * math.Sqrt(squares/(n-1))
}
