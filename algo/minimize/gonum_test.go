package minimize_test

import (
	"errors"
	"math"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/minimize"
	"github.com/trustwalk/trustwalk/algo/problem"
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

// From the minimizer no point is better, so gonum sees the clock only when the best point is reported again. That is
// at 1 ms, every 10 ms up to 81 ms, and then after each further eighth: at 92, 104 and 117 ms.
// The clock is that of synctest, so nothing is waited for.
func TestGonumsRuntimeHoldsWithoutProgress(t *testing.T) {
	for limit, evaluations := range map[int]int{2: 11, 12: 21, 82: 92, 93: 104, 105: 117} {
		synctest.Test(t, func(t *testing.T) {
			p := optimize.Problem{Func: func(x []float64) float64 {
				time.Sleep(time.Millisecond)
				return floats.Dot(x, x)
			}}
			x0, settings := make([]float64, 70), &optimize.Settings{Runtime: time.Duration(limit) * time.Millisecond}
			r, err := optimize.Minimize(p, x0, settings, &minimize.Method{})
			require.NoError(t, err)
			assert.Equal(t, optimize.RuntimeLimit, r.Status)
			assert.Equal(t, evaluations, r.FuncEvaluations)
			assert.Equal(t, x0, r.X)
			assert.Zero(t, r.F)
		})
	}
}

func TestAnUnboundedFunctionReturnsToGonum(t *testing.T) {
	p := optimize.Problem{Func: func(x []float64) float64 { return -x[0] }}
	r, err := optimize.Minimize(p, []float64{1, 2}, nil, &minimize.Method{})
	assert.ErrorIs(t, err, algo.ErrUnbounded)
	assert.Less(t, r.FuncEvaluations, 150)

	p.Func = func(x []float64) float64 { return square(x[1]-x[0]*x[0]) - x[0] }
	r, err = optimize.Minimize(p, []float64{1, 2}, nil, &minimize.Method{Evaluations: 500})
	require.NoError(t, err)
	assert.Equal(t, optimize.FunctionEvaluationLimit, r.Status)
	assert.Equal(t, 500, r.FuncEvaluations)
}

func TestAProblemsStatusIsObeyed(t *testing.T) {
	want := run(t, rosenbrock, 9, -1.2, 1)
	for _, cause := range []error{nil, errCrash} {
		calls := 0
		p := optimize.Problem{
			Func: func(x []float64) float64 {
				calls++
				return rosenbrock(x)
			},
			Status: func() (optimize.Status, error) {
				if calls < 9 {
					return optimize.NotTerminated, nil
				}
				return optimize.RuntimeLimit, cause
			},
		}
		viaGonum, err := optimize.Minimize(p, []float64{-1.2, 1}, nil, &minimize.Method{Seed: seed})
		assert.Equal(t, cause, err)
		assert.Equal(t, optimize.RuntimeLimit, viaGonum.Status)
		assert.Equal(t, want.X, viaGonum.X)

		for _, p.Grad = range []func(g, x []float64){nil, problem.Rosenbrock(2).Gradient} {
			calls = 0
			r, err := minimize.Minimize(t.Context(), problem.FromGonum(2, p), []float64{-1.2, 1}, minimize.Options{Seed: seed})
			require.NoError(t, err)
			assert.Equal(t, 9, calls)
			assert.Equal(t, want.X, r.X)
			assert.Regexp(t, "Status ended the search( with RuntimeLimit|: crashed)", r.Err)
			assert.Equal(t, cause != nil, errors.Is(r.Err, errCrash))
		}
	}
}

func TestWhenGonumEndsTheSearchTheMethodClaimsNoStatusAndATieIsNoGain(t *testing.T) {
	method := &minimize.Method{}
	constant := optimize.Problem{Func: func([]float64) float64 { return 3 }}
	r, err := optimize.Minimize(constant, []float64{1}, &optimize.Settings{FuncEvaluations: 2}, method)
	require.NoError(t, err)
	assert.Equal(t, []float64{1}, r.X)
	status, err := method.Status()
	require.NoError(t, err)
	assert.Equal(t, optimize.NotTerminated, status)
}

func TestTheMethodsOwnBudgetIsTenThousandSimplexGradients(t *testing.T) {
	// This valley falls for ever, and is too narrow and curved for the search to see that.
	endless := optimize.Problem{Func: func(x []float64) float64 { return 1e4*square(x[1]-math.Sin(x[0])) - x[0] }}
	settings := &optimize.Settings{Converger: optimize.NeverTerminate{}}
	r, err := optimize.Minimize(endless, []float64{1, 2}, settings, &minimize.Method{})
	require.NoError(t, err)
	assert.Equal(t, optimize.FunctionEvaluationLimit, r.Status)
	assert.Equal(t, 30_000, r.FuncEvaluations)
}
