package montecarlo_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
)

// z95 is the normal quantile of a two-sided 95 % interval.
const z95 = 1.959963984540054

func summaryOfEnds(ends map[algo.Status][]int64) *montecarlo.Summary {
	s := &montecarlo.Summary{}
	for status, times := range ends {
		for _, k := range times {
			s.Record(algo.Result{Status: status, Iterations: k})
		}
	}
	return s
}

func TestEachEndOfAnExactIntervalLeavesHalfOfAlphaInItsTail(t *testing.T) {
	const n, alpha = 12, 0.04
	mass := func(p float64, from, to int64) float64 {
		sum := 0.0
		for k := from; k <= to; k++ {
			sum += distuv.Binomial{N: n, P: p}.Prob(float64(k))
		}
		return sum
	}
	for count := range int64(n) {
		assert.InEpsilon(t, alpha/2, mass(montecarlo.ExactInterval(count, n, alpha).High, 0, count), 1e-8)
		assert.InEpsilon(t, alpha/2, mass(montecarlo.ExactInterval(count+1, n, alpha).Low, count+1, n), 1e-8)
	}
	assert.Equal(t, 0.0, montecarlo.ExactInterval(0, n, alpha).Low)
	assert.Equal(t, 1.0, montecarlo.ExactInterval(n, n, alpha).High)
}

func TestSharesAndMeansCountOnlyTheRunsOfTheirStatus(t *testing.T) {
	s := summaryOfEnds(map[algo.Status][]int64{algo.Converged: {3, 3, 7}, algo.Stalled: {50}})
	s.Add(summaryOfEnds(map[algo.Status][]int64{algo.Converged: {3, 20, 20}, algo.Censored: {99, 99, 99}}))
	assert.EqualValues(t, 10, s.Runs())

	share, exact := s.Share(algo.Censored, 0.05, false)
	assert.Equal(t, 0.3, share)
	assert.Equal(t, montecarlo.ExactInterval(3, 10, 0.05), exact)
	share, sequence := s.Share(algo.Censored, 0.05, true)
	assert.Equal(t, 0.3, share)
	assert.Equal(t, martingale.Tally{Heads: 3, Tails: 7}.Interval(0.05), sequence)

	want, deviation := stat.MeanStdDev([]float64{3, 3, 7, 3, 20, 20}, nil)
	half := z95 * stat.StdErr(deviation, 6)
	mean, interval := s.MeanIterations(0.05)
	assert.InDeltaSlice(t, []float64{want - half, want, want + half}, []float64{interval.Low, mean, interval.High}, 1e-12)
	mean, _ = new(montecarlo.Summary).MeanIterations(0.05)
	assert.True(t, math.IsNaN(mean))
}

func TestASummaryKeepsTheFirstError(t *testing.T) {
	var early, late, sum montecarlo.Summary
	early.Record(algo.Result{Status: algo.Converged})
	early.Record(algo.Result{Status: algo.Failed, Err: errors.New("first")})
	early.Record(algo.Result{Status: algo.Failed, Err: errors.New("second")})
	late.Record(algo.Result{Status: algo.Failed, Err: errors.New("third")})
	sum.Add(&early)
	sum.Add(&late)
	assert.Equal(t, "first", sum.FirstError)
}

func TestASummaryKeepsTheFirstObstacle(t *testing.T) {
	var early, late, sum montecarlo.Summary
	early.Record(algo.Result{Status: algo.Censored, Obstacle: errors.New("first")})
	early.Record(algo.Result{Status: algo.Censored, Obstacle: errors.New("second")})
	late.Record(algo.Result{Status: algo.Censored, Obstacle: errors.New("third")})
	sum.Add(&early)
	sum.Add(&late)
	assert.Equal(t, "first", sum.FirstObstacle)
}

