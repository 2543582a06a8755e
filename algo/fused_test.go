package algo_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// A run without an observer takes the fused loop, and one with an observer does not.
func TestFusedLoopGivesTheSameBits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 5).Draw(t, "n")
		s := algo.Setup{
			Problem: rapid.SampledFrom([]problem.Function{
				problem.Sphere(n), problem.Rosenbrock(n), problem.Rastrigin(n), problem.Hill(n), problem.Slope(n), smoothOnly{problem.Pendulums(n)},
			}).Draw(t, "problem"),
			X0:     rapid.SliceOfN(rapid.Float64Range(-3, 3), n, n).Draw(t, "x0"),
			Method: algo.NewMethod(rapid.SampledFrom([]algo.Algorithm{algo.Alg31, algo.Alg41, algo.Alg51}).Draw(t, "algorithm")),
			Models: model.Controlled{
				P:    rapid.SampledFrom([]float64{0.3, 0.45, 0.5, 0.75, 1}).Draw(t, "p"),
				Good: rapid.SampledFrom([]model.Source{model.Linear{}, model.Taylor{}}).Draw(t, "good"),
				Bad:  rapid.SampledFrom([]model.Adversary{model.Flip{}, model.Zero{}}).Draw(t, "bad"),
			},
			Stop: algo.Stop{
				Iterations: rapid.Int64Range(0, 3000).Draw(t, "horizon"), PastFloor: rapid.Bool().Draw(t, "past floor"),
				Tol: rapid.SampledFrom([]float64{0, 1e-6}).Draw(t, "tol"),
			},
			Skip: rapid.SampledFrom([]algo.Skip{algo.NoSkip, algo.Jump}).Draw(t, "skip"),
		}
		s.Method.Grow = rapid.SampledFrom([]float64{2, 1.3, 5}).Draw(t, "γ")
		s.Method.Shrink, s.Method.Eta0, s.Method.Eta1 = 1/s.Method.Grow, 0.1, rapid.SampledFrom([]float64{0.1, 0.7}).Draw(t, "η₁")
		s.Method.Delta0 = math.Pow(10, -rapid.Float64Range(0, 40).Draw(t, "depth"))
		r, err := algo.NewRunner(s)
		require.NoError(t, err)
		for run := range 5 {
			fused, _ := r.Run(t.Context(), 1, run, nil)
			general, _ := r.Run(t.Context(), 1, run, func(*algo.Iteration) {})
			require.Equal(t, general, fused)
		}
	})
}
