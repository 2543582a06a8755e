package own_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/own"
)

func experimentOf(t *testing.T, flags string) (*own.Experiment, algo.Algorithm) {
	t.Helper()
	spec, err := experiment.Parse(strings.Fields(flags)...)
	require.NoError(t, err)
	x, err := own.New(spec)
	require.NoError(t, err)
	return x, algo.Algorithm(spec.Algorithm)
}

func weigh(t *testing.T, flags string, a claim.Assumption) own.Evidence {
	t.Helper()
	spec, err := experiment.Parse(strings.Fields(flags)...)
	require.NoError(t, err)
	setup, err := spec.Setup()
	require.NoError(t, err)
	evidence, err := own.Weigh(t.Context(), setup, []claim.Claim{{Assumes: []claim.Assumption{a}}})
	require.NoError(t, err)
	require.Len(t, evidence, 1)
	return evidence[0]
}

type standings map[own.Standing][]string

func (want standings) check(t *testing.T, a claim.Assumption, prefix string) {
	t.Helper()
	for standing, setups := range want {
		for _, flags := range setups {
			found := weigh(t, prefix+flags, a)
			assert.Equal(t, standing, found.Standing, "%s: %s", flags, found.Detail)
		}
	}
}

func TestALowerBoundIsSupportedOnlyWhereThereIsOne(t *testing.T) {
	standings{
		own.Fails: {
			"x-y^2 --x0 1,1", "x^2-y^2 --x0 1,0", "x^3-3*x --x0 2", "-log(1+x^2)+y^2 --x0 1,1", "-exp(x) --x0 0",
			"x^2-1e-9*y --x0 1,1", "x^2-1e-12*x^4 --x0 1", "(y-x)^2-sqrt(1+x^2) --x0 1,1", "x*y^2 --x0 0.5,1",
			"log(x) --x0 1", "x^2+y^2-2.0001*x*y --x0 1,-1", "(x-y)^2+(x+y)^2*(1e-6-1e-9*(x+y)) --x0 0,0",
		},
		own.Unknown: {"100*(y-x^2)^2-x --x0 0,0", "sqrt(1e6-x^2) --x0 1", "x*sin(x)+y^2 --x0 1,1"},
		own.Supported: {
			"x^2+y^4 --x0 1,1", "100*(y-x^2)^2+(1-x)^2 --x0 -1.2,1", "exp(x) --x0 0", "1/(1+x^2) --x0 1", "atan(x) --x0 0",
			"sin(x)+cos(3*y) --x0 1,1", "x-log(x) --x0 3", "(x-1e6)^2 --x0 0", "sqrt(x) --x0 0.7", "x^4-100*x^2 --x0 1",
			"log(exp(-x)+exp(-2*x))+x^2 --x0 0", "x^2-2*x*y+y^2 --x0 1,3", "5+0*x --x0 1",
			"x^2+y^2-1.9999*x*y --x0 1,-1", "0.01*x^2-0.06*x*y+0.09*y^2 --x0 1,3", "x^2+x*sin(x) --x0 1",
		},
	}.check(t, claim.BoundedBelow, "--objective ")
	standings{own.Fails: {"slope", "xy2"}, own.Known: {"sphere", "hill"}}.check(t, claim.BoundedBelow, "--problem ")
}

func TestASmoothFunctionLooksLipschitzAtAnyScale(t *testing.T) {
	standings{own.Supported: {
		"1/(1+x^2) --x0 1 --delta0 1e20 --delta-max 1e20",
		"1/(1+x^2) --x0 1 --delta0 1e100 --delta-max 1e100",
		"sqrt(1e-60+x^2) --x0 1e-30",
	}}.check(t, claim.LipschitzGradient, "--objective ")
}

