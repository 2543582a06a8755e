package minimize_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/minimize"
	"github.com/trustwalk/trustwalk/algo/problem"
)

const seed = 1

var rosenbrock = problem.Rosenbrock(2).Value

func square(x float64) float64 { return x * x }

// run also checks what holds of every search: the count, the budget, and that the best point is returned.
func run(t *testing.T, f func(x []float64) float64, budget int64, x0 ...float64) minimize.Result {
	t.Helper()
	var calls, observed int64
	best, at, start := math.Inf(1), x0, slices.Clone(x0)
	r, err := minimize.Minimize(t.Context(), problem.Func(len(x0), func(x []float64) float64 {
		calls++
		return f(x)
	}), x0, minimize.Options{Evaluations: budget, Seed: seed, Observe: func(x []float64, value float64) {
		if observed++; value < best && !math.IsInf(value, 0) {
			best, at = value, x
		}
	}})
	require.NoError(t, err)
	require.Equal(t, start, x0)
	require.Equal(t, calls, r.Evaluations)
	require.Equal(t, calls, observed)
	require.LessOrEqual(t, calls, budget)
	require.Equal(t, at, r.X)
	if !math.IsInf(best, 1) {
		require.Equal(t, best, r.F)
	}
	return r
}

func TestEveryBudgetIsUsedExactly(t *testing.T) {
	for budget := int64(1); budget < 30; budget++ {
		r := run(t, rosenbrock, budget, -1.2, 1)
		assert.Equal(t, algo.Censored, r.Status)
		assert.Equal(t, budget, r.Evaluations)
	}
	calls := 0.0
	r, err := minimize.Minimize(t.Context(), problem.Func(2, func([]float64) float64 { calls++; return 1 / calls }), []float64{1, 1}, minimize.Options{})
	require.NoError(t, err)
	assert.EqualValues(t, 300, r.Evaluations)
}

func TestAccuracy(t *testing.T) {
	assert.Less(t, run(t, rosenbrock, 191, -1.2, 1).F, 1e-14)
	assert.Less(t, run(t, problem.Quadratic(20, 1000).Value, 2100, append(make([]float64, 19), 1)...).F, 1e-10)
}

func TestAHundredVariables(t *testing.T) {
	f, x0 := problem.Quadratic(100, 10), slices.Repeat([]float64{1}, 100)
	assert.Less(t, run(t, f.Value, 215, x0...).F, 1e-3*f.Value(x0))
}

func TestConvergedMeansTheMinimizer(t *testing.T) {
	within := func(outside func()) func([]float64) float64 {
		return func(x []float64) float64 {
			if x[1] < 0 || x[1] > 1.2 {
				outside()
				return math.NaN()
			}
			return rosenbrock(x)
		}
	}
	for name, c := range map[string]struct {
		f        func([]float64) float64
		x0, want []float64
	}{
		"one variable":          {func(x []float64) float64 { return x[0] - math.Log(x[0]) }, []float64{30}, []float64{1}},
		"from the minimizer":    {rosenbrock, []float64{1, 1}, []float64{1, 1}},
		"a tiny start":          {func(x []float64) float64 { return 1e3 + square(x[0]-5) + square(x[1]-3) }, []float64{1e-7, 1}, []float64{5, 3}},
		"tiny variables":        {func(x []float64) float64 { return square(1e12*x[0]-5) + square(1e12*x[1]-3) }, []float64{1e-12, 1e-12}, []float64{5e-12, 3e-12}},
		"a far start":           {func(x []float64) float64 { return math.Hypot(1, x[0]-2) }, []float64{1.7e15}, []float64{2}},
		"a wall of NaN":         {within(func() {}), []float64{-1.2, 1}, []float64{1, 1}},
		"a wall of panics":      {within(func() { panic("outside") }), []float64{-1.2, 1}, []float64{1, 1}},
		"an argument destroyed": {func(x []float64) float64 { defer clear(x); return rosenbrock(x) }, []float64{-1.2, 1}, []float64{1, 1}},
	} {
		r := run(t, c.f, 3000, c.x0...)
		assert.Equal(t, algo.Converged, r.Status, name)
		assert.InEpsilonSlice(t, c.want, r.X, 1e-4, name)
	}
}

func TestPrecisionExhausted(t *testing.T) {
	for name, f := range map[string]func([]float64) float64{
		"a constant":         func([]float64) float64 { return 3 },
		"all rounding":       func(x []float64) float64 { return 1e15 + rosenbrock(x) },
		"defined at x0 only": func(x []float64) float64 { return math.Sqrt(-math.Hypot(x[0]-1, x[1]-2)) },
	} {
		assert.Equal(t, algo.PrecisionExhausted, run(t, f, 3000, 1, 2).Status, name)
	}
}

