package rare

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func TestTheGridFollowsTheLatticeOfTheRadius(t *testing.T) {
	setup := algo.Setup{Method: algo.NewMethod(algo.Alg31), Models: model.Controlled{}}
	setup.Method.Delta0 = 3
	state := &algo.State{Measure: 5, Radius: wide.Of(3.0 / 8), Last: model.Heads}
	assert.Equal(t, cell{row: 4, level: -3}, newGrid(setup).locate(state))

	setup.Method.Grow = 4
	setup.Models = model.Controlled{Coin: model.Bursty{}}
	assert.Equal(t, cell{row: 9, level: -6}, newGrid(setup).locate(state))
	state.Last = model.Tails
	assert.Equal(t, cell{row: 8, level: -6}, newGrid(setup).locate(state))
}

func TestThereAreStagesOnlyWhereTheRowsDoNotShowProgress(t *testing.T) {
	milestones := func(f problem.Function, iterations int64) []float64 {
		setup := algo.Setup{Problem: f, X0: []float64{-1.2, 1}, Method: algo.NewMethod(algo.Alg31)}
		setup.Models = model.Controlled{Good: model.Linear{}, Bad: model.Flip{}}
		setup.Stop = algo.Stop{Iterations: 1000, Tol: 1e-6}
		b, err := newBrancher(setup, 1, pilotStream)
		require.NoError(t, err)
		found, err := findMilestones(t.Context(), b, iterations)
		require.NoError(t, err)
		return found
	}
	assert.Empty(t, milestones(problem.Sphere(2), 500))
	assert.NotEmpty(t, milestones(problem.Tail(2), 500))
	found := milestones(problem.Rosenbrock(2), 500)
	assert.Len(t, found, mostRoughStages)
	assert.IsIncreasing(t, found)
}

func TestARadiusBelongsToTheNearestLevelWithinBounds(t *testing.T) {
	for logRadius, level := range map[float64]int32{0.49: 0, 0.51: 1, -0.51: -1, 1e12: 1 << 30, -1e12: -1 << 30} {
		state := &algo.State{Measure: 1, Radius: wide.Exp(logRadius)}
		assert.Equal(t, level, grid{levelHeight: 1}.locate(state).level, logRadius)
	}
}

// unitSteps returns the milestones of a descent from x0 whose good steps all have the length 1.
func unitSteps(t *testing.T, f problem.Function, x0 float64, iterations int64) []float64 {
	setup := lineSetup(x0)
	setup.Problem = f
	setup.Method.DeltaMax = 1
	b := brancherOf(t, setup)
	b.runner.Step() // It does not matter where the runner stands.
	found, err := findMilestones(t.Context(), b, iterations)
	require.NoError(t, err)
	return found
}

func TestMilestonesLieHalfwayAlongEvenlySpreadSteps(t *testing.T) {
	assert.Equal(t, []float64{-2.5, -1.5, -0.5}, unitSteps(t, problem.Slope(1), 0, 3))
	var everySecond []float64
	for f := -511.5; f < 0; f += 2 {
		everySecond = append(everySecond, f)
	}
	assert.Equal(t, everySecond, unitSteps(t, problem.Slope(1), 0, 512))
	assert.Empty(t, unitSteps(t, problem.Sphere(1), 0.25, 1), "the only step overshoots and is rejected")
}

func TestAMeasureFallsFastIfItHalvesInFourSteps(t *testing.T) {
	assert.Empty(t, unitSteps(t, problem.Sphere(1), 8, 4))
	assert.Len(t, unitSteps(t, problem.Sphere(1), 8.125, 4), 4)
}
