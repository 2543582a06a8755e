package paper_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// rig checks a claim on runs of the given length, with the given changes.
func rig(t *testing.T, id string, o claim.Options, horizon int64, changes ...rigged.Tamper) claim.Finding {
	t.Helper()
	o.Tamper = rigged.All(append(changes, rigged.Horizon(horizon))...)
	return rigged.Finding(t, o, byID(t, id).Check)
}

var (
	allHeads = rigged.Always(model.Heads)
	allTails = rigged.Always(model.Tails)
	oneRun   = claim.Options{Effort: rigged.OneRun}
)

// Each of the nine scenarios may be tested on both sides. Row 0 has the independent coin at p = ½.
func TestTheDriftOfTheWalkIsTestedOnBothSidesAtAShareOfTheFalseAlarmRate(t *testing.T) {
	firstRow := func(coin rigged.Tamper) func(float64) claim.Verdict {
		return func(alpha float64) claim.Verdict {
			return rig(t, "walk-drift", claim.Options{Alpha: alpha, Effort: rigged.OneRun}, 20, coin).Rows[0].Verdict
		}
	}
	rigged.AssertViolatedFrom(t, 18*martingale.CoinTest{{Tails: 20}, {}}.Below(0.5).PValue(), firstRow(allTails))
	rigged.AssertViolatedFrom(t, 18*martingale.Tally{Heads: 20}.Above(0.5).PValue(), firstRow(allHeads))
}

func TestOnlyADependentCoinMayDriftFasterThanItsP(t *testing.T) {
	f := rig(t, "walk-drift", claim.Options{Alpha: 0.009, Effort: rigged.OneRun}, 40, allHeads)
	independent, bursty := f.Rows[1], f.Rows[4]
	assert.Equal(t, "drift = 0.2", independent.Predicted)
	assert.Equal(t, claim.Violated, independent.Verdict)
	assert.Equal(t, "drift ≥ 0.2", bursty.Predicted)
	assert.Equal(t, claim.Inconclusive, bursty.Verdict, "40 steps have no power")
	leastP := martingale.Tally{Heads: 40}.Interval(0.001).Low
	assert.Equal(t, fmt.Sprintf("1 [%.3g, 1]", 2*leastP-1), bursty.Measured)
}

func TestOneStepWithoutATossRefutesTheWalk(t *testing.T) {
	noCoin := func(s algo.Setup) algo.Setup {
		s.Models = model.Linear{}
		return s
	}
	assert.Equal(t, claim.Violated, rig(t, "walk-drift", oneRun, 1, noCoin).Verdict)
}

// A deficit is hardest to find at p = ½, and it counts twice in the drift.
func TestThePowerOverTheDriftIsThatOfTheWeakestScenario(t *testing.T) {
	f := rig(t, "walk-drift", claim.Options{Alpha: 0.18, Effort: rigged.OneRun}, 5000, allTails)
	assert.Contains(t, f.Power, fmt.Sprintf(" %.2g too low", 2*stats.SmallestShortfall(5000, 0.5, 0.01)))
}

// reaching takes the walk to level 12 in so many of every ten runs, and to level 11 in the others.
func reaching(tenths int) rigged.Tamper {
	return rigged.Coin(func(run int, k int64) bool { return k < 11 || run%10 < tenths })
}

func TestOnlyADependentCoinMayReachTheTopLevelMoreOftenThanTheWalk(t *testing.T) {
	f := rig(t, "theorem-4.1", claim.Options{Effort: rigged.EffortFor(40, 1600)}, 12, reaching(10))
	assert.Equal(t, claim.Violated, f.Rows[0].Verdict)
	assert.Equal(t, claim.Consistent, f.Rows[2].Verdict)
}

