package engine

import (
	"cmp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/claimtest"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func sphereScenario(p float64, bad model.Adversary) claim.Scenario {
	return claim.Scenario{Setup: algo.Setup{
		Problem: problem.Quadratic(1, 4),
		X0:      []float64{2},
		Method:  algo.NewMethod(algo.Alg31),
		Models:  model.Controlled{P: p, Good: model.Linear{}, Bad: bad},
		Stop:    algo.Stop{Iterations: 100, Tol: 2},
	}}
}

// findingOf carries out a check as that of a claim.
func findingOf(t *testing.T, o claim.Options, check func(*claim.Env) claim.Finding) claim.Finding {
	t.Helper()
	o.Workers = 1
	reports, err := claim.Verify(t.Context(), []claim.Claim{{Check: check}}, 1, o)
	require.NoError(t, err)
	return reports[0].Finding
}

// within gives the work an environment to make its runs in. It returns the finding of a check that then passes.
func within(t *testing.T, o claim.Options, work func(*claim.Env)) claim.Finding {
	t.Helper()
	return findingOf(t, o, func(e *claim.Env) claim.Finding {
		work(e)
		return claim.Finding{Verdict: claim.Holds, Checked: 1}
	})
}

// tampering returns the options under which each setup is changed just before it runs.
func tampering(effort float64, change func(*algo.Setup)) claim.Options {
	return claim.Options{Effort: effort, Tamper: func(s algo.Setup) algo.Setup {
		change(&s)
		return s
	}}
}

// withChance changes the chance of a good model.
func withChance(p float64) func(*algo.Setup) {
	return func(s *algo.Setup) {
		models, _ := s.Models.(model.Controlled)
		models.P = p
		s.Models = models
	}
}

// Each effort makes whole numbers of the claim's counts of runs, so that one run more would show.
func TestRecordedClaims(t *testing.T) {
	efforts := map[string]float64{"statuses": 0.1, "jumps": 0.02, "streams": 0.125, "solvers": 0.02}
	for _, c := range Claims().Claims {
		t.Run(c.ID, func(t *testing.T) {
			claimtest.Record(t, c, claim.Options{Seed: 1, Effort: cmp.Or(efforts[c.ID], 0.05)})
		})
	}
}
