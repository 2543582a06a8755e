package algo_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// These tests put the faults that users of other solvers have met to every solver and model.

// careless is ½‖x‖² by a user's hand: spoil is given the argument after each value and gradient.
func careless(n int, spoil func(x []float64, value float64) float64) problem.Function {
	return problem.FromGonum(n, optimize.Problem{
		Func: func(x []float64) float64 { return spoil(x, problem.Sphere(n).Value(x)) },
		Grad: func(g, x []float64) { copy(g, x); spoil(x, 0) },
	})
}

// eachWay calls test with a setup of f for every algorithm, solver and model.
func eachWay(t *testing.T, f problem.Function, x0 []float64, test func(t *testing.T, s algo.Setup)) {
	t.Helper()
	sources := []model.Source{
		model.Controlled{P: 0.8, Good: model.Linear{Noise: 0.1}, Bad: model.Flip{}}, model.Controlled{P: 0.8, Good: model.Taylor{}, Bad: model.Random{}},
		model.Controlled{P: 0.8, Good: model.FullyQuadratic{Noise: 0.1}, Bad: model.Worst{}}, sampled.Differences{Fault: 0.05},
	}
	for _, kind := range []sampled.Kind{sampled.Linear, sampled.Quadratic, sampled.Frobenius, sampled.Sparse} {
		sources = append(sources, sampled.Fit{Kind: kind}, sampled.Fit{Kind: kind, Design: sampled.Uniform, Reuse: true})
	}
	for _, a := range []algo.Algorithm{algo.Alg31, algo.Alg41, algo.Alg51} {
		for _, solver := range []subproblem.Solver{subproblem.Cauchy{}, subproblem.CG{}, subproblem.Exact{}, subproblem.Eigenstep{}} {
			for _, source := range sources {
				s := algo.Setup{Problem: f, X0: x0, Method: algo.NewMethod(a), Models: source, Stop: algo.Stop{Iterations: 3000, Tol: 1e-4}}
				s.Method.Solver = solver
				t.Run(fmt.Sprintf("%s %T %+v", a, solver, source), func(t *testing.T) { test(t, s) })
			}
		}
	}
}

// follow also checks what holds of every run: f never rises, and the observer sees the last iteration.
func follow(t *testing.T, s algo.Setup) algo.Result {
	t.Helper()
	runner, err := algo.NewRunner(s)
	require.NoError(t, err)
	seen, x, rose := int64(0), slices.Clone(s.X0), false
	r, err := runner.Run(t.Context(), 1, 0, func(it *algo.Iteration) {
		seen, rose = it.K+1, rose || !(it.Next.Value() <= it.At.Value())
		copy(x, it.Next.X)
	})
	require.NoError(t, err)
	require.False(t, rose)
	require.Equal(t, r.Iterations, seen)
	require.Equal(t, r.X, x)
	return r
}

func converges(t *testing.T, s algo.Setup) {
	assert.Equal(t, algo.Converged, follow(t, s).Status)
}

func TestUndefinedPointsAreRejectedInEveryWay(t *testing.T) {
	for name, outside := range map[string]func() float64{
		"NaN": math.NaN, "Inf": func() float64 { return math.Inf(1) }, "panic": func() float64 { panic("outside") },
	} {
		t.Run(name, func(t *testing.T) {
			met := 0
			f := careless(2, func(x []float64, value float64) float64 {
				if math.Hypot(x[0], x[1]) > 0.5 {
					met++
					return outside()
				}
				return value
			})
			eachWay(t, f, []float64{0.2, -0.1}, func(t *testing.T, s algo.Setup) {
				converges(t, s)
				s.X0 = []float64{1, 1}
				_, err := algo.NewRunner(s)
				assert.Regexp(t, "finite at x0.*"+name, err)
				met--
			})
			assert.Greater(t, met, 100)
		})
	}
}

func TestAnOverwrittenArgumentChangesNoRun(t *testing.T) {
	clean := careless(2, func(_ []float64, value float64) float64 { return value })
	eachWay(t, careless(2, func(x []float64, value float64) float64 { clear(x); return value }), []float64{3, -1}, func(t *testing.T, s algo.Setup) {
		got := follow(t, s)
		s.Problem = clean
		assert.Equal(t, follow(t, s), got)
	})
}

func TestOneVariableInEveryWay(t *testing.T) {
	eachWay(t, problem.Sphere(1), []float64{3.3}, converges)
}

func TestWhereNothingIsToGainNoRunMoves(t *testing.T) {
	constant := problem.FromGonum(2, optimize.Problem{Func: func([]float64) float64 { return 3 }, Grad: func(g, _ []float64) { clear(g) }})
	for _, f := range []problem.Function{problem.Sphere(2), constant} {
		eachWay(t, f, []float64{0, 0}, func(t *testing.T, s algo.Setup) {
			r := follow(t, s)
			assert.Equal(t, algo.Converged, r.Status)
			assert.Zero(t, r.Iterations)
			s.Stop = algo.Stop{Iterations: 30, PastFloor: true}
			r = follow(t, s)
			assert.Equal(t, algo.Censored, r.Status)
			assert.Equal(t, s.X0, r.X)
		})
	}
}

func TestAGradientThatVanishesInMidRun(t *testing.T) {
	// max{x, 0}³ is flat to the left of 0, where the first good step from ½ lands.
	f := problem.FromGonum(1, optimize.Problem{
		Func: func(x []float64) float64 { return math.Pow(max(x[0], 0), 3) },
		Grad: func(g, x []float64) { g[0] = 3 * math.Pow(max(x[0], 0), 2) },
	})
	flat := 0
	eachWay(t, f, []float64{0.5}, func(t *testing.T, s algo.Setup) {
		s.Stop = algo.Stop{Iterations: 100, PastFloor: true}
		r := follow(t, s)
		assert.Equal(t, algo.Censored, r.Status)
		if r.Measure == 0 {
			flat++
		}
	})
	assert.Greater(t, flat, 20)
}

func TestAnUnboundedFunctionEndsEveryRun(t *testing.T) {
	f := problem.FromGonum(1, optimize.Problem{
		Func: func(x []float64) float64 { return -math.Exp(x[0]) },
		Grad: func(g, x []float64) { g[0] = -math.Exp(x[0]) },
	})
	eachWay(t, f, []float64{1}, func(t *testing.T, s algo.Setup) {
		r := follow(t, s)
		assert.ErrorIs(t, r.Err, algo.ErrUnbounded, r.Status)
	})
}

func TestNoBudgetIsExceeded(t *testing.T) {
	var calls int64
	f := problem.Func(3, func(x []float64) float64 { calls++; return problem.Rosenbrock(3).Value(x) })
	eachWay(t, f, []float64{-1, 1, 2}, func(t *testing.T, s algo.Setup) {
		if _, controlled := s.Models.(model.Controlled); controlled {
			s.Problem = problem.Rosenbrock(3)
		}
		for s.Stop.Evaluations = 1; s.Stop.Evaluations < 25; s.Stop.Evaluations++ {
			runner, err := algo.NewRunner(s)
			require.NoError(t, err)
			calls = 0
			r, err := runner.Run(t.Context(), 1, 0, nil)
			require.NoError(t, err)
			require.Equal(t, algo.Censored, r.Status)
			require.Equal(t, s.Stop.Evaluations, r.Evaluations)
			require.LessOrEqual(t, calls, s.Stop.Evaluations)
		}
	})
}
