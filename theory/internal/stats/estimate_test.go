package stats_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// Of ten fair tosses, none shows heads in 1 case of 1024, and at most one in 11. So the range of ten values misses
// the median with probability 2/1024, and that of the middle eight with probability 22/1024.
func TestTheIntervalOfAMedianIsThatOfTheSignTest(t *testing.T) {
	for alpha, want := range map[float64]martingale.Interval{
		1.9 / 1024:  {Low: math.Inf(-1), High: math.Inf(1)},
		2.1 / 1024:  {Low: 1, High: 100},
		21.9 / 1024: {Low: 1, High: 100},
		22.1 / 1024: {Low: 4, High: 81},
	} {
		got := stats.MedianOf([]float64{49, 4, 100, 25, 1, 64, 9, 36, 81, 16}, alpha)
		assert.Equal(t, stats.Estimate{Value: 30.5, Interval: want}, got, alpha)
	}
}

func TestTheMedianOfAnOddNumberOfValuesIsTheMiddleOne(t *testing.T) {
	assert.Equal(t, 7.0, stats.MedianOf([]float64{7}, 0.05).Value)
	assert.Equal(t, 9.0, stats.MedianOf([]float64{25, 1, 9, 16, 4}, 0.05).Value)
}

// If all n tosses show heads, the exact interval begins at the p with pⁿ = α/2.
func TestAPassMayRestOnAnIntervalThatMissesOnceInAThousand(t *testing.T) {
	got := stats.ShareOf(martingale.Tally{Heads: 5}, stats.EvidenceAlpha)
	assert.InEpsilon(t, 1./2000, math.Pow(got.Low, 5), 1e-12)
}

func TestAnEstimateIsDrawnWithItsInterval(t *testing.T) {
	var s figure.Series
	measured(1, 5).Draw(&s, 7)
	assert.Equal(t, []figure.Values{{7}, {3}, {1}, {5}}, []figure.Values{s.X, s.Y, s.Low, s.High})
}

func TestAnAffineMapKeepsTheEndsInOrder(t *testing.T) {
	got := stats.Estimate{Value: 2, Interval: martingale.Interval{Low: 1, High: 5}}.Affine(10, -3)
	assert.Equal(t, stats.Estimate{Value: 4, Interval: martingale.Interval{Low: -5, High: 7}}, got)
}

func TestABoundedMeanCutsItsValuesAtTheBound(t *testing.T) {
	mean := stats.NewBoundedMean(3, 10)
	assert.Equal(t, 10.0, mean.Estimate(0.01).High, "with no value, the mean may be as high as the bound")
	for range 1000 {
		mean.Observe(0)
		mean.Observe(2)
		mean.Observe(1e9)
	}
	got := mean.Estimate(0.01)
	assert.EqualValues(t, 3000, mean.N())
	assert.InDelta(t, 4, got.Value, 1e-9)
	assert.True(t, got.Contains(4) && got.Width() < 1, got)

	for _, centre := range []float64{2, 8} {
		for value, want := range map[float64]float64{-3: 0, 0: 0, 10: 10, 15: 10} {
			single := stats.NewBoundedMean(centre, 10)
			single.Observe(value)
			assert.InDelta(t, want, single.Estimate(0.01).Value, 1e-9, "%g about the centre %g", value, centre)
		}
	}

	test := martingale.DriftTest{Bound: 2}
	stats.ObserveClipped(&test, math.NaN())
	stats.ObserveClipped(&test, -7)
	assert.InDelta(t, -2, test.Mean(), 1e-12)
	assert.EqualValues(t, 2, test.N())
}
