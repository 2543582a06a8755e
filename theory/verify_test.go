package theory_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory"
)

func claims(ids ...string) []theory.Claim {
	return slices.DeleteFunc(theory.Claims(), func(c theory.Claim) bool { return !slices.Contains(ids, c.ID) })
}

func verify(t *testing.T, claims []theory.Claim, o theory.Options) []theory.Report {
	t.Helper()
	reports, err := theory.Verify(t.Context(), claims, o)
	require.NoError(t, err)
	return reports
}

func TestEveryClaimPassesWithAFigure(t *testing.T) {
	// These figures set measurements against an exact law.
	laws := []string{"theorem-4.1", "theorem-4.1-fails", "ruin", "climb-time", "travel-mean", "threshold-unequal", "threshold-random"}
	names := map[string]bool{}
	reports := verify(t, theory.Claims(), theory.Options{Seed: 1, Effort: 0.25})
	for _, r := range reports {
		assert.NotContains(t, []theory.Verdict{theory.Violated, theory.Inconclusive}, r.Verdict, "%s: %s", r.ID, r.Reason)
		assert.NotEmpty(t, r.Measured, r.ID)
		assert.NotEmpty(t, r.Power, r.ID)
		assert.NotRegexp(t, `NaN|Inf|%!`, fmt.Sprint(r.Measured, r.Power, r.Rows), r.ID)
		if r.Group != "engine" {
			assert.True(t, r.Monitor != nil || r.Verdict != theory.Holds, "%s is about a law, and cannot hold", r.ID)
			assert.True(t, len(r.Figures) > 0 || r.ID == "tail-bound", "%s has no figure", r.ID) // That one shares tail-rate's.
		}
		for _, f := range r.Figures {
			assertDrawsData(t, f)
			if slices.Contains(laws, f.Name) {
				assertMatchesItsCurves(t, f)
			}
			assert.False(t, names[f.Name], "two figures are called %s", f.Name)
			names[f.Name] = true
		}
	}
	for _, name := range laws {
		assert.True(t, names[name], name)
	}
}

func TestAFindingDependsOnNeitherWorkersNorOtherClaims(t *testing.T) {
	together := verify(t, claims("lemma-3.2", "lemma-4.1", "saddle"), theory.Options{Seed: 2, Effort: 0.1, Workers: 5})
	alone := verify(t, claims("lemma-4.1"), theory.Options{Seed: 2, Effort: 0.1, Workers: 1})
	assert.Equal(t, alone[0].Finding, together[1].Finding)
}

func TestTooSmallASampleIsInconclusive(t *testing.T) {
	for _, r := range verify(t, claims("definition-3.2", "walk-drift", "theorem-4.1", "theorem-4.2", "theorem-4.3", "lemma-4.1", "lemma-4.2",
		"ruin", "climb-time", "travel-tail", "failure-below-half", "conjecture-step-2", "conjecture-step-4", "conjecture-5.1"), theory.Options{Effort: 0.002}) {
		assert.Equal(t, theory.Inconclusive, r.Verdict, r.ID)
	}
}

// A method whose radius behaves but whose iterate never moves must not pass for convergent.
func TestNoConvergenceIsNotConsistent(t *testing.T) {
	frozen := func(s algo.Setup) algo.Setup {
		paper := s.Method.PaperRule()
		s.Method.Rule = algo.RuleFunc(func(t algo.Trial) (bool, wide.Float) {
			_, next := paper.Judge(t)
			return false, next
		})
		return s
	}
	for _, r := range verify(t, claims("theorem-4.2", "theorem-5.1"), theory.Options{Effort: 0.05, Tamper: frozen}) {
		assert.Contains(t, r.Reason, "measured 0 of ", r.ID)
		assert.Equal(t, theory.Inconclusive, r.Verdict, r.ID)
	}
}

type unknown struct{ problem.Smooth }

func sphere() algo.Setup {
	return algo.Setup{
		Problem: problem.Sphere(2), X0: []float64{10, 10}, Method: algo.NewMethod(algo.Alg31),
		Models: model.Controlled{P: 0.6, Good: model.Taylor{}, Bad: model.Flip{}}, Stop: algo.Stop{Iterations: 100},
	}
}

