package engine

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func TestAJumpMustLandByItsHeadsAndStayWhereNoStepMatters(t *testing.T) {
	s := sphereScenario(0.5, model.Zero{}).Setup
	exceptions := func(change func(*claim.Constants, *algo.Iteration)) int64 {
		c := claim.ConstantsOf(s)
		// Half an ulp of 3 is 2⁻⁵², and the last of these 20 iterations could have a radius of 0.99 times that.
		at := problem.NewPoint(s.Problem, []float64{3})
		it := &algo.Iteration{
			Skipped: 20, Walk: 4, At: at, Next: at, Radius: wide.Of(0.99 * 0x1p-71), NextRadius: wide.Of(0.99 * 0x1p-67),
		}
		change(&c, it)
		w := jumpWatcher{c: &c}
		w.Observe(it)
		assert.Equal(t, []binomialDraw{{tosses: 20, heads: 12}}, w.draws)
		return w.landings.failed
	}
	assert.Zero(t, exceptions(func(*claim.Constants, *algo.Iteration) {}))
	for i, change := range []func(*claim.Constants, *algo.Iteration){
		func(_ *claim.Constants, it *algo.Iteration) { it.NextRadius = it.NextRadius.Scale(1.000001) },
		func(_ *claim.Constants, it *algo.Iteration) { it.Walk++ },
		func(_ *claim.Constants, it *algo.Iteration) { it.K++ },
		func(_ *claim.Constants, it *algo.Iteration) { it.Next = problem.NewPoint(s.Problem, []float64{2}) },
		func(c *claim.Constants, _ *algo.Iteration) { c.DeltaMax = 0.98 * 0x1p-51 },
		func(_ *claim.Constants, it *algo.Iteration) {
			it.Radius = it.Radius.Scale(1.02)
			it.NextRadius = it.NextRadius.Scale(1.02)
		},
	} {
		assert.EqualValues(t, 1, exceptions(change), i)
	}
}

// The logarithm of the radius may be off by 10⁻⁹, and by a relative 10⁻¹³ besides.
func TestALandingIsForgivenOnlyTheRoundingOfItsLogarithm(t *testing.T) {
	s := sphereScenario(0.5, model.Zero{}).Setup
	c := claim.ConstantsOf(s)
	at := problem.NewPoint(s.Problem, s.X0)
	for _, jump := range []struct {
		depth, miss  float64
		gain, failed int64
	}{
		{depth: 100, miss: 0.98e-9},
		{depth: 100, miss: 1.03e-9, failed: 1},
		{depth: 1e6, miss: 0.98e-7},
		{depth: 1e6, miss: 1.03e-7, failed: 1},
		{depth: 100, gain: 20},
		{depth: 100, gain: -20},
		{depth: 100, gain: 22, failed: 1}, // Twenty tosses cannot move the walk so far.
		{depth: 100, gain: -22, failed: 1},
	} {
		radius := wide.Exp(-jump.depth)
		next := radius.Scale(math.Exp2(float64(jump.gain)) * (1 + jump.miss))
		w := jumpWatcher{c: &c}
		w.Observe(&algo.Iteration{Skipped: 20, Walk: jump.gain, At: at, Next: at, Radius: radius, NextRadius: next})
		assert.Equal(t, jump.failed, w.landings.failed, "%+v", jump)
	}
}

func TestAJumpIsMeasuredFromTheIterationBeforeIt(t *testing.T) {
	s := sphereScenario(0.5, model.Zero{}).Setup
	c := claim.ConstantsOf(s)
	at, from, to := problem.NewPoint(s.Problem, s.X0), wide.Of(4e-50), wide.Of(1e-50)
	w := jumpWatcher{c: &c}
	w.Observe(&algo.Iteration{Walk: -1})
	w.Observe(&algo.Iteration{K: 1, Skipped: 20, Walk: -3, At: at, Next: at, Radius: from, NextRadius: to})
	w.Observe(&algo.Iteration{K: 21, Walk: -2})
	assert.Equal(t, []binomialDraw{{tosses: 20, heads: 9}}, w.draws)
	assert.Equal(t, cases{checked: 2}, w.landings)
}

func TestARunIsGivenUpAfterFiveThousandSingleIterations(t *testing.T) {
	var w jumpWatcher
	for k := range int64(5000) {
		w.Observe(&algo.Iteration{K: k})
	}
	assert.False(t, w.Finished())
	w.Observe(&algo.Iteration{K: 5000})
	assert.True(t, w.Finished())
}