func TestSurvivalIsExactUntilARunLeavesAndGreenwoodsAfterwards(t *testing.T) {
	curve := summaryOfEnds(map[algo.Status][]int64{
		algo.Converged: {2, 2, 4, 6, 6, 8}, algo.Stalled: {1}, algo.Failed: {4}, algo.Censored: {7, 9},
	}).Survival()
	for k, left := range map[int64]int64{0: 10, 1: 10, 2: 8, 3: 8, 4: 7} {
		share, interval := curve.At(k, 0.05)
		assert.Equal(t, float64(left)/10, share)
		assert.Equal(t, montecarlo.ExactInterval(left, 10, 0.05), interval)
	}

	// Of 10, 8, 6 and 3 runs at risk, 2, 1, 2 and 1 converge.
	want := 8. / 10 * 7 / 8 * 4 / 6 * 2 / 3
	variance := 2./(10*8) + 1./(8*7) + 2./(6*4) + 1./(3*2)
	end := func(side float64) float64 {
		return math.Exp(-math.Exp(math.Log(-math.Log(want)) + side*z95*math.Sqrt(variance)/math.Log(want)))
	}
	share, interval := curve.At(8, 0.05)
	assert.InDeltaSlice(t, []float64{end(-1), want, end(1)}, []float64{interval.Low, share, interval.High}, 1e-12)

	for q, want := range map[float64]int64{0.2: 2, 0.21: 4, 0.3: 4, 0.31: 6, 0.68: 8} {
		k, reached := curve.Quantile(q)
		assert.True(t, reached)
		assert.Equal(t, want, k, q)
	}
}

func TestRunsThatHaveLeftDoNotNarrowTheSurvivalInterval(t *testing.T) {
	// Of 1,000 runs only 10 are seen after iteration 1, so they alone say anything of iteration 2.
	curve := summaryOfEnds(map[algo.Status][]int64{
		algo.Failed: slices.Repeat([]int64{1}, 990), algo.Censored: slices.Repeat([]int64{100}, 10),
	}).Survival()
	for k, seen := range map[int64]int64{1: 1000, 2: 10, 100: 10, 101: 0} {
		_, interval := curve.At(k, 0.05)
		assert.InDelta(t, math.Pow(0.025, 1/float64(seen)), interval.Low, 1e-12, k)
		assert.Equal(t, 1.0, interval.High, k)
	}

	// Half of 20 runs converge, and 6 of the others fail at the same iteration. The last 4 stand for 8 runs.
	curve = summaryOfEnds(map[algo.Status][]int64{
		algo.Converged: slices.Repeat([]int64{3}, 10), algo.Failed: slices.Repeat([]int64{3}, 6), algo.Censored: {9, 9, 9, 9},
	}).Survival()
	share, interval := curve.At(4, 0.05)
	assert.Equal(t, 0.5, share)
	assert.Equal(t, montecarlo.ExactInterval(4, 8, 0.05).Low, interval.Low)
	assert.Equal(t, montecarlo.ExactInterval(10, 20, 0.05).High, interval.High)
}

func TestSurvivalWhenEveryRunAtRiskConverges(t *testing.T) {
	share, interval := summaryOfEnds(map[algo.Status][]int64{algo.Converged: {5, 5}}).Survival().At(5, 0.05)
	assert.Zero(t, share)
	assert.Equal(t, montecarlo.ExactInterval(0, 2, 0.05), interval)

	curve := summaryOfEnds(map[algo.Status][]int64{algo.Converged: {5}, algo.Failed: {1}}).Survival()
	share, interval = curve.At(5, 0.05)
	assert.Zero(t, share)
	assert.Equal(t, martingale.Interval{Low: 0, High: 1}, interval)
	k, reached := curve.Quantile(1)
	assert.True(t, reached)
	assert.EqualValues(t, 5, k)
}

func TestSurvivalIsKnownUntilTheLastRunAtRiskLeaves(t *testing.T) {
	curve := summaryOfEnds(map[algo.Status][]int64{
		algo.Failed: {1, 2}, algo.Converged: {5}, algo.Censored: {7},
	}).Survival()
	share, interval := curve.At(4, 0.05)
	assert.Equal(t, 1.0, share)
	assert.True(t, interval.Low < 1 && interval.High == 1, interval)
	share, _ = curve.At(5, 0.05)
	assert.Equal(t, 0.5, share, "one of the two runs at risk converges")
	assert.True(t, curve.Known(7))
	assert.False(t, curve.Known(8))

	for name, ends := range map[string]map[algo.Status][]int64{
		"all that stay converge":   {algo.Failed: {1}, algo.Converged: {5}},
		"a stalled run is at risk": {algo.Failed: {3}, algo.Stalled: {1}},
	} {
		assert.True(t, summaryOfEnds(ends).Survival().Known(1e9), name)
	}
}

func TestAQuantileForgivesRoundingButNoMore(t *testing.T) {
	curve := summaryOfEnds(map[algo.Status][]int64{algo.Converged: {5}, algo.Censored: {9}}).Survival()
	for excess, want := range map[float64]int64{0.95e-12: 5, 1.05e-12: 0} {
		k, reached := curve.Quantile(0.5 + excess)
		assert.Equal(t, want, k)
		assert.Equal(t, want > 0, reached)
	}
}
