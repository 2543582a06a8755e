package laws

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func TestATravellingRunEndsOnceItsRadiusHasFallen24Levels(t *testing.T) {
	var distance float64
	f := filled(t, tossing("HTHHT", oneRun), 1, func(l *ledger) {
		watchTravel(l, 0.25, 1, func(d float64) { distance = d })
	}).finding
	// The good models meet the radii 1, 1 and 2, and leave the radius two levels above its start.
	assert.InEpsilon(t, 4, distance, 1e-12)
	assert.Nil(t, f.Violation)
	require.Len(t, f.Rows, 3)
	assert.EqualValues(t, 4+2+24, f.Rows[2].Checked)

	var w fading
	w.Observe(&algo.Iteration{NextRadius: wide.Of(1.01 * travelStart * faded)})
	assert.False(t, w.Finished())
}

func TestTheDistanceMustBeTheSumOfTheGoodRadiiButForRounding(t *testing.T) {
	for x, want := range map[float64]bool{
		-8: true, -8 * (1 + 0.9e-9): true, -8 * (1 - 0.9e-9): true, -8 * (1 + 1.1e-9): false, -8 * (1 - 1.1e-9): false,
	} {
		test := distanceIsSum().start(claim.Constants{})
		assert.True(t, test(&algo.Iteration{Coin: model.Tails, Radius: wide.Of(1), Next: onParabola(0)}))
		assert.True(t, test(&algo.Iteration{Coin: model.Heads, Radius: wide.Of(2), Next: onParabola(-2)}))
		assert.Equal(t, want, test(&algo.Iteration{Coin: model.Heads, Radius: wide.Of(6), Next: onParabola(x)}), x)
	}
}

func TestTheMeanStepsHaveAFiniteSumOnlyBelowThePole(t *testing.T) {
	// The mean radius is multiplied by 2p + q/2, which is 0.8 at p = 0.2. With γ = 3 it is exactly 1 at p = ¼.
	assert.InEpsilon(t, 0.2/(1-0.8), sumOfMeanSteps(martingale.Travel{P: 0.2, Gamma: 2}), 1e-12)
	assert.Equal(t, math.Inf(1), sumOfMeanSteps(martingale.Travel{P: 0.25, Gamma: 3}))
	row := rowOf(t, func(l *ledger) { addExactTravelMeans(l, martingale.Travel.Mean) })
	assert.Equal(t, claim.Consistent, row.Verdict)
}

func TestAMeanWhosePoleIsOffByTwoThousandthsIsRefuted(t *testing.T) {
	// Each formula is right but for where it becomes infinite.
	for _, shift := range []float64{0.998, 1.002} {
		formula := func(travel martingale.Travel) float64 {
			if travel.P >= shift/(1+travel.Gamma) {
				return math.Inf(1)
			}
			return min(travel.Mean(), 1e300)
		}
		assert.Equal(t, claim.Violated, rowOf(t, func(l *ledger) { addExactTravelMeans(l, formula) }).Verdict, shift)
	}
}

func TestRunsThatFadeLoseThatShareOfTheMeanDistance(t *testing.T) {
	// The mean is 0.15/(1 − 0.725), and the tail beyond this cut has next to none of it.
	lost := lostDistance(martingale.Travel{P: 0.15, Gamma: 2}, 1e12)
	assert.InDelta(t, 0, lost.Low, 1e-15)
	assert.InEpsilon(t, 0x1p-24*0.15/0.275, lost.High, 1e-3)
}

func TestTheMeanDistanceAllowsForWhatIsLost(t *testing.T) {
	q := distanceEquality(claim.Scenario{}, 2, martingale.Interval{Low: 0.25, High: 0.3}, stats.Estimate{}, 1)
	assertInterval(t, -0.3, -0.25, q.Correction)
	assertMargin(t, 0.1, q)
}

func TestTheExponentOfTheTailIsComparedWithTheRootOfTheMoment(t *testing.T) {
	row := rowOf(t, func(l *ledger) { addExactExponents(l, martingale.Travel.Exponent) })
	assert.Equal(t, claim.Consistent, row.Verdict)
	forGammaTwo := func(travel martingale.Travel) float64 { return math.Log2((1 - travel.P) / travel.P) }
	assert.Equal(t, claim.Violated, rowOf(t, func(l *ledger) { addExactExponents(l, forGammaTwo) }).Verdict)
}

func TestADistanceThatIsAMarkButForRoundingIsNotBeyondIt(t *testing.T) {
	for distance, want := range map[float64]int64{mark(1) * (1 + 1e-12): 0, 3 * (1 + 1.05e-12): 1} {
		var beyond passedMarks
		beyond.observe(distance)
		assert.Equal(t, []int64{1, want, 0}, []int64{beyond[0].Heads, beyond[1].Heads, beyond[2].Heads}, distance)
	}
}

func TestTheExponentOfTheRunsIsTakenBetween3And96(t *testing.T) {
	// Of the 1,024 runs that pass 3, one passes 96. That is a fall of 2¹⁰ over five levels.
	var beyond passedMarks
	for distance, runs := range map[float64]int{2.9: 50, 3.1: 1000, 95: 23, 97: 1} {
		for range runs {
			beyond.observe(distance)
		}
	}
	q := beyond.equality(claim.Scenario{}, 2, between(1.7, 1.75).Interval, between(1.98, 2.01).Interval, testAlpha)
	assert.InDelta(t, 2, q.Got.Value, 1e-12)
	assert.EqualValues(t, 1024, q.Cases)
	share := montecarlo.ExactInterval(1, 1024, testAlpha)
	assertInterval(t, math.Log2(1/share.High)/5, math.Log2(1/share.Low)/5, q.Got.Interval)
	assertInterval(t, 1.7-2.01, 1.75-1.98, q.Correction)
	assertMargin(t, 0.1, q)
}

func TestTheSlopesOfTheLawEncloseItsExponent(t *testing.T) {
	// At p = ⅓ and γ = 2 the exponent is 1. The law is known to about 1 %, and has settled by the mark 8.
	law := martingale.Travel{P: 1. / 3, Gamma: 2}.Law()
	for _, enclosure := range []martingale.Interval{limitSlope(law), lawSlope(law, 9, 12)} {
		assert.True(t, enclosure.Contains(1), enclosure)
		assert.Less(t, enclosure.Width(), 0.05)
	}
}

func TestRunsThatFadeLeaveTheirExponentLessCertainThanTheLaws(t *testing.T) {
	law := martingale.Travel{P: 0.45, Gamma: 2}.Law()
	// They can fall short of either mark, and near ½ that is not rare.
	nearLow, nearHigh := law.Tail(3)
	farLow, farHigh := law.Tail(96)
	ofRuns := lawSlope(law, 1, 6)
	assert.Less(t, ofRuns.Low, math.Log2(nearLow/farHigh)/5)
	assert.Greater(t, ofRuns.High, math.Log2(nearHigh/farLow)/5)
}
