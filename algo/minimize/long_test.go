//go:build long

package minimize_test

import (
	"context"
	"flag"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/minimize"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/morewild"
)

var (
	firstSeed = flag.Uint64("first-seed", 1, "the first seed of the benchmark")
	seedCount = flag.Uint64("seeds", 10, "the number of seeds")
)

// lowest returns the least value within the budget, or the first that meets the target, with its cost.
func lowest(t *testing.T, f problem.Function, x0 []float64, target float64, o minimize.Options) (float64, int64) {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	r, _ := minimize.Minimize(ctx, problem.Func(f.Dim(), func(x []float64) float64 {
		value := f.Value(x)
		if value <= target {
			stop()
		}
		return value
	}), x0, o)
	require.NoError(t, r.Err)
	return r.F, r.Evaluations
}

// The median seed solves as many of the Moré–Wild problems as NEWUOA within 100(n+1) evaluations.
func TestMoreWild(t *testing.T) {
	taus := [...]float64{1e-3, 1e-5, 1e-7}
	var peer [len(taus)]int
	var solved [len(taus)][]int
	for k := range taus {
		solved[k] = make([]int, *seedCount)
	}
	for i := 1; i <= morewild.Count; i++ {
		p, err := morewild.Get(i)
		require.NoError(t, err)
		gap := p.Function.Value(p.X0) - p.Best
		var misses [len(taus)]int
		for s := range *seedCount {
			value, _ := lowest(t, p.Function, p.X0, p.Best+taus[2]*gap, minimize.Options{Seed: *firstSeed + s})
			for k, tau := range taus {
				if value <= p.Best+tau*gap {
					solved[k][s]++
				} else {
					misses[k]++
				}
			}
		}
		for k, cost := range p.NEWUOA {
			if cost > 0 {
				peer[k]++
			}
		}
		if misses[2] > 0 {
			t.Logf("problem %d (%s, n = %d): seeds that miss each τ: %v", i, p.Name, len(p.X0), misses)
		}
	}
	for k, tau := range taus {
		slices.Sort(solved[k])
		t.Logf("τ = %g: solved %v, NEWUOA %d", tau, solved[k], peer[k])
		assert.GreaterOrEqual(t, solved[k][(*seedCount-1)/2], peer[k], "τ = %g", tau)
	}
}

// The median seed takes Rosenbrock to 10⁻¹⁴ in fewer than NEWUOA's 192 evaluations.
func TestRosenbrockCost(t *testing.T) {
	var costs []int64
	for s := range *seedCount {
		value, cost := lowest(t, problem.Rosenbrock(2), []float64{-1.2, 1}, 1e-14, minimize.Options{Evaluations: 1000, Seed: *firstSeed + s})
		require.LessOrEqual(t, value, 1e-14)
		costs = append(costs, cost)
	}
	slices.Sort(costs)
	t.Logf("evaluations: %v", costs)
	assert.Less(t, costs[*seedCount/2], int64(192))
}
