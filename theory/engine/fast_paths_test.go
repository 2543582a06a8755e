package engine

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestEachIterationIsCountedUnderTheBranchesThatItTook(t *testing.T) {
	c := claim.Constants{Method: algo.NewMethod(algo.Alg31)} // γ is 2, η₁ is 0.1 and δ_max is 16.
	for name, step := range map[string]struct {
		tails, rejected, short bool
		rho, radius, next      float64
		want                   branches
	}{
		"good, rejected": {rejected: true, short: true, radius: 1, next: 0.5, want: branches{goodRejected: 1}},
		"bad, rejected":  {tails: true, rejected: true, radius: 1.01e-40, want: branches{}},
		"deep":           {tails: true, rejected: true, radius: 0.99e-40, want: branches{veryDeep: 1}},
		"no ratio":       {tails: true, rejected: true, rho: math.NaN(), radius: 1, want: branches{noStep: 1}},
		"bad, accepted":  {tails: true, rho: 1, radius: 1, next: 2, want: branches{badAccepted: 1, grown: 1}},
		"short":          {short: true, rho: 1, radius: 1, next: 0.5, want: branches{interior: 1, shrunk: 1}},
		"up to the cap":  {rho: 1, radius: 8, next: 16, want: branches{}},
		"past the cap":   {rho: 1, radius: 9, next: 16, want: branches{capped: 1}},
		"at the cap":     {rho: 1, radius: 16, next: 16, want: branches{capped: 1}},
		"below η₁":       {rho: 0.099, radius: 9, next: 9, want: branches{keptByRho: 1}},
		"at η₁":          {rho: 0.1, radius: 9, next: 9, want: branches{keptByTest: 1}},
		"poor, shrunk":   {rho: 0.099, radius: 1, next: 0.5, want: branches{shrunk: 1}},
	} {
		it := &algo.Iteration{
			Coin:       model.Heads,
			Accepted:   !step.rejected,
			Rho:        step.rho,
			Radius:     wide.Of(step.radius),
			NextRadius: wide.Of(step.next),
			Step:       subproblem.Step{Length: wide.Of(step.radius)},
		}
		if step.tails {
			it.Coin = model.Tails
		}
		if step.short {
			it.Step.Length = it.Radius.Scale(0.99)
		}
		counter := branchCounter{c: &c, met: branches{}}
		counter.Observe(it)
		assert.Equal(t, step.want, counter.met, name)
	}
}

func TestNegativeCurvatureCountsOnlyInTheSecondOrderMethod(t *testing.T) {
	count := func(a algo.Algorithm, curvature float64) int64 {
		counter := branchCounter{c: &claim.Constants{Method: algo.NewMethod(a)}, met: branches{}}
		counter.Observe(&algo.Iteration{Accepted: true, Model: model.Model{H: []float64{curvature}}})
		return counter.met[curved]
	}
	assert.EqualValues(t, 1, count(algo.Alg51, -1e-9))
	assert.Zero(t, count(algo.Alg51, 0))
	assert.Zero(t, count(algo.Alg31, -1))
}

// Each of the three runs is compared twice, and the summary is asked once for their common status.
func TestRunsThatDifferFromTheWatchedOnesAreFound(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*algo.Setup)
		failed int64
	}{
		"the same":       {func(*algo.Setup) {}, 0},
		"another path":   {func(s *algo.Setup) { s.Method.Delta0 = 0.75 }, 6},
		"another status": {func(s *algo.Setup) { s.Stop.Iterations = 1 }, 7},
	} {
		within(t, tampering(0.05, c.change), func(e *claim.Env) {
			met := branches{}
			all := compareWithWatched(e, sphereScenario(1, model.Zero{}), met)
			assert.EqualValues(t, 7, all.checked, name)
			assert.Equal(t, c.failed, all.failed, name)
			assert.Equal(t, branches{grown: 6, goodRejected: 3, string(algo.Converged): 3}, met, name)
		})
	}
}

func TestARunWithoutAWatchedTwinIsAnException(t *testing.T) {
	s := sphereScenario(1, model.Zero{})
	s.Setup.Stop.Iterations = -1
	within(t, tampering(0.01, func(s *algo.Setup) { s.Stop.Iterations = 5 }), func(e *claim.Env) {
		assert.EqualValues(t, 2, compareWithWatched(e, s, branches{}).failed)
	})
}

func TestTheFastPathsAreViolatedByASweepThatStopsEarly(t *testing.T) {
	f := findingOf(t, tampering(0.01, func(s *algo.Setup) { s.Stop.Iterations-- }), checkFastPaths)
	assert.Equal(t, claim.Violated, f.Verdict)
	assert.Equal(t, "exceptions", f.Measured)
}

// One run of each of the 33 scenarios cannot end ten times in each of four ways.
func TestTheFastPathsDoNotPassOnTooFewRuns(t *testing.T) {
	assert.Equal(t, claim.Inconclusive, findingOf(t, claim.Options{Effort: 0.001}, checkFastPaths).Verdict)
}

func TestTheWatchedRunsDoNotJumpEvenIfTheScenarioWould(t *testing.T) {
	s := sphereScenario(0.5, model.Zero{})
	briefly(&s.Setup)
	s.Setup.Skip = algo.Jump
	within(t, claim.Options{Effort: 0.1}, func(e *claim.Env) {
		assert.Zero(t, compareWithWatched(e, s, branches{}).failed)
	})
}
