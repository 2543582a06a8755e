package laws

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func TestAPassageIsTheFirstTimeThatTheRadiusStandsAtALevel(t *testing.T) {
	c := walkConstants()
	c.Delta0 = 0.5
	w := newPassages(c, 4)
	// The levels are 2, 8, 32 and 128. Rounding is forgiven, and one step may pass several of them.
	for k, radius := range []float64{2 * (1 - 2e-9), 2 * (1 - 0.5e-9), 1, 2, 32} {
		w.Observe(&algo.Iteration{K: int64(k), NextRadius: wide.Of(radius)})
	}
	assert.False(t, w.Finished())
	for level, want := range map[int]float64{1: 2, 2: 5, 3: 5, 4: 99} {
		assert.Equal(t, want, w.timeTo(level, 99), "level %d", level)
	}
	w.Observe(&algo.Iteration{K: 5, NextRadius: wide.Of(1e6)})
	assert.True(t, w.Finished())
	assert.Equal(t, []int64{2, 5, 5, 6}, w.times)
}

func TestInEachWalkScenarioTheRadiusClimbsWithTheCoin(t *testing.T) {
	var names []string
	for i := range 4 {
		var times []int64
		f := filled(t, tossing("THHTH", 1), 1, func(l *ledger) {
			watchPassages(l, walkScenario(l.e, i, 0.5, 20), 1, 3, func(w *passages) { times = w.times })
		}).finding
		assert.Equal(t, []int64{3, 6, 7}, times)
		assert.Nil(t, f.Violation)
		assert.Len(t, rowsWhere(f, predicts("the share of good models is 0.5")), 1)
		names = append(names, f.Rows[0].Scenario)
	}
	assert.Equal(t, names[0], names[3])
	assert.Len(t, slices.Compact(names[:3]), 3)
}

func TestALawGivesItsQuantilesAndWhatACutTakesOffItsMean(t *testing.T) {
	// T is 1, 2, 3 or 4, with the chances ½, ¼, ⅛ and ⅛.
	law := climbLaw{1, 0.5, 0.25, 0.125, 0}
	assert.Equal(t, 2, law.quantile(0.26))
	assert.Equal(t, 3, law.quantile(0.25))
	assert.Equal(t, 1*0.5+2*0.25+3*0.125+4*0.125, law.mean())
	assert.Equal(t, 1*0.125+2*0.125, law.excess(2))
}

func TestTheMeanClimbTimeIsComparedWithTheExactLawAtEachPAndLevel(t *testing.T) {
	ps := []float64{0.6, 0.9}
	right := rowOf(t, func(l *ledger) { addExactClimbTimes(l, martingale.MeanClimbTime, ps, 1, 4) })
	assert.Equal(t, claim.Consistent, right.Verdict)
	assert.EqualValues(t, 4, right.Checked)
	wrong := rowOf(t, func(l *ledger) { addExactClimbTimes(l, func(float64, int) float64 { return 5 }, ps, 1, 4) })
	assert.Equal(t, "m/(2p − 1) = 5 at p = 0.6, m = 4", wrong.Predicted)
}

func TestTheMeanClimbTimeAllowsForTheHorizon(t *testing.T) {
	// At p = ¾ one level takes 2 iterations on average. Cut at 3, it takes 1 with the chance ¾, and 3 otherwise.
	s := scenarioOf(t, "--p 0.75 --iterations 3")
	q := climbTimeEquality(s, martingale.MeanClimbTime, 1, stats.NewBoundedMean(2, 3), testAlpha)
	assert.Equal(t, 2.0, q.Want)
	assertInterval(t, -0.5, -0.5, q.Correction)
	assertMargin(t, 0.1, q)
}

func TestTheChanceOfAClimbAllowsForTheHorizon(t *testing.T) {
	var reached reaches
	for _, highest := range []int{0, 1, 2, 2, 6} {
		reached.observe(highest)
	}
	// At p = ¼ two levels are ever climbed with the chance 1/9, and within three iterations with 1/16.
	q := reached.equality(scenarioOf(t, "--p 0.25 --iterations 3"), martingale.ClimbProbability, 2, testAlpha)
	assert.InEpsilon(t, 1./9, q.Want, 1e-12)
	assertInterval(t, 1./16-1./9, 1./16-1./9, q.Correction)
	assert.Equal(t, 0.6, q.Got.Value)
	assert.EqualValues(t, 5, q.Cases)
	assertMargin(t, 0.1, q)
}

