package claim_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func sphere(iterations int64) algo.Setup {
	return algo.Setup{
		Problem: problem.Sphere(2),
		X0:      []float64{10, 10},
		Method:  algo.NewMethod(algo.Alg31),
		Models:  model.Controlled{P: 0.6, Good: model.Linear{}, Bad: model.Flip{}},
		Stop:    algo.Stop{Iterations: iterations},
	}
}

func verify(t *testing.T, o claim.Options, check func(*claim.Env) claim.Finding) claim.Finding {
	t.Helper()
	reports, err := claim.Verify(t.Context(), []claim.Claim{{ID: "test", Check: check}}, 1, o)
	require.NoError(t, err)
	return reports[0].Finding
}

// monitor checks a function of k on runs of ten iterations.
func monitor(t *testing.T, runs int, check func(k float64) claim.Check) claim.Finding {
	t.Helper()
	return verify(t, claim.Options{}, func(e *claim.Env) claim.Finding {
		s := e.Scenario("ten", sphere(10))
		s.Flags = []string{"--ten"}
		return e.Monitor(func(claim.Constants) claim.Monitor {
			return claim.MonitorFunc(func(it *algo.Iteration) claim.Check { return check(float64(it.K)) })
		}, runs, s)
	})
}

func TestAMonitorHoldsOnlyOnAHundredCases(t *testing.T) {
	onlyFirst := func(k float64) claim.Check {
		if k > 0 {
			return claim.NotApplicable()
		}
		return claim.That("true", true)
	}
	assert.Equal(t, claim.Inconclusive, monitor(t, 99, onlyFirst).Verdict)
	f := monitor(t, 100, onlyFirst)
	assert.Equal(t, claim.Holds, f.Verdict)
	assert.Equal(t, "no exception", f.Measured)
	assert.Equal(t, [3]int64{100, 100, 1000}, [3]int64{f.Checked, f.Runs, f.Iterations})
	assert.Contains(t, f.Power, "A single exception")

	f = monitor(t, 100, func(float64) claim.Check { return claim.NotApplicable() })
	assert.Equal(t, claim.Inconclusive, f.Verdict)
	assert.Equal(t, "no case", f.Measured)
	assert.Empty(t, f.Rows[0].Verdict)
}

func TestAViolationIsLocatedAtItsFirstIteration(t *testing.T) {
	f := monitor(t, 2, func(k float64) claim.Check { return claim.AtMost("k ≤ 6", k, 6) })
	assert.Equal(t, claim.Violated, f.Verdict)
	assert.Equal(t, "6 violated", f.Measured)
	assert.Equal(t, "expected: k ≤ 6; the sides are 7 and 6", f.Reason)
	assert.Equal(t, claim.Violation{Flags: []string{"--ten"}, Seed: f.Violation.Seed, Iteration: 7, Detail: f.Reason}, *f.Violation)
	bars := f.Figures[0].Series[0]
	assert.InDelta(t, 6, bars.Y[len(bars.Y)-1], 0, "the violations lie right of the bound")
	assert.Greater(t, bars.X[len(bars.X)-1], 1.0)
	assert.Less(t, bars.X[len(bars.X)-2], 1.0)

	one := monitor(t, 1, func(k float64) claim.Check { return claim.That("k is not 3", k != 3) })
	assert.Equal(t, claim.Violated, one.Verdict)
	assert.Equal(t, "expected: k is not 3", one.Reason)
}

func TestThePowerNamesTheClosestCaseOfEachInequality(t *testing.T) {
	f := monitor(t, 10, func(k float64) claim.Check {
		slack := claim.AtMost("slack", k, 1000).And(claim.AtMost("middling", k, 22))
		return claim.AtMost("tight", 9-k, 9.01).And(slack).And(claim.That("true", true))
	})
	assert.Equal(t, "99 % of bound", f.Measured)
	for _, use := range []string{"99 % for “tight”", "40 % for “middling”", "under 1 % for “slack”"} {
		assert.Contains(t, f.Power, use)
	}
	assert.NotContains(t, f.Power, "true")
	assert.InDelta(t, 100, floats.Sum(f.Figures[0].Series[0].Y), 0)
}

func TestAFindingTakesItsWeakestVerdictAndTheFirstReasonForIt(t *testing.T) {
	var f claim.Finding
	for i, v := range []claim.Verdict{claim.Holds, claim.Consistent, claim.FailsAsPredicted, claim.Inconclusive, claim.Violated} {
		f.Add(claim.Row{Scenario: string(v), Predicted: "a", Measured: "b", Verdict: v, Checked: 2})
		f.Add(claim.Row{Scenario: "again", Verdict: v})
		f.Add(claim.Row{Verdict: claim.Holds})
		f.Add(claim.Row{})
		assert.Equal(t, v, f.Verdict)
		if i < 3 {
			assert.Empty(t, f.Reason)
		} else {
			assert.Equal(t, string(v)+": predicted a, measured b", f.Reason)
		}
	}
	assert.EqualValues(t, 10, f.Checked)
}

