package conjecture

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
)

// scripted returns runs on ½x², where τ = |x|. They start at x0 and make one of the paths each: + and - are steps
// of ½, a dot stays, and ! fails. The first path gives the horizon.
func scripted(x0 float64, paths ...string) montecarlo.Batch {
	run := -1
	models := model.Func(func(at *model.Site) model.Model {
		if at.K == 0 {
			run++
		}
		slopes := map[rune][]float64{'+': {-1}, '-': {1}, '.': {0}}
		return model.Model{G: slopes[rune(paths[run][at.K])]}
	})
	method := algo.NewMethod(algo.Alg31)
	method.Delta0 = 0.5
	method.Rule = algo.RuleFunc(func(trial algo.Trial) (bool, wide.Float) {
		return !math.IsNaN(trial.Rho), trial.Radius
	})
	setup := algo.Setup{
		Problem: problem.Sphere(1),
		X0:      []float64{x0},
		Method:  method,
		Models:  models,
		Stop:    algo.Stop{Iterations: int64(len(paths[0])), Tol: math.Inf(1)},
	}
	return montecarlo.Batch{Setup: setup, First: 10, Runs: len(paths), Workers: 1}
}

func TestACrossingGoesFromAtMostEpsilonToAboveTwiceThat(t *testing.T) {
	// With ε = ½ it leads from 0.5 or less to 1.5 or more.
	for path, want := range map[string]Record{
		"-+..":       {},
		"+...":       {},
		"-++.":       {Run: 10, Crossings: 1, Last: 3},
		"-+++-++":    {Run: 10, Crossings: 1, Last: 3},
		"-++-+":      {Run: 10, Crossings: 1, Last: 3},
		"-++--++.":   {Run: 10, Crossings: 2, Last: 7},
		"--+++-----": {Run: 10, Crossings: 1, Last: 5},
	} {
		e, err := Gather(t.Context(), scripted(1, path), 0.5)
		require.NoError(t, err)
		assert.Equal(t, want, e.Latest, path)
		assert.Equal(t, want, e.Busiest, path)
	}
}

func TestACrossingNeedsOnlyJustToPassTwiceEpsilon(t *testing.T) {
	e, err := Gather(t.Context(), scripted(0.01, "++"), 0.5)
	require.NoError(t, err)
	assert.EqualValues(t, 1, e.Crossed.Heads)
}

func TestEvidenceSumsUpTheRunsAndKeepsTheFirstOfEqualRecords(t *testing.T) {
	const busy, late, still = "-++--++--.", "-.......++", ".........."
	e, err := Gather(t.Context(), scripted(1, busy, busy, late, late, still), 0.5)
	require.NoError(t, err)
	assert.Equal(t, martingale.Tally{Heads: 4, Tails: 1}, e.Crossed)
	assert.InDelta(t, 6./5, e.Crossings, 1e-12)
	assert.InDelta(t, (2*math.Log2(8)+2*math.Log2(11))/5, e.Lateness, 1e-12)
	assert.Equal(t, Record{Run: 10, Crossings: 2, Last: 7}, e.Busiest)
	assert.Equal(t, Record{Run: 12, Crossings: 1, Last: 10}, e.Latest)
	assert.Zero(t, e.Failed)
	assert.Equal(t, []int64{1, 2, 3, 4, 5, 6, 7, 8, 10}, e.K)
	assert.Equal(t, []int64{4, 4, 4, 4, 4, 4, 4, 2, 2}, e.Above)

	// These are the numbers of iterations before each K that began at τ > ε, over all runs. Each has δ = ½.
	for i, iterations := range []float64{5, 6, 9, 12, 15, 16, 19, 22, 28} {
		assert.InDelta(t, iterations/5/2, e.Sum[i], 1e-12, "K = %d", e.K[i])
		assert.InDelta(t, iterations/5/4, e.Squares[i], 1e-12, "K = %d", e.K[i])
	}
}

func TestARunThatFailsStaysWhereItWasLastSeen(t *testing.T) {
	e, err := Gather(t.Context(), scripted(1, "+!..", "+-!."), 0.5)
	require.NoError(t, err)
	assert.Equal(t, 2, e.Failed)
	assert.ErrorContains(t, e.Err, "iteration 1:")
	assert.Equal(t, []int64{2, 1, 1, 1}, e.Above)
	assert.Equal(t, []float64{0.5, 0.75, 0.75, 0.75}, e.Sum)
}

func TestARunWithoutAnIterationIsAboveOnlyIfItsStartIs(t *testing.T) {
	for x0, want := range map[float64]int64{1: 0, 1.01: 1} {
		for _, path := range []string{"!", ""} {
			e, err := Gather(t.Context(), scripted(x0, path), 0.5)
			require.NoError(t, err)
			assert.Equal(t, []int64{want}, e.Above, "%q from %g", path, x0)
		}
	}
}

func TestAHighStartDoesNotCountOnceTheRunHasComeDown(t *testing.T) {
	e, err := Gather(t.Context(), scripted(1.5, "-"), 0.5)
	require.NoError(t, err)
	assert.Equal(t, []int64{0}, e.Above)
}

func TestGatheringGoesOnAtTheFloorOfFloat64(t *testing.T) {
	e, err := Gather(t.Context(), scripted(0, ".+++"), 0.5)
	require.NoError(t, err)
	assert.EqualValues(t, 1, e.Crossed.Heads)
}

func TestGatheringNeedsAnEpsilonARunAndAValidSetupWithDerivatives(t *testing.T) {
	for _, eps := range []float64{0, math.Inf(1), math.NaN()} {
		_, err := Gather(t.Context(), scripted(1, "."), eps)
		assert.ErrorContains(t, err, "must be positive and finite", eps)
	}
	_, err := Gather(t.Context(), scripted(1, "."), 1e-300)
	assert.NoError(t, err)

	_, err = Gather(t.Context(), montecarlo.Batch{}, 1)
	assert.ErrorContains(t, err, "runs (0) at least 1")
	_, err = Gather(t.Context(), montecarlo.Batch{Runs: 1}, 1)
	assert.ErrorContains(t, err, "no problem")

	b := scripted(1, "-++")
	b.Setup.Problem = problem.Func(1, problem.Sphere(1).Value)
	_, err = Gather(t.Context(), b, 0.5)
	assert.ErrorContains(t, err, "true derivatives")
}
