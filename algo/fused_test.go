package algo_test

import (
	"fmt"
	"math"
	"slices"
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

// Each setup leads the fused loop to a place where it must end the run, or leave it to Step.
func TestTheFusedLoopGivesTheSameBitsAtItsLimits(t *testing.T) {
	for name, change := range map[string]func(s *algo.Setup){
		"ρ near η₁":          func(s *algo.Setup) { s.Method.Eta1 = 0.99 },
		"stalls":             func(s *algo.Setup) { s.Stop.Tol, s.Method.Grow = 1e-6, 1.2 },
		"jumps":              func(s *algo.Setup) { s.Skip, s.Method.Delta0 = algo.Jump, 1e-19 },
		"δ underflows":       func(s *algo.Setup) { s.Method.Shrink, s.Method.Delta0 = 1e-300, 1e-25 },
		"the slope is tiny":  func(s *algo.Setup) { s.Problem, s.X0[0] = problem.Quadratic(1, 0.7), 1e-322 },
		"the bend overflows": func(s *algo.Setup) { concave(s, -1e300, 1e-300, 1e20) },
		"the step overflows": func(s *algo.Setup) { concave(s, -1e20, 1, 1e300) },
		"there is no slope":  func(s *algo.Setup) { s.X0[0], s.Models = 0, sphere(0.5).Models },
		"many variables": func(s *algo.Setup) {
			s.Problem, s.X0 = problem.Sphere(20), slices.Repeat([]float64{3}, 20)
		},
		"f falls without end": func(s *algo.Setup) {
			s.Problem, s.Method.Delta0, s.Method.DeltaMax = problem.Slope(1), 1e10, 1e10
			s.Method.Eta2 = 1e-20
		},
	} {
		s := exactLinear(problem.Sphere(1), 12)
		s.Models = model.Controlled{P: 0.5, Good: model.Taylor{}, Bad: model.Flip{}}
		s.Stop = algo.Stop{Iterations: 300, PastFloor: true}
		change(&s)
		r := runnerOf(t, s)
		for run := range 5 {
			fused, _ := r.Run(t.Context(), 1, run, nil)
			general, _ := r.Run(t.Context(), 1, run, func(*algo.Iteration) {})
			require.Equal(t, fmt.Sprint(general), fmt.Sprint(fused), name)
		}
	}
}

// concave starts a run on a parabola of negative curvature, with the largest radius.
func concave(s *algo.Setup, curvature, x, delta float64) {
	s.Problem, s.X0[0] = problem.Quadratic(1, curvature), x
	s.Method.Delta0, s.Method.DeltaMax = delta, delta
}
