package montecarlo

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func TestAUsefulStepIsTheMeasureOverTheCurvature(t *testing.T) {
	at := problem.NewPoint(problem.Quadratic(1, 4), []float64{2}) // ‖∇f‖ = 8 and τ = 2
	for want, m := range map[float64]algo.Method{
		2:    {Algorithm: algo.Alg31, Eta2: 3, DeltaMax: 9},
		1.6:  {Algorithm: algo.Alg41, Eta2: 5, DeltaMax: 9},
		0.25: {Algorithm: algo.Alg31, Eta2: 3, DeltaMax: 0.25},
		4:    {Algorithm: algo.Alg51, Eta2: 0.5, DeltaMax: 9},
	} {
		assert.Equal(t, want, usefulStep(m, at))
	}
	blackBox := problem.NewPoint(problem.Func(1, slices.Max[[]float64]), []float64{2})
	assert.Equal(t, 9.0, usefulStep(algo.Method{DeltaMax: 9}, blackBox))
}

func TestARunIsStuckAfterALongStayOrADeepFall(t *testing.T) {
	const small = 1e-4 * 2
	at := problem.NewPoint(problem.Sphere(1), []float64{2})
	s := &sinking{method: algo.NewMethod(algo.Alg31)}
	stuckAt := func(k int64, radius float64) bool {
		s.Observe(&algo.Iteration{K: k, Next: at, NextRadius: wide.Of(radius)})
		return s.Finished()
	}
	assert.False(t, stuckAt(0, 1.01*small*0x1p-300))
	assert.True(t, stuckAt(1, 0.99*small*0x1p-300))
	assert.False(t, stuckAt(7, 1.01*small))
	assert.False(t, stuckAt(20_006, 0.99*small))
	assert.True(t, stuckAt(20_007, 0.99*small))

	// What is small follows the iterate.
	at.Set([]float64{1})
	s.Observe(&algo.Iteration{K: 20_008, Accepted: true, Next: at})
	assert.False(t, stuckAt(20_016, 0.99*small))
}

func TestATrapIsMeasuredWellAboveTheLastRadiusAndTheRoundingOfX(t *testing.T) {
	const small = 1e-2
	for floor, r := range map[float64]algo.Result{
		0.99e-5:           {X: []float64{1}, Radius: wide.Of(0.99e-8)},
		1e3 * 8 * 0x1p-52: {X: []float64{1, -8}, Radius: wide.Of(1e-30)},
		1e-19:             {X: []float64{0}, Radius: wide.Of(1e-30)},
	} {
		trap := trapAt(r, small)
		require.NotNil(t, trap)
		assert.InEpsilonSlice(t, []float64{floor, math.Sqrt(floor * small), small},
			[]float64{trap.floor, trap.radius, trap.ceiling}, 1e-14)
	}
	assert.Nil(t, trapAt(algo.Result{X: []float64{1}, Radius: wide.Of(1.01e-8)}, small))

	// These two make the floor exactly a thousandth of a small radius.
	assert.Nil(t, trapAt(algo.Result{X: []float64{0}, Radius: wide.Of(1e-3)}, 1e3))
}

// curved has the values and slopes of another function, but reports the given second derivative at x = 1, and none elsewhere.
type curved struct {
	problem.Smooth
	second float64
}

func (c curved) Hessian(h, x []float64) {
	h[0] = 0
	if x[0] == 1 {
		h[0] = c.second
	}
}

func TestTheCurvatureOfAUsefulStepIsTheLocalOneIfThatIsLargerAndFinite(t *testing.T) {
	for second, curvature := range map[float64]float64{3.9: 4, 4.1: 4.1, -8: 8, math.Inf(1): 4, math.Inf(-1): 4} {
		at := problem.NewPoint(curved{Smooth: problem.Quadratic(1, 1.0/16), second: second}, []float64{1})
		assert.Equal(t, 1.0/16/curvature, usefulStep(algo.Method{Eta2: 4, DeltaMax: 9}, at), second)
	}
}

