package baseline_test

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
	"github.com/trustwalk/trustwalk/algo/baseline"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
)

func methods() []baseline.Method {
	return []baseline.Method{
		baseline.Compass(), baseline.RandomDirections(), baseline.RandomSearch(), baseline.NelderMead(), baseline.CMAES(), baseline.Practical(),
		baseline.TrustRegion("linear", "linear interpolation", algo.NewMethod(algo.Alg31), sampled.Fit{Kind: sampled.Linear}),
		baseline.TrustRegion("quadratic", "quadratic interpolation", algo.NewMethod(algo.Alg31), sampled.Fit{Kind: sampled.Quadratic, Reuse: true}),
	}
}

var sphere, start = problem.Sphere(2), []float64{0.7, -0.3}

func TestEveryMethodSolvesTheSphereReproducibly(t *testing.T) {
	for _, m := range methods() {
		h, err := m.Run(t.Context(), sphere, start, 5000, 1)
		require.NoError(t, err)
		cost, ok := h.Reach(1e-5)
		assert.True(t, ok, m.Name)

		again, err := m.Run(t.Context(), problem.Func(2, func(x []float64) float64 { defer clear(x); return sphere.Value(x) }), start, 5000, 1)
		require.NoError(t, err)
		assert.Equal(t, h, again, m.Name)

		costs, err := m.Costs(t.Context(), sphere, start, []float64{1e-5, -1}, 5000, 1)
		require.NoError(t, err)
		assert.Equal(t, []float64{float64(cost), math.Inf(1)}, costs, m.Name)
	}
}

func TestTheBudgetIsNeverExceeded(t *testing.T) {
	for _, m := range methods() {
		for budget := 1; budget < 20; budget++ {
			var values []float64
			h, err := m.Run(t.Context(), problem.Func(2, func(x []float64) float64 {
				values = append(values, problem.Rosenbrock(2).Value(x))
				return values[len(values)-1]
			}), start, int64(budget), 1)
			require.NoError(t, err)
			require.Len(t, values, budget, m.Name)
			assert.EqualValues(t, budget, h.Evaluations(), m.Name)
			assert.Equal(t, slices.Min(values), h.Best(), m.Name)
			cost, _ := h.Reach(h.Best())
			assert.EqualValues(t, slices.Index(values, h.Best())+1, cost, m.Name)
		}
	}
}

func TestUndefinedPointsAreAvoided(t *testing.T) {
	f := problem.Func(2, func(x []float64) float64 {
		if x[0] > 0.8 {
			panic("outside")
		} else if x[1] < -0.4 {
			return math.NaN()
		}
		return sphere.Value(x)
	})
	for _, m := range methods() {
		h, err := m.Run(t.Context(), f, start, 2000, 1)
		require.NoError(t, err, m.Name)
		assert.Less(t, h.Best(), 1e-3, m.Name)
	}
}

// Not every method strays into the regions above. None can miss a fault that goes by the count.
func TestEveryMethodOutlivesAPanicAndANaN(t *testing.T) {
	for _, m := range methods() {
		calls := 0
		h, err := m.Run(t.Context(), problem.Func(2, func(x []float64) float64 {
			switch calls++; calls {
			case 2:
				panic("once")
			case 4:
				return math.NaN()
			}
			return sphere.Value(x)
		}), start, 2000, 1)
		require.NoError(t, err, m.Name)
		assert.Greater(t, calls, 4, m.Name)
		assert.Less(t, h.Best(), 1e-3, m.Name)
	}
}

func TestDegenerateFunctionsEndWithinTheBudget(t *testing.T) {
	for _, m := range methods() {
		for name, c := range map[string]struct {
			f     func(x float64) float64
			worst float64
		}{
			"constant":         {func(float64) float64 { return 3 }, 3},
			"at the minimizer": {func(x float64) float64 { return (x - 1) * (x - 1) }, 0},
			"flat further on":  {func(x float64) float64 { return max(x, 0.5) }, 0.5},
			"unbounded":        {func(x float64) float64 { return x }, -1},
		} {
			h, err := m.Run(t.Context(), problem.Func(1, func(x []float64) float64 { return c.f(x[0]) }), []float64{1}, 500, 1)
			require.NoError(t, err, "%s, %s", m.Name, name)
			assert.LessOrEqual(t, h.Evaluations(), int64(500), "%s, %s", m.Name, name)
			assert.LessOrEqual(t, h.Best(), c.worst, "%s, %s", m.Name, name)
		}
	}
}

type crashed struct{ problem.Function }

func (crashed) Err() error { return errors.New("crashed") }

func TestErrorsNameTheirCause(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, m := range methods() {
		_, err := m.Run(cancelled, sphere, start, 9, 1)
		assert.ErrorIs(t, err, context.Canceled, m.Name)
		_, err = m.Run(t.Context(), crashed{sphere}, start, 9, 1)
		assert.ErrorContains(t, err, "crashed", m.Name)
		_, err = m.Run(t.Context(), sphere, start, 0, 1)
		assert.ErrorContains(t, err, "budget", m.Name)
		_, err = m.Run(t.Context(), sphere, start[:1], 9, 1)
		assert.ErrorContains(t, err, "2 coordinates", m.Name)
	}
	_, err := baseline.Compass().Run(t.Context(), problem.Func(2, func([]float64) float64 { return math.NaN() }), start, 9, 1)
	assert.ErrorContains(t, err, "finite at x0")
}

func ExampleCompass() {
	h, _ := baseline.Compass().Run(context.Background(), problem.Sphere(2), []float64{1, 1}, 100, 0)
	fmt.Println(h.Reach(0))
	// Output: 8 true
}

func ExamplePerformanceProfile() {
	costs := [][]float64{{10, 40, math.Inf(1), math.Inf(1)}, {30, 20, 90, math.Inf(1)}}
	fmt.Println(baseline.PerformanceProfile(costs, 0, 1), baseline.PerformanceProfile(costs, 0, 2), baseline.DataProfile(costs[1], []int{2, 2, 2, 2}, 10))
	// Output: 0.25 0.5 0.5
}
