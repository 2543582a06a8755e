package conjecture_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/conjecture"
)

// stretched makes every step longer or shorter by a factor.
type stretched struct {
	subproblem.Solver
	factor float64
}

func (s stretched) Solve(p *subproblem.Instance) subproblem.Step {
	step := s.Solver.Solve(p)
	step.Length = step.Length.Scale(s.factor)
	return step
}

// Where a claim is tight, steps of slightly the wrong length must show, whichever way they err.
func TestTightClaimsNoticeSmallErrors(t *testing.T) {
	for id, factors := range map[string][]float64{
		"conjecture-bounds": {1.01},
		"conjecture-z":      {1.08, 0.92},
		"conjecture-step-4": {1.2, 0.8},
	} {
		claims := slices.DeleteFunc(conjecture.Claims().Claims, func(c claim.Claim) bool { return c.ID != id })
		for _, factor := range factors {
			tamper := func(s algo.Setup) algo.Setup {
				s.Method.Solver = stretched{Solver: s.Method.Solver, factor: factor}
				return s
			}
			reports, err := claim.Verify(t.Context(), claims, 60, claim.Options{Seed: 1, Effort: 0.25, Tamper: tamper})
			require.NoError(t, err)
			assert.Equal(t, claim.Violated, reports[0].Verdict, "%s with steps times %g", id, factor)
		}
	}
}
