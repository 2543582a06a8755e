package algo_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
)

func TestARunJumpsUpToTheHorizonAndNoFurther(t *testing.T) {
	s := sphere(0.45)
	s.Skip, s.Method.Delta0 = algo.Jump, 1e-100
	s.Stop.NoStall, s.Stop.Iterations = true, algo.MaxJumpHorizon
	require.NoError(t, s.CheckHorizon())
	end := run(t, s, 0, nil)
	assert.Equal(t, algo.Censored, end.Status)
	assert.InDelta(t, -0.1*algo.MaxJumpHorizon, float64(end.Walk), 6*math.Sqrt(algo.MaxJumpHorizon))

	for _, horizon := range []int64{algo.MaxJumpHorizon + 100, 1e17, math.MaxInt64} {
		s.Stop.NoStall, s.Stop.Iterations = true, horizon
		assert.ErrorIs(t, s.CheckHorizon(), algo.ErrHorizon)
		runner, err := algo.NewRunner(s)
		require.NoError(t, err)
		end, err = runner.Run(t.Context(), 1, 0, nil)
		require.NoError(t, err)
		assert.Equal(t, algo.Failed, end.Status)
		assert.ErrorIs(t, end.Err, algo.ErrHorizon)

		s.Stop.NoStall = false
		assert.NoError(t, s.CheckHorizon())
		assert.Equal(t, algo.Stalled, run(t, s, 0, nil).Status)
	}
}
