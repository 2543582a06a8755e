package stats

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Estimate is a measured value with its interval.
type Estimate struct {
	Value float64
	martingale.Interval
}

func (m Estimate) String() string { return fmt.Sprintf("%.3g [%.3g, %.3g]", m.Value, m.Low, m.High) }

// Affine returns the estimate of offset + factor·x, given that of x.
func (m Estimate) Affine(offset, factor float64) Estimate {
	a, b := offset+factor*m.Low, offset+factor*m.High
	return Estimate{Value: offset + factor*m.Value, Interval: martingale.Interval{Low: min(a, b), High: max(a, b)}}
}

// Draw appends the estimate to a series, as a point with its interval.
func (m Estimate) Draw(s *figure.Series, x float64) { s.AddRange(x, m.Value, m.Low, m.High) }

// ShareOf returns the share of heads in independent tosses, with its exact interval.
func ShareOf(t martingale.Tally, alpha float64) Estimate {
	return Estimate{Value: t.Share(), Interval: montecarlo.ExactInterval(t.Heads, t.N(), alpha)}
}

// MedianOf sorts independent values and returns their median, with the exact interval of the sign test.
func MedianOf(values []float64, alpha float64) Estimate {
	slices.Sort(values)
	n := len(values)
	got := Estimate{Interval: martingale.Interval{Low: math.Inf(-1), High: math.Inf(1)}}
	if n == 0 {
		return got
	}
	got.Value = (values[(n-1)/2] + values[n/2]) / 2
	below := distuv.Binomial{N: float64(n), P: 0.5}
	for i := 0; below.CDF(float64(i)) <= alpha/2; i++ {
		got.Interval = martingale.Interval{Low: values[i], High: values[n-1-i]}
	}
	return got
}

// DriftOf returns the mean of a test's increments, with its confidence sequence.
func DriftOf(t *martingale.DriftTest, alpha float64) Estimate {
	return Estimate{Value: t.Mean(), Interval: t.Interval(alpha)}
}

// BoundedMean estimates the mean of values in [0, bound] with a confidence sequence.
type BoundedMean struct {
	centre, bound float64
	test          martingale.DriftTest
}

// NewBoundedMean returns an estimator that is tightest when the mean is near the centre, which
// must be fixed before the values are seen.
func NewBoundedMean(centre, bound float64) *BoundedMean {
	return &BoundedMean{centre: centre, bound: bound, test: martingale.DriftTest{Bound: max(centre, bound-centre)}}
}

// Observe cuts x to the range first, so what is estimated is E[min{x, bound}].
func (m *BoundedMean) Observe(x float64) { ObserveClipped(&m.test, min(max(x, 0), m.bound)-m.centre) }

// N returns the number of values seen.
func (m *BoundedMean) N() int64 { return m.test.N() }

// Estimate returns the mean with an interval that misses with probability at most alpha.
func (m *BoundedMean) Estimate(alpha float64) Estimate {
	return DriftOf(&m.test, alpha).Affine(m.centre, 1)
}

// ObserveClipped gives a test an increment, cut to the test's bound. A method that keeps its
// declared rules never needs the cut; a NaN counts as the worst increment.
func ObserveClipped(test *martingale.DriftTest, x float64) {
	if math.IsNaN(x) {
		x = -test.Bound
	}
	_ = test.Observe(min(max(x, -test.Bound), test.Bound)) // It refuses only what is out of bounds.
}
