package algo_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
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

func TestAFarHorizonIsRefusedOnlyForRunsThatWouldJumpPastIt(t *testing.T) {
	check := func(change func(s *algo.Setup)) error {
		s := sphere(0.45)
		s.Skip, s.Stop = algo.Jump, algo.Stop{Iterations: 1e15 + 1}
		change(&s)
		return s.CheckHorizon()
	}
	assert.ErrorIs(t, check(func(*algo.Setup) {}), algo.ErrHorizon)
	for name, change := range map[string]func(s *algo.Setup){
		"no jumps": func(s *algo.Setup) { s.Skip = algo.NoSkip },
		"no drift": func(s *algo.Setup) { s.Models = sphere(0.5).Models },
		"no constants": func(s *algo.Setup) {
			s.Problem = smoothOnly{problem.Sphere(2)}
			s.Models = model.Controlled{P: 0.45, Good: model.Linear{}, Bad: model.Zero{}}
		},
	} {
		assert.NoError(t, check(change), name)
	}
}
