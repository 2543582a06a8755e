package algo_test

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestANewRunnerStandsAtRunZeroOfSeedZero(t *testing.T) {
	s := sphere(0.7)
	s.Models = model.Controlled{P: 0.7, Good: model.Linear{Noise: 0.1}, Bad: model.Flip{}}
	r := runnerOf(t, s)
	require.NoError(t, r.Continue(t.Context(), math.MaxInt64, nil))
	got := r.Result()
	want, err := r.Run(t.Context(), 0, 0, nil)
	require.NoError(t, err)
	assert.Equal(t, want, got)
}

// private is an objective that must not be shared.
type private struct {
	problem.Known
	used bool
}

func (p *private) Clone() problem.Function { return &private{Known: p.Known} }

func (p *private) Value(x []float64) float64 {
	p.used = true
	return p.Known.Value(x)
}

func TestARunnerUsesItsOwnCloneOfTheObjective(t *testing.T) {
	f := &private{Known: problem.Sphere(1)}
	run(t, exactLinear(f, 3), 0, nil)
	assert.False(t, f.used)
}

func TestTheEndOfARunLeavesNoTraceInTheNext(t *testing.T) {
	failing := exactLinear(problem.Sphere(1), 0.05)
	failing.Models = model.Func(func(at *model.Site) model.Model { return at.Fail(errors.New("no model today")) })
	collapsing := exactLinear(problem.Slope(1), 1)
	collapsing.Models = useless
	for _, s := range []algo.Setup{failing, collapsing} {
		r := runnerOf(t, s)
		first := r.Result()
		end, err := r.Run(t.Context(), 0, 0, nil)
		require.NoError(t, err)
		require.True(t, end.Collapsed || end.Err != nil)
		r.Start(0, 0)
		assert.Equal(t, first, r.Result())
		assert.Equal(t, first.Measure, r.Snapshot().Peak)
	}
}

func TestARunIsCensoredAsSoonAsItsBudgetIsSpent(t *testing.T) {
	s := exactLinear(problem.Sphere(1), 12)
	s.Stop.Evaluations = 2
	r := runnerOf(t, s)
	require.NotNil(t, r.Step())
	assert.Equal(t, algo.Censored, r.Result().Status)

	// This model takes the last value, so that none is left for the trial point.
	s.Problem, s.Models = problem.Func(1, problem.Sphere(1).Value), useless
	r = runnerOf(t, s)
	assert.Nil(t, r.Step())
	end := r.Result()
	assert.Equal(t, algo.Censored, end.Status)
	assert.Equal(t, []int64{0, 2}, []int64{end.Iterations, end.Evaluations})
}

func TestAModelOfTheWrongSizeIsToldTheRightOne(t *testing.T) {
	s := exactLinear(problem.Sphere(3), 1, 2, 3)
	s.Models = model.Func(func(at *model.Site) model.Model { return model.Model{G: at.Vector(), H: []float64{1, 2}} })
	assert.ErrorContains(t, run(t, s, 0, nil).Err, "3 entries in G and 9 or none in H, not 3 and 2")
}
