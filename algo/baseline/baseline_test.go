package baseline_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/baseline"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestEveryMethodSolvesTheSphereReproducibly(t *testing.T) {
	for _, m := range []baseline.Method{
		baseline.Compass(), baseline.RandomDirections(), baseline.RandomSearch(), baseline.NelderMead(), baseline.CMAES(), baseline.Practical(),
		baseline.TrustRegion("linear", "", algo.NewMethod(algo.Alg31), sampled.Fit{Kind: sampled.Linear}),
	} {
		costs := func() []float64 {
			c, err := m.Costs(t.Context(), problem.Sphere(2), []float64{0.7, -0.3}, []float64{1e-2, 1e-5, -1}, 5000, 1)
			require.NoError(t, err)
			return c
		}
		c := costs()
		assert.True(t, 1 < c[0] && c[0] <= c[1] && c[1] <= 5000 && math.IsInf(c[2], 1), "%s: %v", m.Name, c)
		assert.Equal(t, c, costs(), m.Name)
	}
}

func ExamplePerformanceProfile() {
	costs := [][]float64{{10, 40, math.Inf(1), math.Inf(1)}, {30, 20, 90, math.Inf(1)}}
	fmt.Println(baseline.PerformanceProfile(costs, 0, 1), baseline.PerformanceProfile(costs, 0, 2), baseline.DataProfile(costs[1], []int{2, 2, 2, 2}, 10))
	// Output: 0.25 0.5 0.5
}
