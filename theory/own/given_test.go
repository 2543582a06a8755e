package own

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func lipschitzEvidence(s Standing) []Evidence {
	return []Evidence{
		{Assumption: claim.BoundedBelow, Standing: s},
		{Assumption: claim.LipschitzGradient, Standing: s},
		{Assumption: claim.LipschitzHessian, Standing: s},
	}
}

// The only iteration is at 2, with the radius 1. Towards 3, the slope of x³ changes by 15 and its curvature by 6.
func TestARunRefutesEachGivenConstantThatIsTooSmall(t *testing.T) {
	const flags = "--objective x^3 --x0 2 --p 1 --iterations 1 --algorithm "
	const where = " in a run that broke the claim"
	const lg = "κ_Lg = 14.99 is given, but ∇f changes at a rate of 15" + where
	const lh = "κ_Lh = 5.99 is given, but ∇²f changes at a rate of 6" + where
	inf := math.Inf(1)
	for _, c := range []struct {
		algorithm         string
		given             problem.Constants
		gradient, hessian string
	}{
		{"5.1", problem.Constants{Lg: 15, Lh: 6, Bfg: 12}, "", ""},
		{"5.1", problem.Constants{Lg: 14.99, Lh: inf, Bfg: inf}, lg, lg},
		{"5.1", problem.Constants{Lg: inf, Lh: 5.99, Bfg: inf}, "", lh},
		{"5.1", problem.Constants{Lg: inf, Lh: inf, Bfg: 11.99}, "", "κ_bfg = 11.99 is given, but ‖∇f‖ is 12" + where},
		{"3.1", problem.Constants{Lg: inf, Lh: inf, Bfg: 11.99}, "", ""},
	} {
		s := setupOf(t, flags+c.algorithm)
		before := lipschitzEvidence(Supported)
		after := Reweigh(t.Context(), before, c.given, s, 1, 0)
		for i, want := range []string{"", c.gradient, c.hessian} {
			assert.Equal(t, want, after[i].Detail)
			assert.Equal(t, want != "", after[i].Standing == Fails)
		}
		assert.Equal(t, lipschitzEvidence(Supported), before)
		assert.Equal(t, lipschitzEvidence(Known), Reweigh(t.Context(), lipschitzEvidence(Known), c.given, s, 1, 0))
	}
}

// The slope is −1 at both ends of the step from 0 to 2, but f ends 6 above its tangent.
func TestACliffBetweenEqualSlopesNeedsCurvature(t *testing.T) {
	f := smoothOf(t, setupOf(t, "--objective 3*tanh(100*(x-1))-x"))
	seen := rates{f: f}
	seen.add(problem.NewPoint(f, []float64{0}), []float64{1}, 2)
	assert.InDelta(t, 3, seen.lg, 1e-9)
}

func TestRoundingInValuesIsNoCurvature(t *testing.T) {
	f := smoothOf(t, setupOf(t, "--objective 1000+x/3"))
	seen := rates{f: f}
	for _, length := range []float64{1e-8, 1e-15, 1e-200} {
		seen.add(problem.NewPoint(f, []float64{1}), []float64{1}, length)
	}
	assert.Zero(t, seen.lg)
}

// This rule takes each step, and each goes 1 uphill. The constants need hold only as far as 3.
func TestGivenConstantsAreNotTriedBeyondTheLevelSet(t *testing.T) {
	s := setupOf(t, "--objective x^3 --x0 2 --p 0 --accept k>=0 --next-radius delta --delta-max 1 --iterations 5")
	assert.InDelta(t, 15, ratesAlong(t.Context(), smoothOf(t, s), s, 1, 0).lg, 1e-9)
}

// The curvature is 2 but for a wall, which few runs come near.
const walled = "--objective x^2+y^2+1000*max(0,x-y-1.7)^3 --x0 1,1 --bad random --p 0.9 --kappa-lg 2"

func TestAConstantThatIsGivenTooSmallViolatesNoClaimThatRestsOnIt(t *testing.T) {
	x, err := New(specOf(t, walled))
	require.NoError(t, err)
	claims := slices.DeleteFunc(theory.Claims(), func(c claim.Claim) bool { return c.ID != "definition-3.1" })
	reports, err := x.Verify(t.Context(), claims, lipschitzEvidence(Supported), claim.Options{Seed: 1})
	require.NoError(t, err)
	assert.Equal(t, claim.Inconclusive, reports[0].Verdict)
	assert.Contains(t, reports[0].Reason, "κ_Lg = 2 is given, but ∇f changes at a rate of")
}

func TestTheRunOfAViolationIsMadeAgainFromItsOwnRadiusUpToItsIteration(t *testing.T) {
	s := claim.Scenario{Setup: setupOf(t, "--objective -x+max(0,x-0.1)^2 --x0 0 --p 1 --kappa-lg 0.01")}
	s.Setup.Stop = algo.Stop{Iterations: 1, Tol: 1e-6}
	standingAfter := func(v *claim.Violation) Standing {
		return reweighAfter(t.Context(), lipschitzEvidence(Supported), s.Setup.Constants(), s, v)[1].Standing
	}
	// From the radius 0.02 the steps end at 0.02, 0.06 and 0.14.
	deep := []string{"--delta0", "0.02"}
	assert.Equal(t, Supported, standingAfter(&claim.Violation{Flags: deep, Iteration: 1}))
	assert.Equal(t, Fails, standingAfter(&claim.Violation{Flags: deep, Iteration: 2}))
	assert.Equal(t, Fails, standingAfter(nil), "the scenario's own first step ends at 1")
}

// No trust region is searched here, since the run converges before its horizon.
func TestGivenConstantsAreTriedAlongShortStepsToo(t *testing.T) {
	s := setupOf(t, "--objective 3*x^2 --x0 0.001 --delta0 0.001 --p 1")
	assert.InDelta(t, 6, ratesAlong(t.Context(), smoothOf(t, s), s, 1, 0).lg, 1e-6)
}

func TestTheRunOfAViolationIsMadeAgainPastTheFloor(t *testing.T) {
	s := claim.Scenario{Setup: setupOf(t, "--objective 1e-20*x^2 --x0 1 --p 1 --kappa-lg 1e-20")}
	evidence := reweighAfter(t.Context(), lipschitzEvidence(Supported), s.Setup.Constants(), s, &claim.Violation{})
	assert.Equal(t, Fails, evidence[1].Standing)
}
