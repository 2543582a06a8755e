package engine

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestCasesAndBranchesPassOnlyOnEvidence(t *testing.T) {
	var all, more cases
	assert.Empty(t, all.row("", "").Verdict)
	all.expect(true, nil)
	assert.Equal(t, claim.Holds, all.row("", "").Verdict)
	more.expect(false, func() string { return "the cause" })
	all.add(more)
	want := claim.Row{Measured: "1 failed; the first: the cause", Checked: 2, Verdict: claim.Violated}
	assert.Equal(t, want, all.row("", ""))

	met := branches{"a": 10, "b": 5}
	met.add(branches{"b": 4})
	assert.Equal(t, claim.Holds, met.row("a").Verdict)
	assert.Equal(t, claim.Inconclusive, met.row("b", "a").Verdict)
}

func TestOnlyTheFirstFailedCaseIsDescribed(t *testing.T) {
	var all, later cases
	assert.Equal(t, claim.Row{Scenario: "s", Predicted: "p", Measured: "no case"}, all.row("s", "p"))
	all.expect(false, func() string { return "the first" })
	all.expect(false, func() string { return "the second" })
	later.expect(false, func() string { return "the third" })
	all.add(later)
	assert.Equal(t, cases{checked: 3, failed: 3, first: "the first"}, all)
}

func TestTheRowOfBranchesCountsEachOfThem(t *testing.T) {
	assert.Equal(t, "b: 0; a: 12", branches{"a": 12}.row("b", "a").Measured)
}

func TestOnlyAViolationIsSummarizedAsExceptions(t *testing.T) {
	assert.Equal(t, "exceptions", summary(claim.Finding{Verdict: claim.Violated}))
	assert.Equal(t, "no exception", summary(claim.Finding{Verdict: claim.Inconclusive}))
}

// idle is an observer that does nothing.
type idle struct{}

func (idle) Observe(*algo.Iteration) {}

func watchedResults(e *claim.Env, b montecarlo.Batch) (all []algo.Result) {
	watch(e, b, func() idle { return idle{} }, func(_ int, _ idle, r algo.Result) { all = append(all, r) })
	return all
}

// With good models alone, each run steps from 2 to 1, and then to 0 after one step that is too long.
func TestRunsAreCountedAsWorkAndOneThatBreaksDownForbidsAPass(t *testing.T) {
	for name, c := range map[string]struct {
		makeRuns   func(*claim.Env, montecarlo.Batch) []algo.Result
		iterations int64
	}{"bare": {results, 4 * 3}, "watched": {watchedResults, 0}} {
		s := sphereScenario(1, model.Zero{})
		work := func(e *claim.Env) { assert.Len(t, c.makeRuns(e, e.Batch(s, 4)), 4, name) }
		want := claim.Finding{Verdict: claim.Holds, Checked: 1, Runs: 4, Iterations: c.iterations}
		assert.Equal(t, want, within(t, claim.Options{}, work), name)

		s.Setup.Method.Rule = algo.RuleFunc(func(algo.Trial) (bool, wide.Float) { return false, wide.Float{} })
		broken := within(t, claim.Options{}, work)
		assert.Equal(t, claim.Inconclusive, broken.Verdict, name)
		assert.Contains(t, broken.Reason, "ended in an error", name)
	}
}