func TestNothingPassesOnNoCasesOrOnRunsThatFailed(t *testing.T) {
	passes := claim.Finding{Verdict: claim.Consistent, Checked: 1}
	assert.Equal(t, claim.Consistent, verify(t, claim.Options{}, func(*claim.Env) claim.Finding { return passes }).Verdict)
	for _, f := range []claim.Finding{{Verdict: claim.Consistent}, {Checked: 1}} {
		assert.Equal(t, claim.Inconclusive, verify(t, claim.Options{}, func(*claim.Env) claim.Finding { return f }).Verdict)
	}

	broken := sphere(10)
	broken.Models = model.Func(func(*model.Site) model.Model { return model.Model{} })
	for _, fail := range []func(*claim.Env){
		func(e *claim.Env) { e.Summarize(e.Scenario("", broken), 1, montecarlo.Options{}) },
		func(e *claim.Env) {
			assert.False(t, e.Do(func(context.Context) (int64, int64, error) { return 1, 0, errors.New("the model broke") }))
		},
	} {
		f := verify(t, claim.Options{}, func(e *claim.Env) claim.Finding {
			fail(e)
			assert.True(t, e.Do(func(context.Context) (int64, int64, error) { return 2, 5, nil }))
			return passes
		})
		assert.Equal(t, claim.Inconclusive, f.Verdict)
		assert.Contains(t, f.Reason, "the model")
		assert.Equal(t, [2]int64{3, 5}, [2]int64{f.Runs, f.Iterations})
	}
}

func TestTheEnvironmentDividesTheRiskAndScalesTheWork(t *testing.T) {
	seeds := map[uint64]bool{}
	for _, c := range []struct {
		claims, shares int
		options        claim.Options
		alpha          float64
		runs           int
	}{
		{1, 10, claim.Options{}, 0.001 / 10 / 4, 10},
		{5, 2, claim.Options{Seed: 1, Alpha: 0.2, Effort: 0.25}, 0.2 / 5 / 4, 3},
	} {
		c.options.Workers = 1
		var claims []claim.Claim
		for i := range c.claims {
			claims = append(claims, claim.Claim{ID: fmt.Sprint(i), Check: func(e *claim.Env) claim.Finding {
				assert.InDelta(t, c.alpha, e.Alpha(4), 1e-15)
				setup := sphere(1)
				setup.Skip = algo.Jump
				for range 2 {
					batch := e.Batch(e.Scenario("", setup), 10)
					assert.Equal(t, c.runs, batch.Runs)
					assert.Equal(t, algo.NoSkip, batch.Setup.Skip)
					assert.Less(t, batch.Seed, uint64(1)<<48)
					seeds[batch.Seed] = true
				}
				return claim.Finding{}
			}})
		}
		var progress, each int
		c.options.Progress = func() { progress++ }
		c.options.Each = func(claim.Report) { each++ }
		_, err := claim.Verify(t.Context(), claims, c.shares, c.options)
		require.NoError(t, err)
		assert.Equal(t, [2]int{c.claims, c.claims}, [2]int{progress, each})
	}
	assert.Len(t, seeds, 12, "each seed, claim and scenario has a seed of its own")
}

func TestBadOptionsAndSetupsAreErrors(t *testing.T) {
	for _, o := range []claim.Options{{Effort: -1}, {Effort: 1001}, {Alpha: -0.1}, {Alpha: 1}, {Workers: -1}} {
		_, err := claim.Verify(t.Context(), nil, 1, o)
		assert.Error(t, err, o)
	}
	_, err := claim.Verify(t.Context(), nil, 1, claim.Options{Effort: 1000, Alpha: 0.999})
	assert.NoError(t, err)

	invalid := func(e *claim.Env) claim.Finding { return e.Monitor(nil, 1, e.Scenario("", algo.Setup{})) }
	_, err = claim.Verify(t.Context(), []claim.Claim{{ID: "mine", Check: invalid}}, 1, claim.Options{})
	assert.ErrorContains(t, err, "mine: the setup has no problem")
}

func TestAGroupJoinsTheLinesOfItsProseAndKeepsTheMarks(t *testing.T) {
	group := claim.NewGroup("name", "A title", claim.Claim{Statement: "\n\tIf $a < b$,\n\tthen.", Method: "By $c$."})
	c := group.Claims[0]
	assert.Equal(t, []string{"name", "If a < b, then.", "By c."}, []string{c.Group, c.Statement, c.Method})
	assert.Equal(t, claim.Prose{Statement: "If $a < b$, then.", Method: "By $c$."}, c.Marked)
}
