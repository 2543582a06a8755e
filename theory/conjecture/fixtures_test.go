package conjecture

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// testAlpha is the false-alarm rate of a check that find carries out.
const testAlpha = 0.001

// find carries out one check.
func find(t *testing.T, o claim.Options, check func(*claim.Env) claim.Finding) claim.Finding {
	t.Helper()
	o.Seed = 1
	reports, err := claim.Verify(t.Context(), []claim.Claim{{ID: t.Name(), Check: check}}, 1, o)
	require.NoError(t, err)
	return reports[0].Finding
}

// withEnv calls use as if it were the check of a claim.
func withEnv(t *testing.T, o claim.Options, use func(*claim.Env)) {
	t.Helper()
	find(t, o, func(e *claim.Env) claim.Finding {
		use(e)
		return claim.Finding{}
	})
}

// withChance returns options under which models are good with the chance p, whatever a scenario declares.
func withChance(p, effort float64) claim.Options {
	return claim.Options{Effort: effort, Tamper: func(s algo.Setup) algo.Setup {
		models, _ := s.Models.(model.Controlled)
		models.P = p
		s.Models = models
		return s
	}}
}

// oneRun is an effort that makes a single run of each scenario.
const oneRun = 1e-6

// exactConstants declares Algorithm 5.1 with γ = 2, p = ½, κ_Lτ = 2 and exact models. Its b is ε/2.
func exactConstants() claim.Constants {
	c := claim.Constants{Method: algo.NewMethod(algo.Alg51), Horizon: 100}
	c.DeltaMax = 1000
	c.Lg = 2
	c.P = 0.5
	return c
}

// move is a forged iteration on ½x², where τ = |x|.
type move struct{ from, to, delta, next float64 }

func (m move) at(k int64) *algo.Iteration {
	return &algo.Iteration{
		K:          k,
		At:         problem.NewPoint(problem.Sphere(1), []float64{m.from}),
		Next:       problem.NewPoint(problem.Sphere(1), []float64{m.to}),
		Radius:     wide.Of(m.delta),
		NextRadius: wide.Of(m.next),
	}
}

// between returns an estimate that lies in the middle of its interval.
func between(low, high float64) stats.Estimate {
	return stats.Estimate{Value: (low + high) / 2, Interval: martingale.Interval{Low: low, High: high}}
}
