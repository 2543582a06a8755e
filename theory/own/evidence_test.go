package own

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// setupOf returns the setup that the flags describe. No value may have a space in it.
func setupOf(t *testing.T, flags string) algo.Setup {
	t.Helper()
	setup, err := specOf(t, flags).Setup()
	require.NoError(t, err)
	return setup
}

func specOf(t *testing.T, flags string) experiment.Spec {
	t.Helper()
	spec, err := experiment.Parse(strings.Fields(flags)...)
	require.NoError(t, err)
	return spec
}

// smoothOf returns the objective of a setup.
func smoothOf(t *testing.T, s algo.Setup) problem.Smooth {
	t.Helper()
	f, ok := s.Problem.(problem.Smooth)
	require.True(t, ok)
	return f
}

// assuming returns one of the paper's claims with the given assumptions.
func assuming(id string, assumptions ...claim.Assumption) claim.Claim {
	return claim.Claim{ID: id, Group: "paper", Assumes: assumptions}
}

func cancelled(t *testing.T) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	return ctx
}

func TestNothingIsWeighedOnASetupThatCannotRun(t *testing.T) {
	claims := []claim.Claim{assuming("lemma", claim.BoundedBelow, claim.LipschitzGradient)}
	for want, change := range map[string]func(*algo.Setup){
		"eta1 must be":           func(s *algo.Setup) { s.Method.Eta1 = 2 },
		"f must be finite at x0": func(s *algo.Setup) { s.X0 = []float64{-1} },
		"only on a problem with derivatives": func(s *algo.Setup) {
			s.Problem = problem.Func(1, s.Problem.Value)
		},
	} {
		s := setupOf(t, "--objective x-log(x) --x0 3 --model interpolation")
		change(&s)
		_, err := Weigh(t.Context(), s, claims)
		assert.ErrorContains(t, err, want)
	}
}

func TestWeighingEndsWithItsContext(t *testing.T) {
	for _, flags := range []string{"", "--accept rho>0"} {
		_, err := Weigh(cancelled(t), setupOf(t, flags), []claim.Claim{assuming("lemma")})
		assert.ErrorIs(t, err, context.Canceled, flags)
	}
}

func TestOnlyWhatBearsOnTheClaimsIsWeighed(t *testing.T) {
	const likely = claim.ProbablyAccurate
	for _, c := range []struct {
		flags, group string
		want         map[claim.Assumption]Standing
	}{
		{"", "paper", map[claim.Assumption]Standing{likely: Known}},
		{"--relax 1", "paper", map[claim.Assumption]Standing{likely: Known, claim.ExactValues: Fails}},
		{"--accept rho>=0.1", "own", map[claim.Assumption]Standing{likely: Known}},
		{"--accept rho>=0.1", "", map[claim.Assumption]Standing{likely: Known}},
		{"--accept rho>=0.1", "paper", map[claim.Assumption]Standing{
			likely: Supported, ruleDescends: Supported, ruleFactors: Supported, ruleGuards: Supported,
		}},
	} {
		claims := []claim.Claim{{Group: c.group, Assumes: []claim.Assumption{likely}}}
		evidence, err := Weigh(t.Context(), setupOf(t, c.flags), claims)
		require.NoError(t, err)
		got := map[claim.Assumption]Standing{}
		for _, e := range evidence {
			got[e.Assumption] = e.Standing
		}
		assert.Equal(t, c.want, got, "%+v", c)
	}
}

// The Hessian of this function is constant, but the stated bound on it is wrong.
func TestTheHessianFailsWithTheGradient(t *testing.T) {
	s := setupOf(t, "--objective x^2 --x0 1 --kappa-lg 1")
	evidence, err := Weigh(t.Context(), s, []claim.Claim{assuming("lemma", claim.LipschitzHessian)})
	require.NoError(t, err)
	assert.Equal(t, "κ_Lg = 1 is given, but ∇f changes at a rate of 2 near the runs", evidence[0].Detail)
}

