package check

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// failedClimbs returns a change of the runs under which three trials fail at p = 0.8, and the p-value of a number
// of trials that all fail.
func failedClimbs() (frozen rigged.Tamper, pValue func(trials int64) float64) {
	w := windowFor(walker(0.8, 2, 0.5))
	frozen = rigged.All(rigged.Rule(false, 1), rigged.Horizon(3*w.steps))
	return frozen, func(trials int64) float64 { return martingale.Tally{Tails: trials}.Below(1 - w.risk).PValue() }
}

// Each of two series has a test for each of two setups, and one for their trials together.
func TestTheSetupsAndSeriesOfAConvergenceShareTheFalseAlarmRate(t *testing.T) {
	l := Convergence{
		Common: "--delta0 1e-9",
		Setups: []string{"--dim 1", "--dim 2"},
		Series: []Series{{P: 0.8, Runs: 1}, {P: 0.9, Runs: 1}},
	}
	frozen, pValue := failedClimbs()
	for row, trials := range []int64{3, 3, 6} {
		rigged.AssertViolatedFrom(t, 6*pValue(trials), func(alpha float64) claim.Verdict {
			return rigged.Finding(t, claim.Options{Alpha: alpha, Tamper: frozen}, l.Check).Rows[row].Verdict
		})
	}
}

// With no trial, only a rate of failure of 1 is excluded. Far below ½ a climb fails with probability 1 − p/q.
func TestOnlyALiminfNeedsPowerInItsClimbs(t *testing.T) {
	l := Convergence{
		Common: "--dim 1 --x0 1 --iterations 1",
		Setups: []string{""},
		Series: []Series{{P: 0.25, Runs: 1}, {P: 0.02, Runs: 3}},
	}
	o := claim.Options{Tamper: rigged.Coin(func(run int, _ int64) bool { return run == 0 })}
	f := rigged.Finding(t, o, l.Check)
	assert.Equal(t, claim.Inconclusive, f.Rows[1].Verdict)
	assert.Equal(t, "50 % got there", f.Measured)
	assert.Contains(t, f.Power, "1.5 times as often")

	l.Lim = true
	l.Series = l.Series[1:]
	f = rigged.Finding(t, o, l.Check)
	assert.Equal(t, claim.Consistent, f.Rows[1].Verdict)
	assert.Contains(t, f.Power, "1.0 times as often")
}

func TestALimPassesOnlyOnAHundredSwings(t *testing.T) {
	for swings, want := range map[int]claim.Verdict{99: claim.Inconclusive, 100: claim.Consistent} {
		l := Convergence{
			Lim:    true,
			Common: "--dim 1 --x0 4.5 --delta0 3.5 --tol 3",
			Setups: []string{"--iterations 100", fmt.Sprint("--iterations ", 2*swings-100)},
			Series: []Series{{P: 0.8, Runs: 1}},
		}
		f := rigged.Finding(t, claim.Options{Tamper: bouncing}, l.Check)
		assert.Equal(t, want, f.Verdict)
		assert.Contains(t, f.Power, fmt.Sprintf("One exception among %d swings", swings))
	}
}

// onSetup makes one run of the flags as they are, and one from a deep radius.
func onSetup(t *testing.T, l Convergence, flags string, o claim.Options) claim.Finding {
	t.Helper()
	o.Effort = rigged.OneRun
	return rigged.Finding(t, o, func(e *claim.Env) claim.Finding { return l.OnSetup(e, suite.Flags(e, flags)) })
}

func TestAUsersRunsMustReachTheirToleranceOrAHundredthOfTheFirstMeasure(t *testing.T) {
	o := claim.Options{Tamper: rigged.Always(model.Heads)}
	for tol, target := range map[string]string{"0.07": "0.08", "0.09": "0.09"} {
		f := onSetup(t, Convergence{}, "--dim 1 --x0 8 --tol "+tol, o)
		assert.Contains(t, f.Rows[0].Predicted, "falls to "+target+",")
		assert.Equal(t, claim.Consistent, f.Rows[0].Verdict)
		assert.Equal(t, "100 % got there", f.Measured)
		assert.Equal(t, "0 of 24 did, and it takes more climbs to show a rate that is too high", f.Rows[1].Measured,
			"the deep run climbs 24 levels")
		assert.Equal(t, claim.Inconclusive, f.Verdict, "those are too few trials")
	}
}

// A radius that needs 25 iterations for each level is nearer to level 24 than to level 23 after 588 of them.
func TestADeepRunEndsHalfALevelBelowItsTop(t *testing.T) {
	slow := rigged.Rule(false, math.Exp2(1./25))
	f := onSetup(t, Convergence{}, "--x0 0.01,0 --iterations 0", claim.Options{Tamper: slow})
	assert.EqualValues(t, 588, f.Iterations)
}

func TestAUsersRunsAndTheDeepOnesShareTheFalseAlarmRate(t *testing.T) {
	frozen, pValue := failedClimbs()
	rigged.AssertViolatedFrom(t, 2*pValue(3), func(alpha float64) claim.Verdict {
		return onSetup(t, Convergence{}, "--p 0.8", claim.Options{Alpha: alpha, Tamper: frozen}).Verdict
	})
}

func TestAConvergenceCannotPassIfTheRadiusBIsUnknown(t *testing.T) {
	f := onSetup(t, Convergence{}, "--model subspace --subspace-dim 1 --iterations 5", claim.Options{})
	require.Len(t, f.Rows, 2)
	assert.Equal(t, claim.Inconclusive, f.Rows[1].Verdict)
	assert.Equal(t, "No climb could be tested.", f.Power)
}

func TestTheDashedLinesOfConvergenceHaveTheirLaws(t *testing.T) {
	rigged.Env(t, claim.Options{Effort: rigged.OneRun, Tamper: rigged.Always(model.Heads)}, func(e *claim.Env) {
		fair := SurvivalFigure(e, "--iterations 10", "‖∇f‖").Series[3]
		assert.InDelta(t, 0.0796, fair.Y[0], 3e-4, "a fair walk stays at or below 0 for 100 steps with this chance")

		plot := LimFigure(e, "", "--iterations 200", "‖∇f‖", 4)
		tail, worst := plot.Series[0], plot.Series[2]
		assert.Equal(t, figure.Values{1, 100}, worst.X)
		assert.InDeltaSlice(t, []float64{tail.High[0], tail.High[0] - 0.5}, []float64(worst.Y), 1e-12)
	})
}
