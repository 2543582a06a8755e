package minimize_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo/minimize"
)

func TestAsAGonumMethod(t *testing.T) {
	p, x0, method := optimize.Problem{Func: rosenbrock}, []float64{-1.2, 1}, &minimize.Method{Seed: seed}

	_, err := optimize.Minimize(optimize.Problem{Func: func([]float64) float64 { return math.NaN() }}, x0, nil, method)
	require.ErrorContains(t, err, "finite at x0")

	r, err := optimize.Minimize(p, x0, &optimize.Settings{Concurrent: 4}, method)
	require.NoError(t, err)
	assert.Equal(t, optimize.MethodConverge, r.Status)
	assert.InDeltaSlice(t, []float64{1, 1}, r.X, 1e-6)

	r, err = optimize.Minimize(optimize.Problem{Func: func([]float64) float64 { return 3 }}, x0, nil, method)
	require.NoError(t, err)
	assert.Equal(t, optimize.StepConvergence, r.Status)

	r, err = optimize.Minimize(p, x0, &optimize.Settings{MajorIterations: 5}, method)
	require.NoError(t, err)
	assert.Equal(t, optimize.IterationLimit, r.Status)

	for budget := 1; budget < 30; budget++ {
		r, err = optimize.Minimize(p, x0, &optimize.Settings{FuncEvaluations: budget}, method)
		require.NoError(t, err)
		assert.Equal(t, optimize.FunctionEvaluationLimit, r.Status)
		assert.Equal(t, budget, r.FuncEvaluations)
		assert.Equal(t, run(t, rosenbrock, int64(budget), x0...).X, r.X)
	}
}