// The numbers just inside ±1 are 2⁻⁵³ away, and those outside twice as far.
func TestAStepCanMoveAPointIfItDoesInEitherDirection(t *testing.T) {
	for _, x := range []float64{1, -1} {
		assert.True(t, canMove([]float64{8, x}, wide.Of(1.01*0x1p-54)))
		assert.False(t, canMove([]float64{8, x}, wide.Of(0.99*0x1p-54)))
	}
}

func TestRunsAreMadeAgainWithTheGivenWayOfSkipping(t *testing.T) {
	s := sphereScenario(0.5, model.Zero{})
	s.Setup.Method.Delta0 = 1e-100
	f := within(t, claim.Options{}, func(e *claim.Env) {
		batch := e.Batch(s, 20)
		single := results(e, batch)
		assert.Equal(t, cases{checked: 20}, sameRuns(e, batch, algo.NoSkip, single))
		assert.EqualValues(t, 1, sameRuns(e, batch, algo.NoSkip, single[:19]).failed)
		assert.Positive(t, sameRuns(e, batch, algo.Jump, single).failed, "a jump tosses other coins")
	})
	assert.EqualValues(t, 4*20, f.Runs)
	assert.EqualValues(t, 20*100, f.Iterations, "only the first batch counts its iterations")
}

func TestJumpsWithAnotherChanceAreViolated(t *testing.T) {
	assert.Equal(t, claim.Violated, findingOf(t, tampering(0.001, withChance(0.2)), checkJumps).Verdict)
}

// No run jumps under a rule of one's own, even if it is the paper's.
func TestRunsThatNeverJumpSayNothingOfJumps(t *testing.T) {
	ownRule := func(s *algo.Setup) { s.Method.Rule = s.Method.PaperRule() }
	f := findingOf(t, tampering(0.001, ownRule), checkJumps)
	assert.Equal(t, claim.Inconclusive, f.Verdict)
	assert.Equal(t, "0 of 8 agree", f.Measured)
}

// The six scenarios with short jumps make an eighth of their runs a third time, rounded up.
func TestAnEighthOfTheRunsWithShortJumpsIsFilledIn(t *testing.T) {
	for runs, filled := range map[int64]int64{8: 1, 9: 2} {
		f := findingOf(t, tampering((float64(runs)-0.001)/800, briefly), checkJumps)
		assert.Equal(t, 8*2*runs+6*filled, f.Runs)
	}
}

// briefly makes each run a short and deep one.
func briefly(s *algo.Setup) {
	s.Method.Delta0 = 1e-200
	s.Stop = algo.Stop{Iterations: 100}
}

func TestTheLandingsOfEachScenarioAreJudged(t *testing.T) {
	for factor, want := range map[float64]claim.Verdict{1: claim.Holds, 1.01: claim.Violated} {
		f := findingOf(t, tampering(0.001, func(s *algo.Setup) {
			briefly(s)
			s.Method.Shrink /= factor
		}), checkJumps)
		require.Len(t, f.Rows, 8*5)
		for rows := range slices.Chunk(f.Rows, 5) {
			assert.Equal(t, want, rows[0].Verdict, rows[0])
		}
	}
}

// These runs climb by jumps, and then go on step by step.
func TestAScenarioWhoseRunsWereCutShortDecidesNothing(t *testing.T) {
	f := findingOf(t, tampering(0.001, func(s *algo.Setup) {
		*s = sphereScenario(0.9, model.Zero{}).Setup
		s.Method.Delta0 = 1e-100
		s.Stop = algo.Stop{Iterations: 6000, PastFloor: true}
		s.Problem = problem.Hill(1)
	}), checkJumps)
	assert.Equal(t, "0 of 8 agree", f.Measured)
}

// There are eight scenarios with four tests each. The first scenario of any check has the same seed.
func TestTheTestsOfTheDrawsShareTheFalseAlarmRate(t *testing.T) {
	o := tampering(0.01, briefly)
	o.Alpha = 0.032
	found := findingOf(t, o, checkJumps)
	within(t, o, func(e *claim.Env) {
		s := suite.Flags(e, "--p 0.47")
		c, batch, draws := claim.ConstantsOf(s.Setup), e.Batch(s, 800), newBinomialDraws(0.47)
		batch.Setup.Skip = algo.Jump
		watch(e, batch, func() *jumpWatcher { return &jumpWatcher{c: &c} }, func(_ int, w *jumpWatcher, _ algo.Result) {
			for _, draw := range w.draws {
				draws.observe(draw)
			}
		})
		assert.InEpsilon(t, draws.rows(e, "", 0.001)[0].Resolution, found.Rows[1].Resolution, 1e-9)
	})
}
