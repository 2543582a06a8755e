package falsify

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestACountIsSummarizedByItsWorstCaseRoundedDown(t *testing.T) {
	for c, want := range map[count]string{
		{setups: 5, cases: 1, violations: 1}: "fails in 1 of 5 setups",
		{setups: 5}:                          "no case",
		{cases: 1}:                           "no exception",
		{cases: 1, use: 0.00099}:             "under 0.1 % of bound",
		{cases: 1, use: 0.001}:               "0.1 % of bound",
		{cases: 1, use: 0.4329}:              "43.2 % of bound",
		{cases: 1, use: 1 - 0.95e-9}:         "100 % of bound",
		{cases: 1, use: 1 - 1.05e-9}:         "99.9 % of bound",
	} {
		assert.Equal(t, want, c.summary())
	}
}

func runOn(problem string, run int) candidate {
	spec := experiment.Default()
	spec.Problem = problem
	return candidate{spec: spec, run: run}
}

func TestALogbookAddsUpTheValidTrials(t *testing.T) {
	broke := errors.New("it broke")
	var l logbook
	for _, tried := range []trial{
		{candidate: runOn("tail", 1), invalid: broke, cases: 100},
		{candidate: runOn("hill", 2), iterations: 10, work: 1.5, undecided: 3, doubt: "it tied"},
		{candidate: runOn("well", 3), iterations: 20, cases: 1, use: 0.25, failure: broke, unknown: "f_low"},
		{candidate: runOn("hill", 4), cases: 2, use: 0.5, failsWithEstimates: true, undecided: 3, doubt: "it tied"},
		{candidate: runOn("well", 5), work: 2, cases: 4, use: 0.5, failure: broke, failsWithEstimates: true},
		{candidate: runOn("well", 6), violation: claim.That("so", false), unknown: "kappa_lg"},
	} {
		l.add(tried)
		assert.Equal(t, l.total.cases > 0, l.closest != nil)
	}
	want := count{setups: 5, iterations: 30, cases: 7, undecided: 6, violations: 1, use: 0.5}
	assert.Equal(t, want, l.total)
	assert.Equal(t, []string{"hill", "well"}, l.problems)
	assert.Equal(t, count{setups: 3, iterations: 20, cases: 5, violations: 1, use: 0.5}, l.byProblem[1])
	assert.Equal(t, []float64{0, 0.25, 0.5, 0.5, 0}, l.uses)
	assert.InDelta(t, 3.5, l.work, 0)
	assert.Equal(t, []int{4, 3, 4, 2}, []int{l.closest.run, l.failed.run, l.doubted.run, l.unsettled.run})
	assert.Equal(t, "f_low", l.unknown)
}

func TestAClaimHoldsOnlyOnAHundredCasesAndNoDoubt(t *testing.T) {
	for want, last := range map[string]trial{
		"^$":                                    {cases: 100, undecided: 50, unknown: "f_low"},
		"^only 99 steps":                        {cases: 99},
		"^only 1 steps":                         {cases: 1},
		"^in run 7 of --problem hill, it tied$": {cases: 100, doubt: "it tied"},
		"could be decided":                      {undecided: 1},
		"f_low was not always":                  {unknown: "f_low"},
		"^the hypothesis never held$":           {},
		"small, in run 7 of --problem hill;":    {cases: 100, failsWithEstimates: true},
		"^run 7 of --problem hill ended in an error: no$": {cases: 100, failure: errors.New("no")},
	} {
		h := hunt{space: &space{shapes: []shape{{}}}}
		last.candidate = runOn("hill", 7)
		h.log.add(last)
		o, err := h.survived(t.Context())
		require.NoError(t, err)
		assert.Regexp(t, want, o.Reason)
		assert.Equal(t, o.Reason == "", o.Verdict == claim.Holds, want)
		assert.Equal(t, o.Reason == "", o.Rows[0].Verdict == claim.Holds, want)
		assert.Equal(t, last.cases > 0, o.Spec != nil, want)
		assert.Empty(t, o.Figures, "no case used any of a bound")
	}
}

func TestAnOutcomeHasTheCountsAndTheClosestCase(t *testing.T) {
	h := begun(t, failingIf(never), "--problem saddle")
	h.log.add(trial{candidate: runOn("hill", 3), iterations: 500, cases: 99, undecided: 4, use: 0.01})
	h.log.add(trial{candidate: runOn("well", 8), iterations: 100, cases: 1, use: 0.02})
	h.log.add(trial{candidate: runOn("tail", 9)})
	o, err := h.survived(t.Context())
	require.NoError(t, err)
	assert.Equal(t, "mine", o.ID)
	assert.Equal(t, []int64{3, 600, 100, 4}, []int64{o.Runs, o.Iterations, o.Checked, o.Undecided})
	assert.Equal(t, "--problem well", flagsOf(*o.Spec))
	assert.Equal(t, 8, o.Run)
	assert.Len(t, o.Figures, 1)
	assert.Equal(t, []claim.Row{
		{Scenario: "hill", Predicted: "no violation", Measured: "1 % of bound", Checked: 99, Verdict: claim.Holds},
		{Scenario: "well", Predicted: "no violation", Measured: "2 % of bound", Checked: 1, Verdict: claim.Holds},
		{Scenario: "tail", Predicted: "no violation", Measured: "no case"},
	}, o.Rows)

	_, err = h.survived(cancelled(t))
	assert.ErrorIs(t, err, context.Canceled)
}

func TestARefutationSaysHowToReplayIt(t *testing.T) {
	h := begun(t, failingIf(func(_ claim.Constants, it *algo.Iteration) bool { return it.K == 2 }), "--problem monkey")
	h.Seed = 5
	found := counterexample(t, h, "--problem monkey")
	h.log.add(found)
	o, err := h.refuted(t.Context(), found)
	require.NoError(t, err)
	flags := []string{"--problem", "monkey"}
	want := claim.Violation{Flags: flags, Seed: 5, Run: 1000, Iteration: 2, Detail: "expected: so"}
	assert.Equal(t, want, *o.Violation)
	assert.Equal(t, 1000, o.Run)
	assert.Equal(t, &found.spec, o.Spec)
	assert.Equal(t, "One step is enough to refute the claim.", o.Power)
	assert.Equal(t, claim.Violated, o.Rows[0].Verdict)
}
