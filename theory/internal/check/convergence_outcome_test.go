package check

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestRunsMustArriveFromOutsideAllOfThemOrMostNearTheThreshold(t *testing.T) {
	judge := func(p float64, o outcome) claim.Verdict {
		o.window = window{steps: 10, risk: 0.03}
		setup := algo.Setup{Problem: problem.Sphere(1), X0: []float64{1}, Method: algo.NewMethod(algo.Alg31)}
		setup.Models = model.Controlled{P: p, Good: model.Linear{}, Bad: model.Zero{}}
		return o.row(claim.Scenario{Setup: setup}, 1e-6).Verdict
	}
	all, nearlyAll := martingale.Tally{Heads: 100}, martingale.Tally{Heads: 99, Tails: 1}
	assert.Equal(t, claim.Consistent, judge(0.6, outcome{arrived: all}))
	assert.Equal(t, claim.Inconclusive, judge(0.599, outcome{arrived: nearlyAll}))
	assert.Equal(t, claim.Inconclusive, judge(0.6, outcome{arrived: all, startsInside: true}))
	assert.Equal(t, claim.Consistent, judge(0.59, outcome{arrived: martingale.Tally{Heads: 70, Tails: 30}}))
	assert.Equal(t, claim.Inconclusive, judge(0.59, outcome{arrived: martingale.Tally{Heads: 63, Tails: 37}}))
	assert.Equal(t, claim.Violated, judge(0.6, outcome{arrived: all, brokenSwing: "too fast"}))
	tooMany, fewEnough := martingale.Tally{Heads: 9550, Tails: 450}, martingale.Tally{Heads: 9650, Tails: 350}
	assert.Equal(t, claim.Violated, judge(0.6, outcome{arrived: all, trials: tooMany}))
	assert.Equal(t, claim.Consistent, judge(0.6, outcome{arrived: all, trials: fewEnough}))
	assert.Equal(t, "99.9 % got there", (&outcome{arrived: martingale.Tally{Heads: 9999, Tails: 1}}).shareArrived())
}

func TestTheClimbsPassOnlyWithThePowerToFindTwiceTheRisk(t *testing.T) {
	for trials, want := range map[int64]claim.Verdict{2500: claim.Inconclusive, 4000: claim.Consistent} {
		o := outcome{window: window{risk: 0.03}, trials: martingale.Tally{Heads: trials}}
		assert.Equal(t, want, o.climbRow("", 1e-6, true).Verdict, trials)
		assert.Equal(t, claim.Consistent, o.climbRow("", 1e-6, false).Verdict)
	}
}

// The rate of failure cannot pass 1, so a small excess over a risk near 1 is no sign of power.
func TestClimbsThatNearlyAlwaysFailStillNeedTrialsToPass(t *testing.T) {
	for _, c := range []struct {
		risk   float64
		trials martingale.Tally
		want   claim.Verdict
	}{
		{risk: 0.98, want: claim.Inconclusive},
		{risk: 0.98, trials: martingale.Tally{Heads: 40, Tails: 1960}, want: claim.Consistent},
		{risk: 1, trials: martingale.Tally{Tails: 2000}, want: claim.Inconclusive},
	} {
		o := outcome{window: window{risk: c.risk}, trials: c.trials}
		assert.Equal(t, c.want, o.climbRow("", 1e-6, true).Verdict, c)
	}
}

func TestARowSaysWhatWentWrong(t *testing.T) {
	o := outcome{
		window:  window{risk: 0.025},
		trials:  martingale.Tally{Heads: 6, Tails: 1},
		arrived: martingale.Tally{Heads: 3},
		target:  0.5,
		ends:    map[algo.Status]int{algo.Converged: 3},
	}
	s := claim.Scenario{Setup: line(1, 1, 0)}
	assert.Equal(t, "the measure falls to 0.5, and at most 0.025 of the climbs fail", o.row(s, 0.01).Predicted)
	assert.Equal(t, "3 of 3 runs got the measure down to 0.5; 1 of 7 climbs failed", o.row(s, 0.01).Measured)

	o.arrived.Tails = 1
	o.ends[algo.Censored] = 1
	o.brokenSwing = "too fast"
	assert.Contains(t, o.row(s, 0.01).Predicted, "each swing of the measure is slow")
	assert.Equal(t, "3 of 4 runs got the measure down to 0.5 (in the end 1 censored, 3 converged); "+
		"1 of 7 climbs failed; too fast", o.row(s, 0.01).Measured)

	o.startsInside = true
	assert.Contains(t, o.row(s, 0.01).Measured, "that small at x₀ already")
}

func TestTheCriticalPIsExactlyAHalfForReciprocalFactors(t *testing.T) {
	for grow := 1.1; grow < 4; grow += 0.1 {
		assert.Equal(t, 0.5, CriticalP(walker(0, grow, 1/grow)), grow)
	}
	assert.InDelta(t, 1./3, CriticalP(walker(0, 4, 0.5)), 1e-15, "one step up makes up for two down")
	assert.InDelta(t, 2./3, CriticalP(walker(0, 2, 0.25)), 1e-15, "two steps up make up for one down")
}
