package check

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// With Z = ½ the bet needs ln 5/(½ ln 1.2) = 17.7 tails, and one heads takes back 1.2 of them.
func TestTheBetOnTheBadSumIsWonWhereVillesInequalitySays(t *testing.T) {
	at := problem.NewPoint(problem.Sphere(1), []float64{2})
	for heads, tails := range map[int]int{0: 18, 10: 30} {
		sums := newWeightedSums(*walker(0.75, 2, 0.5))
		for range heads {
			sums.Observe(&algo.Iteration{At: at, Coin: model.Heads})
		}
		for range tails {
			assert.False(t, sums.lead)
			sums.Observe(&algo.Iteration{At: at, Coin: model.Tails})
		}
		assert.True(t, sums.lead)
		n := float64(heads + tails)
		assert.Equal(t, [2]float64{float64(heads) / 2, float64(tails) / 2}, [2]float64{sums.Good, sums.Bad})
		assert.InDelta(t, float64(heads-tails)/2/n, sums.Difference.Mean(), 1e-12)
		assert.InDelta(t, (float64(heads)/n-0.75)/2, sums.Surplus.Mean(), 1e-12)
	}
}

// On the slope Z = ⅓, so 30 tails win the bet.
func TestTheWeightedSumsOfAllRunsAreAddedUp(t *testing.T) {
	firstAreBad := rigged.Coin(func(run int, _ int64) bool { return run >= 20 })
	o := claim.Options{Effort: rigged.EffortFor(70, 1400), Tamper: firstAreBad}
	rigged.Env(t, o, func(e *claim.Env) {
		sums := WeighTosses(e, suite.Flags(e, onSlope, "--iterations 30 --p 0.75"))
		assert.InDeltaSlice(t, []float64{500, 200}, []float64{sums.Good, sums.Bad}, 1e-9)
		assert.InDelta(t, (5./7-2./7)/3, sums.Difference.Mean(), 1e-12)
		assert.InDelta(t, (5./7-0.75)/3, sums.Surplus.Mean(), 1e-12)
		assert.Equal(t, martingale.Tally{Heads: 20, Tails: 50}, sums.Led)

		plot := SumFigure(e, "")
		sums.Draw(&plot)
		ends, law := plot.Series[0], plot.Series[1]
		require.Len(t, ends.X, 60)
		assert.InDeltaSlice(t, []float64{0, 10, 10, 0}, []float64{ends.X[0], ends.Y[0], ends.X[59], ends.Y[59]}, 1e-9)
		assert.InDeltaSlice(t, []float64{law.X[0] / 3, law.X[1] / 3}, []float64(law.Y), 1e-9, "q/p is ⅓")
	})
}

func TestAWeightedTossIsKnownBeforehandToLieWithinOne(t *testing.T) {
	sums := newWeightedSums(claim.Constants{})
	assert.Equal(t, martingale.Interval{Low: -1, High: 1}, sums.Difference.Interval(0.05))
	assert.Equal(t, martingale.Interval{Low: -1, High: 1}, sums.Surplus.Interval(0.05))
}

func TestTheGoodShareMustBePOrForADependentCoinAtLeastP(t *testing.T) {
	const z, tosses = 0.25, 8000
	// weighed returns the surplus over p = ½ of tosses with equal weights.
	weighed := func(share float64) *martingale.DriftTest {
		surplus := &martingale.DriftTest{Bound: 1}
		for i := range tosses {
			stats.ObserveClipped(surplus, math.Copysign(z/2, share*tosses-float64(i)-0.5))
		}
		return surplus
	}
	rigged.Env(t, claim.Options{}, func(e *claim.Env) {
		independent, bursty := suite.Flags(e, "--p 0.5"), suite.Flags(e, "--p 0.5 --coin bursty")
		judge := func(s claim.Scenario, share float64) claim.Row {
			return GoodShare(e, s, "ΣZ", weighed(share), z*tosses, 0.001)
		}
		assert.Regexp(t, `^0\.6 \[`, judge(independent, 0.6).Measured)
		assert.Equal(t, claim.Violated, judge(independent, 0.6).Verdict)
		assert.Equal(t, claim.Consistent, judge(bursty, 0.6).Verdict)
		assert.Equal(t, claim.Violated, judge(bursty, 0.4).Verdict)

		even := weighed(0.5)
		rigged.AssertPassesWithin(t, 0.08*0.5,
			func(alpha float64) float64 { return even.Interval(alpha).Width() / z },
			func(alpha float64) claim.Verdict {
				return GoodShare(e, independent, "ΣZ", even, z*tosses, alpha).Verdict
			})
	})
}