func TestAGradientLooksLipschitzOnlyWhereItIs(t *testing.T) {
	standings{
		own.Fails: {
			"abs(x)^1.5+y^2 --x0 1,1", "abs(x-3)^1.9+y^2 --x0 1,1", "abs(x-0.7)+y^2 --x0 2,1", "(x^2+y^2)^0.75 --x0 1,2",
			"sqrt((x-1)^2+(y+2)^2) --x0 3,3", "abs(x-y)+x^2+y^2 --x0 1,3 --p 0.1", "sqrt(abs(x-0.3))+x^2 --x0 2",
			"1e-3*abs(x)+x^2+y^2 --x0 1,1 --model interpolation", "x^2+0.01*abs(x-5) --x0 5.5", "x-log(x) --x0 3 --delta0 4",
			"sin(3*x)+x^2 --x0 1 --kappa-lg 1",
		},
		own.Supported: {
			"x^2+y^4 --x0 1,1", "100*(y-x^2)^2+(1-x)^2 --x0 -1.2,1", "max(0,x)^2+(x+1)^2 --x0 2", "abs(x)^2.5+y^2 --x0 1,1",
			"sqrt(x^2+1e-8) --x0 1", "sin(100*x)+x^2 --x0 1", "exp(x)+exp(-x) --x0 3", "x+y --x0 0,0", "(x-1e6)^2 --x0 0",
			"(x+1e4)^2-2e4*x --x0 1", "sin(3*x)+x^2 --x0 1 --kappa-lg 11", "1e-20*(x-1)^4 --x0 3",
		},
	}.check(t, claim.LipschitzGradient, "--objective ")
	standings{own.Known: {"rosenbrock"}, own.Unknown: {"xy2"}}.check(t, claim.LipschitzGradient, "--problem ")
}

func TestAHessianLooksLipschitzOnlyWhereItIs(t *testing.T) {
	standings{
		own.Fails: {"abs(x)^1.5+y^2 --x0 1,1", "abs(x)^2.5+y^2 --x0 1,1", "max(0,x)^2+(x+1)^2 --x0 2"},
		own.Supported: {
			"abs(x)^3+y^2 --x0 1,1", "x^2+y^4 --x0 1,1", "x^2+3*y^2 --x0 1,1", "sin(x)*cos(y) --x0 1,1",
			"sqrt(1+x^2)+cos(3*y) --x0 1e-3,1e-9", // The third derivative vanishes beside the start.
		},
	}.check(t, claim.LipschitzHessian, "--algorithm 5.1 --objective ")
}

func TestTheModelsAreWeighedByWhatTheyPromise(t *testing.T) {
	standings{
		own.Known: {"--p 0.5", "--p 0.34 --gamma-inc 4 --gamma-dec 0.5", "--coin bursty", "--p 1 --coin unconditional"},
		own.Fails: {
			"--p 0.499", "--p 0.33 --gamma-inc 4 --gamma-dec 0.5", "--p 0.6 --gamma-inc 1.25", "--coin unconditional",
			"--algorithm 5.1 --model linear",
		},
		own.Unknown: {"--model interpolation"},
	}.check(t, claim.ProbablyAccurate, "")
	standings{
		own.Known:     {"--model linear", "--model taylor"},
		own.Supported: {"--model taylor --objective x^4 --x0 1"},
		own.Fails:     {"--bad huge", "--model taylor --objective abs(x)^1.5 --x0 1"},
		own.Unknown:   {"--model quadratic"},
	}.check(t, claim.BoundedModels, "")
}

// verify returns the reports on the given claims, by their IDs.
func verify(t *testing.T, flags string, ids ...string) map[string]claim.Report {
	t.Helper()
	x, algorithm := experimentOf(t, flags)
	claims := slices.DeleteFunc(theory.Claims(), func(c claim.Claim) bool {
		return !slices.Contains(ids, c.ID) || !own.Checkable(c, algorithm)
	})
	require.Len(t, claims, len(ids))
	evidence, err := x.Weigh(t.Context(), claims)
	require.NoError(t, err)
	reports, err := x.Verify(t.Context(), claims, evidence, claim.Options{Seed: 1, Effort: 0.25})
	require.NoError(t, err)
	byID := map[string]claim.Report{}
	for _, r := range reports {
		byID[r.ID] = r
	}
	return byID
}

func TestWhatRestsOnALowerBoundDoesNotHoldWithoutOne(t *testing.T) {
	for _, flags := range []string{"--objective x-y^2 --x0 1,1", "--problem slope"} {
		found := verify(t, flags+" --iterations 300", "assumption-3.3", "lemma-3.1", "lemma-4.2", "theorem-4.2", "lemma-3.2")
		for id, r := range found {
			if id == "lemma-3.2" { // It needs no lower bound.
				assert.Equal(t, claim.Holds, r.Verdict, flags)
				continue
			}
			assert.Equal(t, claim.Inconclusive, r.Verdict, "%s: %s", flags, id)
			assert.Contains(t, r.Reason, "unbounded below", "%s: %s", flags, id)
		}
	}
}

func TestAGradientThatIsNotLipschitzIsNamedAsTheCause(t *testing.T) {
	for id, r := range verify(t, "--objective abs(x)^1.5+y^2 --x0 1,1 --iterations 300", "assumption-3.3", "lemma-3.2", "rho-at-any-depth") {
		assert.Equal(t, claim.Inconclusive, r.Verdict, id)
		assert.Contains(t, r.Reason, "∇f does not look Lipschitz", id)
		assert.Nil(t, r.Violation, id)
	}
}

