package own

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// monitored returns one of the paper's claims, which is true at every step or at none.
func monitored(isTrue func(claim.Constants) bool) claim.Claim {
	c := assuming("lemma")
	c.Algorithms = []algo.Algorithm{algo.Alg31}
	c.Monitor = func(constants claim.Constants) claim.Monitor {
		return claim.MonitorFunc(func(*algo.Iteration) claim.Check { return claim.That("so", isTrue(constants)) })
	}
	return c
}

// findingOn checks a claim on an experiment, with a hundredth of the runs.
func findingOn(t *testing.T, flags string, c claim.Claim) claim.Finding {
	t.Helper()
	x, err := New(specOf(t, flags))
	require.NoError(t, err)
	reports, err := x.Verify(t.Context(), []claim.Claim{c}, nil, claim.Options{Effort: 0.01})
	require.NoError(t, err)
	return reports[0].Finding
}

func TestAnInvalidExperimentIsRefused(t *testing.T) {
	_, err := New(specOf(t, "--p 2"))
	assert.ErrorContains(t, err, "p must be")

	var unmade Experiment
	_, err = unmade.Weigh(t.Context(), nil)
	assert.ErrorIs(t, err, experiment.ErrUnknown)
	_, err = unmade.Verify(t.Context(), nil, nil, claim.Options{})
	assert.ErrorIs(t, err, experiment.ErrUnknown)
	_, err = unmade.Concerning(nil)
	assert.ErrorIs(t, err, experiment.ErrUnknown)
}

func TestVerifyingARuleEndsWithItsContext(t *testing.T) {
	x, err := New(specOf(t, "--accept rho>0"))
	require.NoError(t, err)
	_, err = x.Verify(cancelled(t), nil, nil, claim.Options{})
	assert.ErrorIs(t, err, context.Canceled)
}

// With γ = 10, b is δ_max/γ = 1.6 or a little less, and twelve levels below that lies 10⁻¹².
func TestAMonitorAlsoGetsRunsFromADeepRadiusIfThatIsKnown(t *testing.T) {
	lemma := monitored(func(claim.Constants) bool { return true })
	f := findingOn(t, "--gamma 10", lemma)
	require.Len(t, f.Rows, 2)
	assert.Equal(t, "--gamma 10 --delta0 1e-12 --tol 0 --iterations 200", f.Rows[1].Scenario)
	assert.EqualValues(t, 2, f.Runs)
	assert.Len(t, findingOn(t, "--model interpolation --iterations 10", lemma).Rows, 1)
}

func TestNoRunIsMadeForAClaimThatNeedsExactValues(t *testing.T) {
	lemma := monitored(func(claim.Constants) bool { return true })
	f := findingOn(t, "--relax 0.1 --iterations 100", lemma)
	assert.Equal(t, "does not apply", f.Measured)
	assert.Zero(t, f.Runs)
	lemma.AllowsNoise = true
	assert.Equal(t, claim.Holds, findingOn(t, "--relax 0.1 --iterations 100", lemma).Verdict)
}

func TestAViolationIsCheckedAgainWithoutTheEstimates(t *testing.T) {
	const estimated = "--objective x^2 --x0 1 --iterations 10"
	f := findingOn(t, estimated, monitored(func(c claim.Constants) bool { return math.IsInf(c.Lg, 1) }))
	assert.Equal(t, claim.Inconclusive, f.Verdict)
	assert.Equal(t, "it fails with estimated constants, which may be too small: expected: so", f.Reason)

	var flags [][]string
	wrong := claim.Claim{OnSetup: func(_ *claim.Env, s claim.Scenario) claim.Finding {
		flags = append(flags, s.Flags)
		return claim.Finding{Verdict: claim.Violated}
	}}
	assert.Equal(t, claim.Violated, findingOn(t, estimated, wrong).Verdict)
	assert.Equal(t, claim.Violated, findingOn(t, "--p 1", wrong).Verdict)
	require.Len(t, flags, 3, "only the first experiment has estimates")
	assert.Contains(t, flags[0], "--kappa-lg")
	assert.Equal(t, strings.Fields(estimated), flags[1])
}

func TestOnlyALimitTheoremIsHeldAgainstTheRulesOwnFactors(t *testing.T) {
	shrinkSeenBy := func(rule string, assumptions ...claim.Assumption) (shrink float64) {
		c := assuming("theorem", assumptions...)
		c.OnSetup = func(_ *claim.Env, s claim.Scenario) claim.Finding {
			shrink = s.Setup.Method.Shrink
			return claim.Finding{}
		}
		findingOn(t, "--next-radius "+rule, c)
		return shrink
	}
	assert.InDelta(t, 0.25, shrinkSeenBy("if(rho>0.1,2*delta,delta/4)", claim.ProbablyAccurate), 0)
	assert.InDelta(t, 0.5, shrinkSeenBy("if(rho>0.1,2*delta,delta/4)"), 0)
	assert.InDelta(t, 0.5, shrinkSeenBy("if(rho>0.1,2*delta,delta/4000)", claim.ProbablyAccurate), 0, "it has no walk")
}

func TestAFindingSaysWhyItsVerdictWasQualified(t *testing.T) {
	ownRule := []Evidence{{Assumption: ruleDescends, Standing: Supported}}
	rare := []Evidence{{Assumption: claim.ProbablyAccurate, Statement: "p ≥ ½", Standing: Fails, Detail: "p = 0"}}
	unbounded := []Evidence{{Assumption: claim.BoundedBelow, Statement: "f ≥ 0", Standing: Fails, Detail: "f = x"}}
	rows := []claim.Row{{Measured: "all stalled"}}
	violated := claim.Finding{Verdict: claim.Violated, Reason: "a step", Violation: &claim.Violation{}, Rows: rows}
	held := claim.Finding{Verdict: claim.Holds}
	const notMet = "the hypothesis that p ≥ ½ is not met: p = 0"
	theorem := assuming("theorem", claim.ProbablyAccurate)

	assert.Equal(t, violated, qualified(assuming("lemma"), violated, nil))
	assert.Equal(t, violated, qualified(claim.Claim{Group: "own"}, violated, ownRule))
	assert.Equal(t, held, qualified(assuming("lemma"), held, ownRule))
	assert.Equal(t, doesNotSurvive+"a step", qualified(assuming("lemma"), violated, ownRule).Reason)
	assert.Equal(t,
		claim.Finding{Verdict: claim.Inconclusive, Reason: anotherRule, Measured: "another rule", Rows: []claim.Row{}},
		qualified(assuming("algorithm-3.1"), violated, ownRule))
	assert.Equal(t,
		claim.Finding{Verdict: claim.Inconclusive, Reason: notMet + ". As it is, all stalled", Rows: rows},
		qualified(theorem, violated, rare))
	assert.Equal(t, notMet, qualified(theorem, held, rare).Reason)
	assert.NotContains(t, qualified(assuming("lemma", claim.BoundedBelow), violated, unbounded).Reason, "As it is")
}
