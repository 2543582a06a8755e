package falsify

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestATrialEndsAtItsFirstViolation(t *testing.T) {
	rising := checking(func(_ claim.Constants, it *algo.Iteration) claim.Check {
		if it.K == 0 {
			return claim.NotApplicable()
		}
		return claim.AtMost("k ≤ 3.2", float64(it.K), 3.2)
	})
	h := begun(t, rising, "--problem monkey --p 0")
	got := h.try(t.Context(), h.space.plain(0))
	assert.True(t, got.violated())
	assert.Equal(t, []int64{4, 5, 4}, []int64{got.k, got.iterations, got.cases})
	assert.InDelta(t, 3/3.2, got.use, 1e-15)
}

func TestATrialWatchesEveryIterationOfADeepRun(t *testing.T) {
	h := begun(t, failingIf(never), "--problem hill --dim 1 --delta0 1e-200")
	assert.EqualValues(t, 100, h.try(t.Context(), h.space.plain(0)).cases)
}

// All five models are good, so ‖g‖ is ‖∇f‖ to rounding.
func TestATrialKeepsWhatItsStatementCouldNotDecide(t *testing.T) {
	tried := func(when, then string) trial {
		h := begun(t, huntFor(t, when, then).Claim, "--problem hill --dim 1 --p 1 --delta0 1e-6 --iterations 5")
		return h.try(t.Context(), h.space.plain(0))
	}
	assert.Contains(t, tried("", "g < grad").doubt, "at iteration 0 the sides of the conclusion")
	assert.EqualValues(t, 5, tried("", "g < grad").undecided)
	assert.Contains(t, tried("g <= grad", "k < 3").doubt, "at iteration 3 the sides of the hypothesis")
	assert.InDelta(t, 0.5, tried("k >= 8", "false").nearness, 1e-15)

	h := begun(t, huntFor(t, "", "h <= kappa_bhm").Claim, "--problem saddle --bad huge")
	assert.Equal(t, "kappa_bhm", h.try(t.Context(), h.space.plain(0)).unknown)
}

func TestOnlyStatedConstantsCanRefuteAClaim(t *testing.T) {
	tried := func(fails func(claim.Constants, *algo.Iteration) bool) trial {
		h := begun(t, failingIf(fails), "--objective x^2 --x0 1 --iterations 1")
		return h.try(t.Context(), h.space.plain(0))
	}
	doubted := tried(func(c claim.Constants, _ *algo.Iteration) bool { return c.Lg < 100 })
	assert.True(t, doubted.failsWithEstimates)
	assert.False(t, doubted.violated())
	refuted := tried(always)
	assert.True(t, refuted.violated())
}

func TestACandidateThatIsNoSetupIsInvalid(t *testing.T) {
	h := begun(t, failingIf(always), "--objective x^2 --x0 1")
	for _, flags := range []string{"--p 2", "--dim 2001", "--objective sqrt(x) --x0 0"} {
		c := candidate{spec: specOf(t, flags)}
		got := h.try(t.Context(), c)
		assert.Error(t, got.invalid, flags)
		assert.Zero(t, got.iterations, flags)
	}
	_, err := h.objection(t.Context(), candidate{spec: specOf(t, "--p 2")}, claim.Holds)
	assert.ErrorContains(t, err, "p must be")
}

func TestABrokenSourceOfModelsEndsTheHunt(t *testing.T) {
	for _, cause := range []error{model.ErrBroken, algo.ErrNoisy} {
		base := specOf(t, "--problem saddle --model-command mine")
		base.Program = model.Func(func(at *model.Site) model.Model {
			at.Fail(cause)
			return model.Model{}
		})
		_, err := Hunt{Claim: failingIf(never), Base: base, Effort: 0.01}.Run(t.Context())
		assert.ErrorIs(t, err, cause)
	}
}

// sumOf is a finite sum of that many terms.
type sumOf struct {
	problem.FiniteSum
	terms int
}

func (s sumOf) Terms() int { return s.terms }

func TestWorkGrowsBeyondTenVariablesAndTwentyTerms(t *testing.T) {
	for _, c := range []struct {
		n, terms int
		end      algo.Result
		want     float64
	}{
		{1, 1, algo.Result{Iterations: 7, Evaluations: 3}, 7},
		{10, 20, algo.Result{Iterations: 3, Evaluations: 7}, 7},
		{20, 60, algo.Result{Iterations: 7}, 7 * 4 * 3},
	} {
		s := algo.Setup{Problem: sumOf{terms: c.terms}, X0: make([]float64, c.n)}
		assert.InDelta(t, c.want, workOf(s, c.end), 0)
	}
}