func TestALowerBoundThatIsOnlySupportedDoesNotHold(t *testing.T) {
	assert.Equal(t, claim.Consistent, verify(t, "--objective x^2+y^4 --x0 1,1 --iterations 100", "assumption-3.3")["assumption-3.3"].Verdict)
	assert.Equal(t, claim.Holds, verify(t, "--problem hill --iterations 100", "assumption-3.3")["assumption-3.3"].Verdict)
}

func TestTheConvergenceTheoremsAreCheckedOnTheUsersSetup(t *testing.T) {
	for flags, ids := range map[string][]string{
		"--objective x^2+y^4 --x0 1,1 --iterations 1000":          {"theorem-4.2", "theorem-4.3", "definition-3.2"},
		"--objective x^2+y^2 --x0 1,1 --p 0.5 --iterations 3000":  {"theorem-4.2"},
		"--p 0.5 --gamma-inc 4 --gamma-dec 0.5 --iterations 1000": {"theorem-4.2", "theorem-4.3"},
		"--p 1": {"theorem-4.2"},
		"--objective x^2+cos(y) --x0 1,0 --algorithm 5.1 --iterations 500": {"theorem-5.1", "gradient-5.1"},
	} {
		for id, r := range verify(t, flags, ids...) {
			assert.Equal(t, claim.Consistent, r.Verdict, "%s: %s: %s", flags, id, r.Reason)
		}
	}
}

func TestATheoremWhoseHypothesisIsNotMetSaysWhatTheRunsDid(t *testing.T) {
	r := verify(t, "--p 0.2 --iterations 1000", "theorem-4.2")["theorem-4.2"]
	assert.Equal(t, claim.Inconclusive, r.Verdict)
	assert.Regexp(t, `not met: p = 0.2 is below the threshold 0.5.* of 25 runs .* stalled`, r.Reason)

	// This coin makes the climbs fail, which refutes no theorem.
	r = verify(t, "--p 0.5 --coin unconditional --iterations 1000", "theorem-4.2")["theorem-4.2"]
	assert.Equal(t, claim.Inconclusive, r.Verdict)
	assert.Contains(t, r.Reason, "only in the long run")
}

func TestARunThatStartsAtItsGoalIsNoEvidence(t *testing.T) {
	for id, r := range verify(t, "--x0 1e-7,0 --iterations 100", "theorem-4.2", "theorem-4.3") {
		assert.Equal(t, claim.Inconclusive, r.Verdict, id)
		assert.Contains(t, r.Reason, "that small at x₀ already", id)
	}
}

// The estimated constants of this function make b so small that runs from δ₀ = 1 never get below it.
func TestTheLemmasOnSmallRadiiGetTheirCases(t *testing.T) {
	for id, r := range verify(t, "--objective 100*(y-x^2)^2+(1-x)^2 --x0 -1.2,1 --iterations 50", "lemma-3.2", "coupling", "lemma-4.2") {
		assert.Equal(t, claim.Holds, r.Verdict, "%s: %s", id, r.Reason)
		assert.Zero(t, r.Rows[0].Checked, id)
	}
}

func TestAClaimThatFailsOnlyWithAnEstimateIsNotViolated(t *testing.T) {
	// The sampling that estimates κ_Lg misses so narrow a bend.
	r := verify(t, "--objective sqrt(x^2+1e-12) --x0 1 --iterations 200", "definition-3.1")["definition-3.1"]
	assert.Equal(t, claim.Inconclusive, r.Verdict)
	assert.Contains(t, r.Reason, "estimated constants")

	r = verify(t, "--objective sin(3*x)+x^2 --x0 1 --iterations 50 --kappa-lg 1", "assumption-3.3")["assumption-3.3"]
	assert.Equal(t, claim.Violated, r.Verdict)
}

func TestTheRoundingOfAVeryLongStepIsNoFaultOfRho(t *testing.T) {
	const long = " --delta0 1e8 --delta-max 1e8 --iterations 50"
	assert.Equal(t, claim.Holds, verify(t, "--problem hill"+long, "rho-at-any-depth")["rho-at-any-depth"].Verdict)

	// From beside a maximizer the gradient is tiny, and the rounding of x + s decides.
	const waves = "--objective cos(x)+cos(y) --x0 1e-9,2e-9 --kappa-lh 1.5 --model taylor"
	assert.NotContains(t, verify(t, waves+long, "rho-at-any-depth")["rho-at-any-depth"].Measured, "violated")
}