func TestUnbounded(t *testing.T) {
	for name, f := range map[string]func([]float64) float64{
		"linear":    func(x []float64) float64 { return x[0] },
		"a runaway": func(x []float64) float64 { return -math.Log1p(math.Abs(x[0])) },
		"−Inf":      func(x []float64) float64 { return math.Log(max(x[0], 0)) },
	} {
		r := run(t, f, 5000, 1)
		assert.Equal(t, algo.Failed, r.Status, name)
		assert.ErrorIs(t, r.Err, algo.ErrUnbounded, name)
	}
}

func TestNoValueAtTheStart(t *testing.T) {
	for cause, f := range map[string]func([]float64) float64{
		"NaN":     func([]float64) float64 { return math.NaN() },
		`\+Inf`:   func([]float64) float64 { return math.Inf(1) },
		"no fuel": func([]float64) float64 { panic("no fuel") },
	} {
		r := run(t, f, 1, 1)
		require.Equal(t, algo.Failed, r.Status)
		assert.Regexp(t, "finite at x0.*"+cause, r.Err.Error())
	}
}

var errCrash = errors.New("crashed")

// crashing returns junk from its tenth value on.
type crashing struct{ calls int }

func (*crashing) Dim() int { return 2 }

func (c *crashing) Value(x []float64) float64 {
	if c.calls++; c.Err() != nil {
		return -1
	}
	return rosenbrock(x)
}

func (c *crashing) Err() error {
	if c.calls >= 10 {
		return errCrash
	}
	return nil
}

func TestACrashOrACancelKeepsTheBestPoint(t *testing.T) {
	want := run(t, rosenbrock, 9, -1.2, 1)

	r, err := minimize.Minimize(t.Context(), &crashing{}, []float64{-1.2, 1}, minimize.Options{Seed: seed})
	require.NoError(t, err)
	assert.Equal(t, minimize.Result{Status: algo.Failed, Err: errCrash, Iterations: r.Iterations, Evaluations: 10, X: want.X, F: want.F}, r)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	r, err = minimize.Minimize(ctx, problem.Rosenbrock(2), []float64{-1.2, 1}, minimize.Options{Seed: seed, Observe: func([]float64, float64) {
		if calls++; calls == 9 {
			cancel()
		}
	}})
	require.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, want, r)
}

func TestDelta0IsTheFirstStep(t *testing.T) {
	var last []float64
	_, err := minimize.Minimize(t.Context(), problem.Sphere(2), []float64{100, 0}, minimize.Options{
		Evaluations: 2, Delta0: 0.25, Observe: func(x []float64, _ float64) { last = x },
	})
	require.NoError(t, err)
	assert.Equal(t, 0.25, math.Hypot(last[0]-100, last[1]))
}

func TestTheLargestDimensionIsTaken(t *testing.T) {
	assert.Equal(t, algo.Censored, run(t, problem.Sphere(200).Value, 1, make([]float64, 200)...).Status)
}

func TestInvalidArguments(t *testing.T) {
	for cause, c := range map[string]struct {
		n  int
		x0 []float64
		o  minimize.Options
	}{
		"not 0":         {},
		"not 201":       {n: minimize.MaxDim + 1, x0: make([]float64, minimize.MaxDim+1)},
		"2 coordinates": {n: 2, x0: []float64{1}},
		"coordinate 2":  {n: 2, x0: []float64{1, math.NaN()}},
		"evaluations":   {1, []float64{1}, minimize.Options{Evaluations: -1}},
		"delta0":        {1, []float64{1}, minimize.Options{Delta0: math.NaN()}},
		"known point 1": {1, []float64{1}, minimize.Options{Known: []minimize.Evaluation{{X: []float64{1, 2}}}}},
	} {
		_, err := minimize.Minimize(t.Context(), problem.Func(c.n, nil), c.x0, c.o)
		assert.ErrorContains(t, err, cause)
	}
}

func ExampleMinimize() {
	f := problem.Func(2, func(x []float64) float64 { return math.Pow(x[0]-3, 2) + math.Cosh(x[1]+1) })
	r, _ := minimize.Minimize(context.Background(), f, []float64{0, 0}, minimize.Options{})
	fmt.Printf("%.4f\n", r.X)
	// Output: [3.0000 -1.0000]
}
