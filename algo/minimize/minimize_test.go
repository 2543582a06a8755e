package minimize_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/minimize"
	"github.com/trustwalk/trustwalk/algo/problem"
)

func run(t *testing.T, f func(x []float64) float64, budget int64, x0 ...float64) minimize.Result {
	t.Helper()
	calls, best := int64(0), math.Inf(1)
	r, err := minimize.Minimize(t.Context(), problem.Func(len(x0), func(x []float64) float64 {
		if calls++; f(x) < best {
			best = f(x)
		}
		return f(x)
	}), x0, minimize.Options{Evaluations: budget, Seed: 1})
	require.NoError(t, err)
	require.Equal(t, calls, r.Evaluations)
	require.LessOrEqual(t, calls, budget)
	if !math.IsNaN(r.F) {
		require.Equal(t, best, r.F)
	}
	return r
}

func TestBudgetsAndHardCases(t *testing.T) {
	rosenbrock := problem.Rosenbrock(2).Value
	for _, budget := range []int64{1, 2, 7} {
		assert.Equal(t, algo.Censored, run(t, rosenbrock, budget, -1.2, 1).Status)
	}
	assert.Less(t, run(t, rosenbrock, 191, -1.2, 1).F, 1e-14)
	assert.Less(t, run(t, problem.Quadratic(20, 1000).Value, 2100, append(make([]float64, 19), 1)...).F, 1e-10)
	assert.InDelta(t, 1, run(t, func(x []float64) float64 { return x[0] - math.Log(x[0]) }, 200, 30).X[0], 1e-6)
	assert.Equal(t, algo.Converged, run(t, func([]float64) float64 { return 3 }, 300, 1, 2).Status)
	assert.ErrorIs(t, run(t, func(x []float64) float64 { return x[0] }, 2000, 1).Err, algo.ErrUnbounded)
	assert.ErrorContains(t, run(t, func(x []float64) float64 { return math.Log(x[0]) }, 9, -1).Err, "finite at x0")
}

// A start that is tiny but not 0 says nothing about the scale of its variable.
func TestATinyStartDoesNotPassForConvergence(t *testing.T) {
	r := run(t, func(x []float64) float64 { return 1e3 + math.Pow(x[0]-5, 2) + math.Pow(x[1]-3, 2) }, 300, 1e-7, 1)
	assert.InDeltaSlice(t, []float64{5, 3}, r.X, 1e-4)
}

func TestAsAGonumMethod(t *testing.T) {
	p := optimize.Problem{Func: problem.Rosenbrock(2).Value}
	r, err := optimize.Minimize(p, []float64{-1.2, 1}, nil, &minimize.Method{})
	require.NoError(t, err)
	assert.InDeltaSlice(t, []float64{1, 1}, r.X, 1e-6)
	r, err = optimize.Minimize(p, []float64{-1.2, 1}, &optimize.Settings{FuncEvaluations: 20}, &minimize.Method{})
	require.NoError(t, err)
	assert.Equal(t, optimize.FunctionEvaluationLimit, r.Status)
	assert.Equal(t, p.Func(r.X), r.F)
}

func ExampleMinimize() {
	f := problem.Func(2, func(x []float64) float64 { return math.Pow(x[0]-3, 2) + math.Cosh(x[1]+1) })
	r, _ := minimize.Minimize(context.Background(), f, []float64{0, 0}, minimize.Options{})
	fmt.Printf("%.4f\n", r.X)
	// Output: [3.0000 -1.0000]
}