func TestUnknownConstantsAreInconclusive(t *testing.T) {
	s := sphere()
	s.Problem = unknown{problem.Rosenbrock(2)}
	all := claims("assumption-3.2", "assumption-3.3", "definition-3.1", "lemma-3.1", "lemma-3.2", "coupling", "lemma-4.2", "ascent-pairs")
	for i, c := range all {
		all[i].Check = func(e *theory.Env) theory.Finding { return e.Monitor(c.Monitor, 20, e.Scenario("unknown", s)) }
	}
	for _, r := range verify(t, all, theory.Options{}) {
		assert.Equal(t, theory.Inconclusive, r.Verdict, r.ID)
	}
}

func TestChecks(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, c := range []struct {
		small, large      float64
		applies, violated bool
	}{
		{1, 1, true, false}, {1 + 1e-12, 1, true, false}, {1 + 1e-8, 1, true, true}, {0, 0, true, false}, {1e-300, 0, true, true},
		{-2, -1, true, false}, {-1, -2, true, true}, {1, -1, true, true}, {nan, 1, true, true}, {1, nan, true, true},
		{inf, 1, true, true}, {1, inf, false, false}, {1, -inf, true, true},
	} {
		check := theory.AtMost("a ≤ b", c.small, c.large)
		assert.Equal(t, c.applies, check.Applies(), c)
		assert.Equal(t, c.violated, check.Violated(), c)
		assert.Equal(t, c.violated, theory.That("true", true).And(check).And(theory.NotApplicable()).Violated(), c)
	}
}

type stepCount struct{ steps int }

func (c *stepCount) Observe(*algo.Iteration) { c.steps++ }

func TestAClaimOfOnesOwnCanWatchRuns(t *testing.T) {
	steps := 0
	watching := theory.Claim{ID: "watching", Check: func(e *theory.Env) theory.Finding {
		observer := func(theory.Constants) *stepCount { return &stepCount{} }
		theory.Watch(e, e.Scenario("sphere", sphere()), 3, observer, func(_ int, c *stepCount, _ algo.Result) {
			steps += c.steps
		})
		return theory.Finding{}
	}}
	report := verify(t, []theory.Claim{watching}, theory.Options{})[0]
	assert.EqualValues(t, 3, report.Runs)
	assert.EqualValues(t, steps, report.Iterations)
}

func TestThresholdFormulas(t *testing.T) {
	s := sphere()
	for want, m := range map[float64]model.Controlled{
		0.5: {Bad: model.Flip{}}, 1. / 3: {Bad: model.Zero{}, Coin: model.Bursty{}}, 0.05994: {Bad: model.Random{}},
	} {
		s.Models = m
		got, known := theory.Threshold(s)
		assert.True(t, known)
		assert.InDelta(t, want, got, 1e-4)
	}
	s.Models = model.Controlled{Bad: model.Stale{}}
	_, known := theory.Threshold(s)
	assert.False(t, known)
}

func ExampleVerify() {
	// A claim of one's own, and a false one: a bad model is rejected.
	rejected := func(theory.Constants) theory.Monitor {
		return theory.MonitorFunc(func(it *algo.Iteration) theory.Check {
			if it.Coin == model.Heads {
				return theory.NotApplicable()
			}
			return theory.That("a bad model is rejected", !it.Accepted)
		})
	}
	setup := sphere()
	setup.Models = model.Controlled{P: 0.6, Good: model.Linear{}, Bad: model.Random{}}
	own := theory.Claim{ID: "bad-is-rejected", Check: func(e *theory.Env) theory.Finding {
		return e.Monitor(rejected, 100, e.Scenario("random directions", setup))
	}}
	reports, err := theory.Verify(context.Background(), append(claims("lemma-3.2"), own), theory.Options{Seed: 1})
	if err != nil {
		panic(err)
	}
	for _, r := range reports {
		fmt.Println(r.ID, r.Verdict)
	}
	// Output:
	// lemma-3.2 holds
	// bad-is-rejected violated
}