func TestAVerdictStandsOnlyOnItsAssumptions(t *testing.T) {
	evidence := []Evidence{
		{Assumption: "a", Statement: "A", Standing: Unknown, Detail: "unseen"},
		{Assumption: "b", Statement: "B", Standing: Fails, Detail: "refuted"},
		{Assumption: "c", Standing: Supported},
		{Assumption: "d", Standing: Known},
	}
	const notShown, notMet = "the hypothesis that A is not shown: unseen", "the hypothesis that B is not met: refuted"
	for _, c := range []struct {
		claim      claim.Claim
		runs, want claim.Verdict
		reason     string
	}{
		{assuming("lemma", "c", "d"), claim.Holds, claim.Holds, ""},
		{assuming("lemma", "c", "d"), claim.Violated, claim.Violated, ""},
		{assuming("lemma", "a"), claim.Holds, claim.Inconclusive, notShown},
		{assuming("lemma", "a"), claim.Violated, claim.Inconclusive, notShown},
		{assuming("lemma", "a", "b"), claim.Holds, claim.Inconclusive, notMet},
		{assuming("lemma", "b"), claim.Violated, claim.Inconclusive, notMet},
		{assuming("assumption-1", "b"), claim.Violated, claim.Violated, ""},
		{assuming("assumption-1", "b"), claim.Holds, claim.Inconclusive, notMet},
		{assuming("assumption-1", "d"), claim.Holds, claim.Holds, ""},
		{assuming("assumption-1", "c", "d"), claim.Holds, claim.Consistent, ""},
		{assuming("assumption-1", "c"), claim.Inconclusive, claim.Inconclusive, ""},
	} {
		// The order of the evidence does not matter.
		for range evidence {
			evidence = slices.Concat(evidence[1:], evidence[:1])
			verdict, reason := Qualify(c.claim, c.runs, evidence)
			assert.Equal(t, c.want, verdict, "%s %v, %s", c.claim.ID, c.claim.Assumes, c.runs)
			assert.Equal(t, c.reason, reason)
		}
	}
}

func TestAVerdictUnderARuleOfOnesOwn(t *testing.T) {
	const leaves = "which your rule can leave: the exception"
	for _, c := range []struct {
		claim claim.Claim
		lacks claim.Assumption
		runs  claim.Verdict
		// objection is empty if the verdict stands.
		objection string
	}{
		{assuming("lemma-3.1"), ruleFactors, claim.Holds, "the rest needs that rule-factors, and the exception"},
		{assuming("lemma-3.1"), ruleGuards, claim.Holds, ""},
		{assuming("lemma-3.1"), ruleFactors, claim.Inconclusive, ""},
		{assuming("lemma-3.1"), ruleDescends, claim.Violated, ""},
		{assuming("lemma-5.4"), ruleDescends, claim.Holds, "the rest needs"},
		{assuming("lemma-4.2"), ruleGuards, claim.Holds, "the rest needs"},
		{assuming("algorithm-3.1"), "", claim.Holds, ""},
		{assuming("algorithm-3.1"), "", claim.Violated, anotherRule},
		{claim.Claim{ID: "algorithm-mine", Group: "own"}, "", claim.Violated, ""},
		{assuming("theorem", claim.ProbablyAccurate), "", claim.Violated, "does not carry over"},
		{assuming("lemma", claim.LipschitzGradient), ruleGuards, claim.Violated, ""},
		{assuming("lemma", claim.LipschitzGradient), ruleDescends, claim.Violated, leaves},
		{assuming("assumption-1", claim.LipschitzHessian), ruleDescends, claim.Violated, leaves},
	} {
		var evidence []Evidence
		for _, property := range []claim.Assumption{ruleDescends, ruleFactors, ruleGuards} {
			e := Evidence{Assumption: property, Statement: string(property), Standing: Supported}
			if property == c.lacks {
				e.Standing = Fails
				e.Detail = "the exception"
			}
			evidence = append(evidence, e)
		}
		verdict, reason := Qualify(c.claim, c.runs, evidence)
		if c.objection == "" {
			assert.Equal(t, c.runs, verdict, c.claim.ID)
			assert.Empty(t, reason, c.claim.ID)
		} else {
			assert.Equal(t, claim.Inconclusive, verdict, c.claim.ID)
			assert.Contains(t, reason, c.objection, c.claim.ID)
		}
		verdict, _ = Qualify(c.claim, c.runs, nil)
		assert.Equal(t, c.runs, verdict, "%s under the paper's rule", c.claim.ID)
	}
}
