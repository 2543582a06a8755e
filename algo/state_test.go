package algo_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func TestASavedStateDescribesTheRun(t *testing.T) {
	// On ½x² the steps of length 1 and 2 lead from 12 to 9.
	s := exactLinear(problem.Sphere(1), 12)
	s.Models = model.Controlled{P: 1, Good: model.Linear{}, Bad: model.Zero{}}
	s.Stop.Iterations = 2
	r := runnerOf(t, s)
	r.Step()
	r.Step()
	var state algo.State
	r.Save(&state)
	assert.EqualValues(t, 2, state.K)
	assert.Equal(t, wide.Of(4), state.Radius)
	assert.Equal(t, []float64{40.5, 9}, []float64{state.F, state.Measure})
	assert.Equal(t, algo.Censored, state.Status)
	assert.Equal(t, model.Heads, state.Last)
}

func TestARestoredRunShowsItsSourceTheSamePast(t *testing.T) {
	const iterations = 8
	var past string
	s := exactLinear(problem.Sphere(1), 100)
	// Every third toss shows tails, beginning with the first.
	s.Models = model.Func(func(at *model.Site) model.Model {
		past = fmt.Sprint(at.K, at.Radius, at.Walk, at.Last, at.Point.X, at.Point.Grad)
		if at.Previous != nil {
			past += fmt.Sprint(at.Previous.X, at.Previous.Grad)
		}
		if at.Toss(float64(at.K % 3)) {
			return model.Model{G: at.Point.Grad}
		}
		return model.Model{G: at.Vector()}
	})
	original, restored := runnerOf(t, s), runnerOf(t, s)
	var state algo.State
	for _, k := range []int64{iterations, 0, 5, 5, 1, 2, 7} {
		original.Start(1, 0)
		require.NoError(t, original.Continue(t.Context(), k, nil))
		original.Save(&state)
		restored.Restore(&state)
		assert.LessOrEqual(t, restored.Snapshot().Least, state.Measure)
		for range 3 {
			original.Step()
			want := past
			restored.Step()
			require.Equal(t, want, past)
		}
	}
}

func TestARestoredRunHasEndedOnlyIfTheSavedOneHad(t *testing.T) {
	cause := errors.New("no model today")
	s := exactLinear(problem.Sphere(1), 12)
	s.Models = model.Func(func(at *model.Site) model.Model { return at.Fail(cause) })
	r := runnerOf(t, s)
	var running, failed algo.State
	r.Save(&running)
	require.Nil(t, r.Step())
	r.Save(&failed)

	r.Restore(&running)
	assert.Empty(t, r.Result().Status)
	assert.NoError(t, r.Result().Err)
	r.Restore(&failed)
	assert.Equal(t, algo.Failed, r.Result().Status)
	assert.ErrorIs(t, r.Result().Err, cause)
}

func TestARestoredRunForgetsThatALaterOneCollapsed(t *testing.T) {
	s := exactLinear(problem.Sphere(1), 12)
	s.Models = useless
	s.Stop.Iterations = 1000
	r := runnerOf(t, s)
	var start algo.State
	r.Save(&start)
	for r.Step() != nil {
		continue
	}
	require.True(t, r.Result().Collapsed)
	r.Restore(&start)
	assert.False(t, r.Result().Collapsed)
}

func TestASavedStateHasTheLastTossWhetherOrNotTheRunWasWatched(t *testing.T) {
	s := sphere(0.5)
	s.Stop = algo.Stop{Iterations: 5}
	r := runnerOf(t, s)
	for i := range 20 {
		var want model.Side
		_, err := r.Run(t.Context(), 1, i, func(it *algo.Iteration) { want = it.Coin })
		require.NoError(t, err)
		_, err = r.Run(t.Context(), 1, i, nil)
		require.NoError(t, err)
		var saved algo.State
		r.Save(&saved)
		assert.Equal(t, want, saved.Last)
	}
}
