package algo_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// deep returns setups that start near or inside the zone.
func deep() map[string]algo.Setup {
	plain, stalling, noisy, second := sphere(0.5), sphere(0.47), sphere(0.42), sphere(0.45)
	plain.Method.Delta0, plain.Stop.Iterations = 1e-20, 3000
	stalling.Method.Delta0 = 1e-30
	noisy.Problem, noisy.X0, noisy.Stop.Iterations = problem.Rosenbrock(3), []float64{-1.2, 1, 0.5}, 2000
	noisy.Method.Algorithm, noisy.Method.Grow, noisy.Method.Shrink, noisy.Method.Solver = algo.Alg41, 1.7, 0.7, subproblem.CG{}
	noisy.Method.Delta0, noisy.Models = 1e-24, model.Controlled{P: 0.42, Good: model.Taylor{Noise: 1}, Bad: model.Worst{}}
	second.Problem, second.X0, second.Stop = problem.Saddle(), []float64{0, 0}, algo.Stop{Iterations: 3000}
	second.Method.Algorithm, second.Method.Delta0 = algo.Alg51, 1e-300
	second.Models = model.Controlled{P: 0.45, Good: model.FullyQuadratic{Noise: 1}, Bad: model.Worst{}}
	return map[string]algo.Setup{"plain": plain, "stalling": stalling, "noisy": noisy, "second order": second}
}

// Retracing performs the skipped iterations for real, so this shows that their outcomes were certain.
func TestRetracedRunIsTheJumpedRun(t *testing.T) {
	for name, s := range deep() {
		var skipped int64
		for i := range 60 {
			s.Skip = algo.Jump
			jumped := run(t, s, i, func(it *algo.Iteration) { skipped += it.Skipped })
			s.Skip = algo.Retrace
			var records int64
			require.Equal(t, jumped, run(t, s, i, func(*algo.Iteration) { records++ }), name)
			require.Equal(t, jumped.Iterations, records, name)
		}
		assert.Greater(t, skipped, int64(20_000), name)
	}
}

// A bad model costs a value of f only if it predicts a decrease. Retracing counts those values one by one.
func TestAJumpCountsTheValuesThatItsIterationsWouldTake(t *testing.T) {
	for name, c := range map[string]struct {
		algorithm algo.Algorithm
		bad       model.Adversary
		x         float64
	}{
		"a step uphill": {algorithm: algo.Alg31, bad: model.Flip{}, x: 0.05},
		"no step":       {algorithm: algo.Alg31, bad: model.Zero{}, x: 0.05},
		"no way uphill": {algorithm: algo.Alg51, bad: model.Worst{}, x: 0},
	} {
		// This is ½x² − ½y² at (x, 0). The factors are not powers of two, so the radii of a jump are rounded.
		s := exactLinear(problem.Quadratic(2, -1), c.x, 0)
		s.Models, s.Stop.Iterations = model.Controlled{P: 0.3, Good: model.Taylor{}, Bad: c.bad}, 200
		s.Method.Algorithm, s.Method.Grow, s.Method.Shrink, s.Method.Delta0 = c.algorithm, 1.7, 0.3, 5e-324
		s.Skip = algo.Retrace
		retracing := runnerOf(t, s)
		s.Skip = algo.Jump
		for i := range 5 {
			var skipped, records int64
			jumped := run(t, s, i, func(it *algo.Iteration) { skipped += it.Skipped })
			assert.Greater(t, skipped, int64(100), name)

			retracing.Start(2, i)
			require.NoError(t, retracing.Continue(t.Context(), 190, nil)) // This run is abandoned within a jump.
			retraced, err := retracing.Run(t.Context(), 1, i, func(*algo.Iteration) { records++ })
			require.NoError(t, err)
			assert.Equal(t, jumped, retraced, name)
			assert.Equal(t, s.Stop.Iterations, records, name)
		}
	}
}

func TestSkippingKeepsTheLaw(t *testing.T) {
	const runs = 1000
	// The two-sample Kolmogorov–Smirnov bound at a level of 10⁻⁶.
	limit := math.Sqrt(math.Log(2e6) / runs)
	for name, s := range deep() {
		var times, depths [2][]float64
		for side, skip := range []algo.Skip{algo.NoSkip, algo.Jump} {
			s.Skip, s.Stop.Iterations = skip, min(s.Stop.Iterations, 2000)
			for i := range runs {
				r := run(t, s, side*runs+i, nil)
				times[side], depths[side] = append(times[side], float64(r.Iterations)), append(depths[side], math.Round(1e6*r.Radius.Log()))
			}
			slices.Sort(times[side])
			slices.Sort(depths[side])
		}
		assert.Less(t, stat.KolmogorovSmirnov(times[0], nil, times[1], nil), limit, name)
		assert.Less(t, stat.KolmogorovSmirnov(depths[0], nil, depths[1], nil), limit, name)
	}
}

func TestNothingIsSkippedWhereTheOutcomeIsNotCertain(t *testing.T) {
	for _, m := range []model.Controlled{
		{P: 0.3, Good: model.Linear{}, Bad: model.Random{}},
		{P: 0.3, Good: model.Linear{}, Bad: model.Zero{}, Coin: model.Bursty{}},
	} {
		s := sphere(0)
		s.Models, s.Skip, s.Method.Delta0, s.Stop.Iterations = m, algo.Jump, 1e-200, 500
		run(t, s, 0, func(it *algo.Iteration) { require.Zero(t, it.Skipped) })
	}
}

func TestTossManyIsBinomial(t *testing.T) {
	const draws = 20_000
	var at model.Site
	at.Begin(1, 0)
	for _, b := range []distuv.Binomial{{N: 13, P: 0.5}, {N: 200, P: 0.3}, {N: 5000, P: 0.001}, {N: 1e6, P: 0.47}} {
		counts := make([]float64, draws)
		for i := range counts {
			counts[i] = float64(at.TossMany(int64(b.N), b.P))
		}
		slices.Sort(counts)
		for z := -2.0; z <= 2; z += 0.5 {
			x := math.Floor(b.Mean() + z*b.StdDev())
			assert.InDelta(t, b.CDF(x), stat.CDF(x, stat.Empirical, counts, nil), 2.7/math.Sqrt(draws), "%v at %g", b, x)
		}
	}
}