func TestTheChanceOfAClimbIsJudgedAtLevelsOneAndThreeAndDrawnAtSix(t *testing.T) {
	var reached reaches
	for highest := range 8 {
		reached.observe(highest)
	}
	var plot figure.Figure
	f := filled(t, claim.Options{}, reachTests, func(l *ledger) {
		reached.judge(l, suite.Flags(l.e, "--p 0.25 --iterations 1"), martingale.ClimbProbability, &plot)
	}).finding
	require.Len(t, f.Rows, 2)
	assert.Contains(t, f.Rows[0].Predicted, "(p/q)^1 = 0.3333")
	assert.Contains(t, f.Rows[1].Predicted, "(p/q)^3 = 0.03704")
	// A point is the share, plus the chance 3⁻ᵐ less that of a climb in the one iteration.
	require.Len(t, plot.Series, 2)
	assert.Equal(t, figure.Values{1, 2, 3, 4, 5, 6}, plot.Series[0].X)
	assert.InDeltaSlice(t, []float64{7./8 + 1./3 - 1./4, 6./8 + 1./9}, plot.Series[0].Y[:2], 1e-9)
}

func TestTheChanceOfAClimbIsComparedWithTheExactLawUpToSixLevels(t *testing.T) {
	right := rowOf(t, func(l *ledger) { addExactReach(l, martingale.ClimbProbability) })
	assert.Equal(t, claim.Consistent, right.Verdict)
	for _, level := range []int{1, 6} {
		wrongAtLevel := func(p float64, m int) float64 {
			if m == level {
				return 0
			}
			return martingale.ClimbProbability(p, m)
		}
		assert.Equal(t, claim.Violated, rowOf(t, func(l *ledger) { addExactReach(l, wrongAtLevel) }).Verdict, level)
	}
}

func TestTheHighestLevelOfTheWalkIsFollowedUpToTheLastThatIsDrawn(t *testing.T) {
	var h highestLevel
	for _, walk := range []int64{-1, 5, 3} {
		h.Observe(&algo.Iteration{Walk: walk})
	}
	assert.EqualValues(t, 5, h.level)
	assert.False(t, h.Finished())
	h.Observe(&algo.Iteration{Walk: 6})
	assert.True(t, h.Finished())
}

func TestAFairWalkIsNotTakenForOneThatFalls(t *testing.T) {
	// These runs are long enough to tell a share of ½ from 0.55.
	for tosses, want := range map[string]claim.Verdict{
		strings.Repeat("HT", 100): claim.Inconclusive,
		strings.Repeat("HTT", 67): claim.FailsAsPredicted,
	} {
		f := find(t, tossing(tosses, 0.005), theorem41Fails().Check)
		rows := rowsWhere(f, predicts("W is not a submartingale"))
		require.Len(t, rows, 2)
		assert.Equal(t, want, rows[1].Verdict)
		if want == claim.Inconclusive {
			assert.Equal(t, "its mean step is 0.0000", rows[1].Measured)
		}
	}
}

func TestTheAsymptoteOfTheFairTailIsEnclosedFromAnyLaterTime(t *testing.T) {
	// At k = 16 and m = 2 the law is between ¾ of the asymptote and all of it. At k = 64 that has halved.
	law := fairLaw{levels: 2, survival: []float64{16: 0.375}}
	assertInterval(t, 0.375, 0.5, law.asymptote(16, 16))
	assertInterval(t, 0.1875, 0.25, law.asymptote(64, 16))
}

func TestTheFairTailAllowsForHowFarTheLawIsFromItsAsymptote(t *testing.T) {
	law := fairLaw{levels: 3, survival: martingale.ClimbSurvival(0.5, 3, fairHorizon)}
	q := law.equality(claim.Scenario{}, martingale.FairClimbTail, 4, martingale.Tally{Heads: 3, Tails: 1}, testAlpha)
	assert.InEpsilon(t, 3/math.Sqrt(2*math.Pi), q.Want, 1e-12)
	// Only three heads at the start climb three levels within four iterations.
	assert.True(t, q.Correction.Contains(7./8-q.Want), q.Correction)
	assert.Less(t, q.Correction.Width(), 1e-4)
	assertMargin(t, 0.11, q)
}

func TestARunThatClimbsAtIterationKIsNotSlowerThanK(t *testing.T) {
	// After 61 tails the levels 3 and 6 are reached at 125 and 128, and after 62 at 127 and 130.
	for tails, want := range map[int][]string{61: {"0", "0", "0", "0"}, 62: {"0", "0", "1", "0"}} {
		f := find(t, tossing(strings.Repeat("T", tails)+"H", oneRun), climbTail().Check)
		var shares []string
		for _, row := range rowsWhere(f, isSampled) {
			shares = append(shares, strings.Fields(row.Measured)[0])
		}
		assert.Equal(t, want, shares, tails)
		for _, row := range rowsWhere(f, isExact) {
			assert.Equal(t, claim.Consistent, row.Verdict, row.Scenario)
		}
	}
}