// A fair walk reaches level 12 within 1,000 steps with probability 0.7045. At a quarter of the effort, a pass
// needs that to within a fifth. The six scenarios share the false-alarm rate.
func TestTheShareThatReachesTheTopLevelMustBeMeasuredToATenth(t *testing.T) {
	rigged.AssertPassesWithin(t, 0.7045/5,
		func(alpha float64) float64 { return montecarlo.ExactInterval(280, 400, alpha).Width() },
		func(alpha float64) claim.Verdict {
			return rig(t, "theorem-4.1", claim.Options{Alpha: 6 * alpha, Effort: 0.25}, 12, reaching(7)).Rows[0].Verdict
		})
}

// At the start of Rosenbrock's function Z is nearly 1, so twelve tails win the bet. Three runs all win it with
// probability at most 0.2³, and each of the four scenarios has two tests.
func TestTheBadSumMayLeadInAFifthOfTheRuns(t *testing.T) {
	rigged.AssertViolatedFrom(t, 8*0.008, func(alpha float64) claim.Verdict {
		o := claim.Options{Alpha: alpha, Effort: rigged.EffortFor(3, 1400)}
		return rig(t, "lemma-4.1", o, 12, allTails).Rows[0].Verdict
	})
}

func TestTheLeadOfTheBadSumPassesOnlyWithThePowerToFindTwiceItsRisk(t *testing.T) {
	needed := 100
	for !stats.Detects(int64(needed), 0.8, 0.2, 0.001) {
		needed++
	}
	for runs, want := range map[int]claim.Verdict{needed: claim.Consistent, needed - 1: claim.Inconclusive} {
		o := claim.Options{Alpha: 0.008, Effort: rigged.EffortFor(runs, 1400)}
		assert.Equal(t, want, rig(t, "lemma-4.1", o, 1, allHeads).Rows[0].Verdict, runs)
	}
}

// Each run has one toss, and all have the same weight.
func TestTheGoodShareOfASumIsTakenOverAllRuns(t *testing.T) {
	oneInFour := rigged.Coin(func(run int, _ int64) bool { return run%4 == 0 })
	for id, standardRuns := range map[string]int{"lemma-4.1": 1400, "lemma-4.2": 3200} {
		f := rig(t, id, claim.Options{Effort: rigged.EffortFor(8, standardRuns)}, 1, oneInFour)
		last := f.Rows[len(f.Rows)-1]
		assert.Contains(t, last.Predicted, "the good iterations' share", id)
		assert.Regexp(t, `^0\.25 \[`, last.Measured, id)
	}
}

// At the saddle ∇f = 0 and τ = 1.
func TestEachLimitTheoremFollowsItsOwnMeasureAndOnlyALimCountsSwings(t *testing.T) {
	for _, c := range []struct {
		id            string
		algorithm     algo.Algorithm
		lim, gradient bool
	}{
		{id: "theorem-4.2", algorithm: algo.Alg31, gradient: true},
		{id: "theorem-4.3", algorithm: algo.Alg31, gradient: true, lim: true},
		{id: "theorem-5.1", algorithm: algo.Alg51},
		{id: "gradient-5.1", algorithm: algo.Alg51, gradient: true, lim: true},
	} {
		// The first built-in scenario is the sphere or the saddle, and both are stationary at the origin.
		builtIn := rig(t, c.id, oneRun, 1, rigged.Start(), rigged.Rule(false, 1))
		assert.Equal(t, c.gradient, strings.HasPrefix(builtIn.Rows[0].Measured, "1 of 1 runs"), c.id)
		assert.Equal(t, c.lim, strings.Contains(builtIn.Power, "swings"), c.id)

		o := claim.Options{Effort: rigged.OneRun, Tamper: rigged.All(rigged.Start(), rigged.Horizon(0))}
		own := rigged.Finding(t, o, func(e *claim.Env) claim.Finding {
			return byID(t, c.id).OnSetup(e, suite.Flags(e, "--problem saddle --algorithm", string(c.algorithm)))
		})
		assert.Equal(t, c.gradient, own.Measured == "100 % got there", c.id)
		assert.Equal(t, c.lim, strings.Contains(own.Power, "swings"), c.id)
	}
}
