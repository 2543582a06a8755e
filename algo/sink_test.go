package algo_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestASinkingRunHasTheLawOfOneThatNeverStalls(t *testing.T) {
	const runs = 1000
	// The two-sample Kolmogorov–Smirnov bound at a level of 10⁻⁶.
	limit := math.Sqrt(math.Log(2e6) / runs)
	plain, early, unequal, second := sphere(0.2), sphere(0.01), sphere(0.15), sphere(0.25)
	early.Method.Eta2 = 1e4 // It stalls at a radius that good models do not yet enlarge.
	early.Models = model.Controlled{P: 0.1, Good: model.Linear{}, Bad: model.Zero{}}
	unequal.Method.Grow = 4
	second.Problem, second.X0, second.Method.Algorithm = problem.Saddle(), []float64{1, 0}, algo.Alg51
	second.Models = model.Controlled{P: 0.25, Good: model.Taylor{}, Bad: model.Worst{}}
	for name, s := range map[string]algo.Setup{"plain": plain, "early": early, "unequal": unequal, "second": second} {
		var depths [2][]float64
		for side := range depths {
			s.Stop.Iterations, s.Stop.NoStall = 150, side == 1
			runner, err := algo.NewRunner(s)
			require.NoError(t, err)
			stalled := 0
			for i := range runs {
				result, err := runner.Run(t.Context(), 1, side*runs+i, nil)
				require.NoError(t, err)
				require.NoError(t, runner.Sink(t.Context(), math.MaxInt64))
				end := runner.Snapshot()
				if result.Status == algo.Stalled {
					stalled++
					require.EqualValues(t, 150, end.K)
				}
				depths[side] = append(depths[side], math.Round(end.Radius.Log()/math.Ln2))
			}
			assert.Equal(t, side == 0, stalled > runs*9/10, name)
			slices.Sort(depths[side])
		}
		assert.Less(t, stat.KolmogorovSmirnov(depths[0], nil, depths[1], nil), limit, name)
	}
}

func TestSinkingIsCheapAtAnyHorizon(t *testing.T) {
	for _, p := range []float64{0, 1e-15, 0.2} {
		s := sphere(p)
		s.Stop.Iterations = 1e17
		runner, err := algo.NewRunner(s)
		require.NoError(t, err)
		_, err = runner.Run(t.Context(), 1, 0, nil)
		require.NoError(t, err)
		require.NoError(t, runner.Sink(t.Context(), 1e17))
		end := runner.Snapshot()
		assert.InEpsilon(t, (2*p-1)*1e17, end.Walk, 1e-6)
		assert.InEpsilon(t, (2*p-1)*1e17*math.Ln2, end.Radius.Log(), 1e-6)
	}
}

func TestASinkingRunMakesRealIterationsAtFirstAndEndsAtTheHorizon(t *testing.T) {
	// Here ‖∇f‖ = 8, κ = 4 and tol = 1, so L = ⅞. One good model takes the run above the radius of a stall.
	s := exactLinear(problem.Quadratic(1, 4), 2)
	s.Models, s.Stop.Tol = model.Controlled{P: 0.3, Good: model.Linear{}, Bad: model.Zero{}}, 1
	s.Method.Delta0 = 0.9 * 7 / 8 * stallFraction(0.3, 2, 0.5)
	sinking := runnerOf(t, s)
	s.Stop.NoStall = true
	plain := runnerOf(t, s)
	for run := range 20 {
		sinking.Start(1, run)
		plain.Start(1, run)
		require.NoError(t, sinking.Sink(t.Context(), 3))
		require.NoError(t, plain.Continue(t.Context(), 3, nil))
		require.Equal(t, plain.Snapshot(), sinking.Snapshot())

		require.NoError(t, sinking.Sink(t.Context(), math.MaxInt64))
		end := sinking.Result()
		require.Equal(t, algo.Stalled, end.Status)
		require.Equal(t, s.Stop.Iterations, end.Iterations)
		require.InDelta(t, math.Log(s.Method.Delta0)+float64(end.Walk)*math.Ln2, end.Radius.Log(), 1e-9)
	}
}

func TestWithoutGoodModelsEveryIterationOfASinkShrinksTheRadius(t *testing.T) {
	s := sphere(0)
	s.Method.Shrink, s.Stop.Iterations = 1e-30, math.MaxInt64
	r := runnerOf(t, s)
	for k := int64(100); k < math.MaxInt64/2; k += k / 3 {
		require.NoError(t, r.Continue(t.Context(), k, nil))
		require.NoError(t, r.Sink(t.Context(), k))
		end := r.Snapshot()
		// Beyond this, the logarithm of the radius may be too coarse to give it. The run then stays where it is.
		require.True(t, end.K == k || k > 1e15, k)
		require.Equal(t, -end.K, end.Walk)
		require.InEpsilon(t, float64(end.K)*math.Log(1e-30), end.Radius.Log(), 1e-12)
	}
}
