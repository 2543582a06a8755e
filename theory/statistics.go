package theory

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// evidenceAlpha is the level of the intervals that a pass must rest on. A miss there cannot
// raise a false alarm, so it is not taken from the false-alarm rate.
const evidenceAlpha = 0.001

// judge returns Violated if the test refuted the claim, pass if it did not although it had
// the power to, and Inconclusive otherwise.
func judge(refuted, powerful bool, pass Verdict) Verdict {
	switch {
	case refuted:
		return Violated
	case powerful:
		return pass
	}
	return Inconclusive
}

// detects reports whether n tosses refute "the chance is at least p" at level alpha with a
// probability of about 99 % or more, if the chance is really p − shortfall.
func detects(n int64, p, shortfall, alpha float64) bool {
	q := p - shortfall
	heads := min(n, int64(math.Ceil(float64(n)*q+2.33*math.Sqrt(float64(n)*q*(1-q)))))
	return martingale.Tally{Heads: heads, Tails: n - heads}.Below(p).Rejects(alpha)
}

func exactly(x float64) martingale.Interval { return martingale.Interval{Low: x, High: x} }

func disjoint(a, b martingale.Interval) bool { return a.High < b.Low || b.High < a.Low }

func exact(t martingale.Tally, alpha float64) martingale.Interval {
	return montecarlo.ExactInterval(t.Heads, t.N(), alpha)
}

// estimate is a measured value with its interval.
type estimate struct {
	value float64
	martingale.Interval
}

func (m estimate) String() string { return fmt.Sprintf("%.3g [%.3g, %.3g]", m.value, m.Low, m.High) }

func shareOf(t martingale.Tally, alpha float64) estimate { return estimate{t.Share(), exact(t, alpha)} }

// agreement compares a measurement with a prediction, which may be known only as an
// enclosure. The test has power if the interval lies within a factor of 2 of the
// measurement on either side.
func agreement(name, formula string, want martingale.Interval, got estimate, cases int64, pass Verdict) Row {
	return Row{
		Scenario: name, Predicted: fmt.Sprintf("%s = %.3g", formula, (want.Low+want.High)/2), Measured: got.String(), Checked: cases,
		Verdict: judge(disjoint(want, got.Interval), got.Low > got.value/2 && got.High < 2*got.value, pass),
	}
}

// boundedMean estimates the mean of values in [0, bound] with a confidence sequence. It is
// tightest when the mean is near the centre, which is fixed in advance.
type boundedMean struct {
	centre float64
	test   martingale.DriftTest
}

func newBoundedMean(centre, bound float64) *boundedMean {
	return &boundedMean{centre, martingale.DriftTest{Bound: max(centre, bound-centre)}}
}

// observe cuts x to the range first, so it estimates E[min{x, bound}].
func (m *boundedMean) observe(x float64) {
	clipped(&m.test, x-m.centre)
}

func (m *boundedMean) estimate(alpha float64) estimate {
	i := m.test.Interval(alpha)
	return estimate{m.centre + m.test.Mean(), martingale.Interval{Low: m.centre + i.Low, High: m.centre + i.High}}
}

// clipped gives a test an increment, cut to the test's bound. A method that keeps its
// declared rules never needs the cut; a NaN counts as the worst increment.
func clipped(test *martingale.DriftTest, x float64) {
	if math.IsNaN(x) {
		x = -test.Bound
	}
	_ = test.Observe(min(max(x, -test.Bound), test.Bound)) // it is within bounds now
}

// agreeing summarizes rows that each compare a number with its prediction.
func (f *Finding) agreeing() string {
	passed := 0
	for _, r := range f.Rows {
		if r.Verdict != Violated && r.Verdict != Inconclusive {
			passed++
		}
	}
	return fmt.Sprintf("%d of %d agree", passed, len(f.Rows))
}

// addShare appends a share with its exact 95 % interval.
func addShare(s *figure.Series, x float64, t martingale.Tally) {
	interval := exact(t, 0.05)
	s.AddRange(x, t.Share(), interval.Low, interval.High)
}
