package engine

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// stalling returns a scenario on which nearly every run stalls.
func stalling() claim.Scenario {
	s := sphereScenario(0.1, model.Zero{})
	s.Setup.Method.Delta0 = 0.001
	s.Setup.Stop.Iterations = 200
	return s
}

// The run stays the same while the declared tolerance rises, which leaves it less room and so raises the bound.
func TestAStallIsForgivenAMillionthOfItsRisk(t *testing.T) {
	within(t, tampering(0.001, func(s *algo.Setup) { s.Stop.Tol = 2 }), func(e *claim.Env) {
		for risk, want := range map[float64]int64{1.00000095e-9: 0, 1.00000105e-9: 1} {
			s := stalling()
			var all cases
			var closest float64
			for low, high := 2.0, 8.0; high-low > 1e-11; {
				s.Setup.Stop.Tol = (low + high) / 2
				all, closest = checkStallBound(e, s)
				if closest < risk {
					low = s.Setup.Stop.Tol
				} else {
					high = s.Setup.Stop.Tol
				}
			}
			assert.InEpsilon(t, risk, closest, 1e-8)
			assert.Equal(t, want, all.failed, risk)
		}
	})
}

func TestARunThatDoesNotStallRunsNoRisk(t *testing.T) {
	within(t, claim.Options{Effort: 0.05}, func(e *claim.Env) {
		all, closest := checkStallBound(e, sphereScenario(1, model.Zero{}))
		assert.Equal(t, cases{checked: 8}, all)
		assert.Zero(t, closest)
	})
}

// If all stalled runs recover, Markov's inequality gives that a chance of 10⁻⁹ at most.
func TestStalledRunsThatRecoverRefuteTheRule(t *testing.T) {
	for name, c := range map[string]struct {
		change   func(*algo.Setup)
		alpha    float64
		measured string
		want     claim.Verdict
	}{
		"none does":        {func(*algo.Setup) {}, 0.001, "0 of 4 did", claim.Consistent},
		"all do":           {withChance(1), 1.01e-9, "4 of 4 did", claim.Violated},
		"too strict":       {withChance(1), 1e-9, "4 of 4 did", claim.Inconclusive},
		"at the tolerance": {func(s *algo.Setup) { s.X0 = []float64{0.5} }, 0.001, "4 of 4 did", claim.Violated},
	} {
		within(t, tampering(0.05, c.change), func(e *claim.Env) {
			row := continueStalled(e, stalling(), c.alpha)
			assert.Equal(t, c.measured, row.Measured, name)
			assert.Equal(t, c.want, row.Verdict, name)
		})
	}
}

func TestAPassNeedsAStalledRunThatWentOn(t *testing.T) {
	var continued algo.Stop
	within(t, tampering(0.001, func(s *algo.Setup) { continued = s.Stop }), func(e *claim.Env) {
		assert.Equal(t, claim.Inconclusive, continueStalled(e, sphereScenario(1, model.Zero{}), 0.001).Verdict)
		s := stalling()
		s.Setup.Stop.Iterations = 1e9
		assert.Equal(t, claim.Consistent, continueStalled(e, s, 0.001).Verdict)
	})
	assert.Equal(t, algo.Stop{Iterations: 10_000, Tol: 2, NoStall: true}, continued)
}

func TestARunWhoseTwinCouldNotBeMadeDidNotStall(t *testing.T) {
	s := stalling()
	s.Setup.Stop.Iterations = -1
	within(t, tampering(0.01, func(s *algo.Setup) { s.Stop.Iterations = 5 }), func(e *claim.Env) {
		assert.Equal(t, "0 of 0 did", continueStalled(e, s, 0.001).Measured)
	})
}

// At the saddle the gradient is 0, but τ is 1.
func TestASecondOrderRunDoesNotRecoverByItsGradientAlone(t *testing.T) {
	within(t, claim.Options{Effort: 0.05}, func(e *claim.Env) {
		s := suite.Flags(e, "--algorithm 5.1 --problem saddle --x0 0,0 --bad zero --p 0 --iterations 100")
		assert.Equal(t, "0 of 4 did", continueStalled(e, s, 0.001).Measured)
	})
}

// Runs that believe in a smaller p stall too soon, and also where no run may.
func TestARuleThatStallsTooSoonIsViolatedInEveryScenarioThatItCovers(t *testing.T) {
	bold := func(s *algo.Setup) {
		s.Models = model.Controlled{Good: model.Linear{}, Bad: model.Zero{}}
		s.Stop.Iterations = 100
	}
	f := findingOf(t, tampering(0.001, bold), checkStallRule)
	assert.Equal(t, "exceptions", f.Measured)
	assert.Len(t, f.Rows, 2*11+5)
	violated := map[string]int{}
	for _, row := range f.Rows {
		if row.Verdict == claim.Violated {
			violated[row.Predicted]++
		}
	}
	assert.Equal(t, map[string]int{"the bound is at most 10⁻⁹ where a run stalls": 11, "no run stalls": 5}, violated)
}

func TestTheBoundIsCheckedOnRunsThatJumpAndTheContinuedRunsDoNot(t *testing.T) {
	s := sphereScenario(0.47, model.Zero{}) // So near ½ the runs must fall far before they stall.
	s.Setup.Skip = algo.Jump
	s.Setup.Method.Delta0 = 1e-30
	s.Setup.Stop.Iterations = 5000
	iterationsWith := func(skip algo.Skip, runs int) int64 {
		return within(t, claim.Options{Effort: 0.05}, func(e *claim.Env) {
			batch := e.Batch(s, runs)
			batch.Setup.Skip = skip
			results(e, batch)
		}).Iterations
	}
	require.NotEqual(t, iterationsWith(algo.Jump, 80), iterationsWith(algo.NoSkip, 80))
	bounded := within(t, claim.Options{Effort: 0.05}, func(e *claim.Env) { checkStallBound(e, s) })
	assert.Equal(t, iterationsWith(algo.Jump, 160), bounded.Iterations)
	continued := within(t, claim.Options{Effort: 0.05}, func(e *claim.Env) { continueStalled(e, s, 0.001) })
	assert.Equal(t, iterationsWith(algo.NoSkip, 80)+4*5000, continued.Iterations)
}
