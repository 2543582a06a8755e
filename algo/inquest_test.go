package algo_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestACollapsedRadiusIsToldFromTheFloor(t *testing.T) {
	x0 := []float64{1, -0.5, 0.7, 0.3, -1}
	for name, f := range map[string]problem.Function{
		"a minimum of 0 at 0": problem.Sphere(5),
		"a black box":         problem.Func(5, problem.Sphere(5).Value),
		"a minimum of 1":      problem.Func(5, func(x []float64) float64 { return 1 + problem.Sphere(5).Value(x) }),
		"a minimizer at 3": problem.Func(5, func(x []float64) (sum float64) {
			for _, xi := range x {
				sum += (xi - 3) * (xi - 3)
			}
			return sum
		}),
		"digits lost inside f": problem.Func(5, func(x []float64) (sum float64) {
			for _, xi := range x {
				sum += 1 - math.Cos(xi)
			}
			return sum
		}),
	} {
		s := algo.Setup{Problem: f, X0: x0, Method: algo.NewMethod(algo.Alg31), Stop: algo.Stop{Iterations: 20_000}}
		for i := range 5 {
			s.Models = sampled.Differences{Fault: 0.4}
			faulty := run(t, s, i, nil)
			assert.Equal(t, algo.PrecisionExhausted, faulty.Status, name)
			assert.True(t, faulty.Collapsed, name)

			s.Models = sampled.Fit{Kind: sampled.Quadratic}
			sound := run(t, s, i, nil)
			assert.Equal(t, algo.PrecisionExhausted, sound.Status, name)
			assert.False(t, sound.Collapsed, "%s: %v", name, sound)
		}
	}
}

// useless takes one value of f, which makes it a sampled model, and predicts no decrease.
var useless = model.Func(func(at *model.Site) model.Model {
	at.Evaluate(at.Point.X)
	return model.Model{G: at.Vector()}
})

func TestACollapseAtASaddleCountsInAlgorithm51Alone(t *testing.T) {
	saddle := problem.Func(2, problem.Saddle().Value)
	for _, f := range []problem.Function{problem.Saddle(), saddle} {
		for a, want := range map[algo.Algorithm]bool{algo.Alg31: false, algo.Alg51: true} {
			s := algo.Setup{Problem: f, X0: []float64{0, 0}, Method: algo.NewMethod(a), Models: useless}
			s.Stop.Iterations = 1000
			r := run(t, s, 0, nil)
			assert.Equal(t, algo.PrecisionExhausted, r.Status)
			assert.Equal(t, want, r.Collapsed, a)
		}
	}
}

func TestWithDerivativesThePollFollowsTheGradientAndNegativeCurvature(t *testing.T) {
	alongX := func(x []float64) float64 { return x[0] }
	alongY := func(x []float64) float64 { return -math.Abs(x[1]) }
	// The derivatives are those of ½x² + ½cy² at (x, 0), but the values are forged to fall along one axis.
	for _, c := range []struct {
		algorithm    algo.Algorithm
		x, curvature float64
		value        func(x []float64) float64
		collapsed    bool
	}{
		{algorithm: algo.Alg31, x: 0.05, curvature: 1, value: alongX, collapsed: true},
		{algorithm: algo.Alg31, x: -0.05, curvature: 1, value: alongX},
		{algorithm: algo.Alg31, x: 1, curvature: -1, value: alongY},
		{algorithm: algo.Alg51, x: 1, curvature: -0.05, value: alongY, collapsed: true},
		{algorithm: algo.Alg51, x: 0, curvature: -1, value: alongY, collapsed: true},
		{algorithm: algo.Alg51, x: 1, curvature: 0, value: alongY},
	} {
		s := exactLinear(spoilt{Known: problem.Quadratic(2, c.curvature), value: func(x []float64) float64 {
			assert.False(t, math.IsNaN(x[0]), "a gradient of 0 gives no direction")
			return c.value(x)
		}}, c.x, 0)
		s.Method.Algorithm, s.Models = c.algorithm, useless
		end := run(t, s, 0, nil)
		assert.Equal(t, algo.PrecisionExhausted, end.Status)
		assert.Equal(t, c.collapsed, end.Collapsed, "%+v", c)
	}
}

func TestOnlyASampledRunThatHasExhaustedItsRadiusCanHaveCollapsed(t *testing.T) {
	// This f falls everywhere. With η₂ = 10¹⁶, the floor of x is reached wherever |x| ≥ 1.
	f := problem.Slope(1)
	censored, unsampled, large := exactLinear(f, 1), exactLinear(f, 1), exactLinear(f, 0)
	censored.Models, censored.Stop.PastFloor = useless, true
	unsampled.Method.Eta2, unsampled.Method.Delta0 = 1e16, 1e-20
	large.Method.Eta2 = 1e16
	large.Models = sampled.Differences{}
	for name, s := range map[string]algo.Setup{"censored": censored, "unsampled": unsampled, "large": large} {
		end := run(t, s, 0, nil)
		assert.Equal(t, s.Stop.PastFloor, end.Status != algo.PrecisionExhausted, name)
		assert.False(t, end.Collapsed, name)
	}
}

