package laws

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// tampered returns the finding of a built-in claim on runs that are not those that it declares.
func tampered(t *testing.T, id string, effort float64, tamper func(*algo.Setup)) claim.Finding {
	t.Helper()
	all := append(Failures().Claims, Walk().Claims...)
	i := slices.IndexFunc(all, func(c claim.Claim) bool { return c.ID == id })
	require.NotEqual(t, -1, i, id)
	apply := func(s algo.Setup) algo.Setup {
		tamper(&s)
		return s
	}
	return find(t, claim.Options{Effort: effort, Tamper: apply}, all[i].Check)
}

func TestAGrowthFactorOffByAMillionthIsFoundAndCanBeReplayed(t *testing.T) {
	for _, id := range []string{
		"failure-below-half", "unconditional-coin", "theorem-5.1-fails", "ruin", "climb-time", "climb-tail", "travel-mean",
		"blow-up",
	} {
		f := tampered(t, id, 0.01, func(s *algo.Setup) { s.Method.Grow *= 1 + 1e-6 })
		assert.Equal(t, claim.Violated, f.Verdict, id)
		require.NotNil(t, f.Violation, id)
		assert.NotEmpty(t, f.Violation.Flags, id)
	}
}

func TestACoinThatIsSlightlyOffIsFound(t *testing.T) {
	for id, shift := range map[string]float64{
		"failure-below-half": -0.015, "theorem-5.1-fails": 0.025, "theorem-4.1-fails": -0.012, "ruin": 0.012,
	} {
		f := tampered(t, id, 0.25, func(s *algo.Setup) {
			models, _ := s.Models.(model.Controlled)
			models.P += shift
			s.Models = models
		})
		assert.Equal(t, claim.Violated, f.Verdict, id)
	}
}

// shortened takes a little less than the Cauchy step.
type shortened struct{ subproblem.Cauchy }

func (s shortened) Solve(p *subproblem.Instance) subproblem.Step {
	step := s.Cauchy.Solve(p)
	step.Length = step.Length.Scale(1 - 1e-6)
	return step
}

func TestStepsShortByAMillionthAreFoundInTheDistance(t *testing.T) {
	f := tampered(t, "travel-tail", 0.01, func(s *algo.Setup) { s.Method.Solver = shortened{} })
	require.NotNil(t, f.Violation)
	assert.Contains(t, f.Violation.Detail, "the sum of the radii")
}

func TestALuckyStepIsHeldToTheDeclaredThreshold(t *testing.T) {
	stricter := func(s algo.Setup) algo.Setup {
		s.Method.Eta1 *= 1.01
		return s
	}
	f := find(t, claim.Options{Effort: 0.05, Tamper: stricter}, func(e *claim.Env) claim.Finding {
		l := newLedger(e, claim.Consistent, 2)
		measureLuck(l, suite.Flags(e, luckyFlags, "--eta1 0.5"), luckyThreshold)
		return l.finding
	})
	require.NotNil(t, f.Violation)
	assert.Contains(t, f.Violation.Detail, "cos θ ≥ η₁")
}

func TestALooseToleranceIsNotTakenForConvergence(t *testing.T) {
	f := tampered(t, "failure-below-half", 0.1, func(s *algo.Setup) { s.Stop.Tol *= 2 })
	assert.Equal(t, claim.Violated, f.Verdict)
	assert.Contains(t, f.Reason, "does not fit their last iterate")
}

func TestAMethodThatNeverMovesDoesNotFailAsPredicted(t *testing.T) {
	for _, id := range []string{"failure-below-half", "theorem-5.1-fails", "unconditional-coin"} {
		f := tampered(t, id, 0.25, func(s *algo.Setup) {
			paper := s.Method.PaperRule()
			s.Method.Rule = algo.RuleFunc(func(trial algo.Trial) (bool, wide.Float) {
				_, next := paper.Judge(trial)
				return false, next
			})
			s.Stop.Iterations = min(s.Stop.Iterations, 2048)
		})
		assert.Equal(t, claim.Inconclusive, f.Verdict, id)
		controls := rowsWhere(f, func(r claim.Row) bool { return r.Measured == "0 of 40 converged" })
		require.NotEmpty(t, controls, id)
		assert.Equal(t, claim.Inconclusive, controls[0].Verdict, id)
	}
}