func TestWhatIsSmallIsWorkedOutAtTheStartAndAtEverySixteenthIterationAfterAMove(t *testing.T) {
	s := &sinking{method: algo.NewMethod(algo.Alg31)}
	for _, c := range []struct {
		k         int64
		accepted  bool
		x, useful float64
	}{
		{k: 0, x: 8, useful: 8},
		{k: 1, accepted: true, x: 4, useful: 8},
		{k: 16, x: 4, useful: 4},
		{k: 32, x: 2, useful: 4}, // Without an accepted step, x is not looked at.
	} {
		at := problem.NewPoint(problem.Sphere(1), []float64{c.x})
		s.Observe(&algo.Iteration{K: c.k, Accepted: c.accepted, Next: at})
		assert.InEpsilon(t, 1e-4*c.useful, s.small, 1e-12, c.k)
	}
}

// ruled returns the family on ½x², with good models only and a rule of its own.
func ruled(rule algo.RuleFunc) func(float64) algo.Setup {
	return func(float64) algo.Setup {
		setup := plainWalk(1)
		setup.Method.Rule = rule
		return setup
	}
}

// realRun makes one from x, and returns its count and its iterations.
func realRun(t *testing.T, family func(float64) algo.Setup, x float64) (RealRuns, int64) {
	t.Helper()
	h := huntOn(family)
	counts, _, err := h.realRuns(t.Context(), 0, []float64{x})
	require.NoError(t, err)
	return counts, h.spent
}

func TestARealRunThatIsNotStuckHasConvergedIfItsMeasureFellAMillionfold(t *testing.T) {
	for share, converged := range map[float64]int{0.99e-6: 1, 1.01e-6: 0} {
		// The second step goes to that share of x₀ = 4, and there the run stays with a large radius.
		counts, iterations := realRun(t, ruled(func(t algo.Trial) (bool, wide.Float) {
			if t.K == 0 {
				return false, wide.Of(4 - 4*share)
			}
			return t.K == 1, t.Radius
		}), 4)
		assert.Equal(t, RealRuns{Runs: 1, Converged: converged}, counts)
		assert.EqualValues(t, 40_000, iterations)
	}
}

func TestARealRunStartsWithASmallRadiusAndGoesOnForAHundredDecades(t *testing.T) {
	var first float64
	counts, iterations := realRun(t, ruled(func(t algo.Trial) (bool, wide.Float) {
		if t.K == 0 {
			first = t.Radius.Float64()
			return false, wide.Of(t.Measure / 16)
		}
		return true, t.Radius.Scale(15.0 / 16)
	}), 4)
	assert.InEpsilon(t, 4e-4, first, 1e-12)
	assert.Equal(t, RealRuns{Runs: 1, Converged: 1}, counts)
	// After the first iteration each step leaves 15/16 of x, and 3,567.8 such steps make a hundred decades.
	assert.EqualValues(t, 1+3568, iterations)
}

func TestRealRunsAreCountedByHowTheyEnd(t *testing.T) {
	// The floor of float64 is only some four decades below the first measure here.
	counts, _ := realRun(t, func(float64) algo.Setup {
		setup := plainWalk(1)
		setup.Problem = problem.Pendulums(1)
		return setup
	}, 2*math.Pi+1e-10)
	assert.Equal(t, RealRuns{Runs: 1, Converged: 1}, counts)

	counts, _ = realRun(t, always(0), 1)
	assert.Equal(t, RealRuns{Runs: 1, Failed: 1}, counts, "a radius of 0 is an error")

	counts, _ = realRun(t, func(float64) algo.Setup {
		setup := plainWalk(1)
		setup.Problem = problem.Func(1, problem.Sphere(1).Value)
		setup.Models = model.Func(func(*model.Site) model.Model { return model.Model{G: []float64{0}} })
		return setup
	}, 1)
	assert.Equal(t, RealRuns{Runs: 1, Stuck: 1}, counts, "without derivatives the radius collapses")
}

func TestRealRunsReportWhereTheyGotStuckUntilTheBudgetIsSpent(t *testing.T) {
	h := huntOn(always(0.5))
	h.Runs = 2
	counts, traps, err := h.realRuns(t.Context(), 0.25, []float64{3})
	require.NoError(t, err)
	assert.Equal(t, RealRuns{P: 0.25, Runs: 2, Stuck: 2}, counts)
	require.Len(t, traps, 2)
	assert.Equal(t, []float64{3}, traps[0].x)

	h.Budget = h.spent
	counts, _, err = h.realRuns(t.Context(), 0.25, nil)
	require.NoError(t, err)
	assert.Equal(t, RealRuns{P: 0.25}, counts)
}