// exhausted returns the setup of a black box whose first radius is below the last digit of x0.
func exhausted(f func(x []float64) float64, x0 ...float64) algo.Setup {
	s := exactLinear(problem.Func(len(x0), f), x0...)
	s.Models, s.Method.Delta0 = useless, 1e-300
	return s
}

func TestABlackBoxIsPolledOnceFromTheLastDigitOfXToTheLargestRadius(t *testing.T) {
	for _, c := range []struct {
		deltaMax float64
		lengths  []float64 // The first is 2⁻⁵²‖x‖.
	}{
		{deltaMax: 16, lengths: []float64{1, 4, 16}},
		{deltaMax: 0.5, lengths: []float64{0.25, 1}},
		{deltaMax: 0.5, lengths: []float64{17. / 64}},
	} {
		var asked [][]float64
		x := c.lengths[0] * 0x1p52
		s := exhausted(func(x []float64) float64 {
			asked = append(asked, slices.Clone(x))
			return 7
		}, x, 0)
		s.Method.DeltaMax = c.deltaMax
		r := runnerOf(t, s)
		asked = nil

		want := [][]float64{{x, 0}} // The value at the iterate is confirmed first.
		for _, d := range [][2]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
			for _, length := range c.lengths {
				want = append(want, []float64{x + length*d[0], length * d[1]})
			}
		}
		for range 2 {
			assert.False(t, r.Result().Collapsed)
			assert.Equal(t, want, asked)
		}
	}
}

func TestACollapseNeedsEightPollsInARowWithinTheBudget(t *testing.T) {
	for name, c := range map[string]struct {
		growth    []float64 // The decrease grows by these factors from one poll to the next.
		budget    int64
		collapsed bool
	}{
		"slowest":             {growth: slices.Repeat([]float64{2}, 8), collapsed: true},
		"fastest":             {growth: slices.Repeat([]float64{8}, 8), collapsed: true},
		"interrupted":         {growth: []float64{4, 4, 4, 4, 4, 1, 4, 4, 4, 4, 4}},
		"all of the budget":   {growth: slices.Repeat([]float64{4}, 8), budget: 11, collapsed: true},
		"one value too short": {growth: slices.Repeat([]float64{4}, 8), budget: 10},
	} {
		// From x = 1, poll number j has the length 4ʲ·2⁻⁵². The budget also pays for two values at x.
		s := exhausted(func(x []float64) float64 {
			if x[0] <= 1 {
				return 0
			}
			poll := (math.Ilogb(x[0]-1) + 52) / 2
			return -floats.Prod(c.growth[:min(poll, len(c.growth))])
		}, 1)
		s.Stop.Evaluations = c.budget
		end := runnerOf(t, s).Result()
		assert.Equal(t, algo.PrecisionExhausted, end.Status, name)
		assert.Equal(t, c.collapsed, end.Collapsed, name)
	}
}

func TestNoInquestIsHeldOnARunThatGoesOnOrHasFailed(t *testing.T) {
	s := exactLinear(problem.Func(1, problem.Sphere(1).Value), 3)
	s.Models = model.Func(func(*model.Site) model.Model { return model.Model{} })
	r := runnerOf(t, s)
	assert.EqualValues(t, 1, r.Result().Evaluations)
	require.Nil(t, r.Step())
	assert.EqualValues(t, 1, r.Result().Evaluations)
}

func TestAnObstacleIsWithin64RoundingsDownhillOfTheLastIterate(t *testing.T) {
	const x, rounding = 0x1p-4, 0x1p-56
	// The wall is this many roundings below x.
	walled := func(roundings, beyond float64) problem.Known {
		return spoilt{Known: problem.Sphere(1), value: func(at []float64) float64 {
			if at[0] < x-roundings*rounding {
				return beyond
			}
			return problem.Sphere(1).Value(at)
		}}
	}
	for name, c := range map[string]struct {
		f       problem.Function
		x0, tol float64
		want    string
	}{
		"no value":         {f: smoothOnly{walled(63, math.NaN())}, x0: x, want: "f is NaN"},
		"a barrier":        {f: smoothOnly{walled(63, math.Inf(1))}, x0: x, want: "f is infinite"},
		"a pit":            {f: smoothOnly{walled(63, math.Inf(-1))}, x0: x, want: "f is infinite"},
		"too far":          {f: smoothOnly{walled(64, math.NaN())}, x0: x},
		"converged":        {f: smoothOnly{walled(63, math.NaN())}, x0: x, tol: 1},
		"known to be fine": {f: walled(63, math.NaN()), x0: x},
		"no way down":      {f: smoothOnly{problem.Sphere(1)}},
	} {
		s := exactLinear(c.f, c.x0)
		s.Stop = algo.Stop{Tol: c.tol}
		if obstacle := runnerOf(t, s).Result().Obstacle; c.want == "" {
			assert.NoError(t, obstacle, name)
		} else {
			assert.ErrorContains(t, obstacle, c.want, name)
		}
	}
}
