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
