package minimize_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/minimize"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/morewild"
)

type hard struct {
	f     func([]float64) float64
	x0    []float64
	least float64
}

// eachSeed makes the search of every case with several seeds.
func eachSeed(t *testing.T, cases map[string]hard, budget int64, check func(name string, c hard, r minimize.Result)) {
	t.Helper()
	for name, c := range cases {
		for seed := range uint64(4) {
			options := minimize.Options{Evaluations: budget, Seed: seed}
			r, err := minimize.Minimize(t.Context(), problem.Func(len(c.x0), c.f), c.x0, options)
			require.NoError(t, err)
			check(fmt.Sprintf("%s, seed %d: %+v", name, seed, r), c, r)
		}
	}
}

func wantSolved(t *testing.T, cases map[string]hard, budget int64) {
	t.Helper()
	eachSeed(t, cases, budget, func(name string, c hard, r minimize.Result) {
		assert.Equal(t, algo.Converged, r.Status, name)
		assert.InDelta(t, c.least, r.F, 1e-6, name)
	})
}

// polynomialFit is the sum of squares of a polynomial, with x as its coefficients, at evenly spaced times.
func polynomialFit(first, spacing float64, data ...float64) func([]float64) float64 {
	return func(x []float64) float64 {
		sum := 0.0
		for i, y := range data {
			fitted, power := 0.0, 1.0
			for _, coefficient := range x {
				fitted += coefficient * power
				power *= first + spacing*float64(i)
			}
			sum += square(fitted - y)
		}
		return sum
	}
}

func TestNarrowValleys(t *testing.T) {
	wantSolved(t, map[string]hard{
		"Unix times, from the valley": {f: polynomialFit(1.7e9, 1, 1, 3, 5), x0: []float64{-1.7e9, 1}},
		"Unix times, with residuals":  {f: polynomialFit(1.7e9, 1, 1, 4, 5), x0: []float64{1, 1}, least: 2.0 / 3},
		"nanoseconds":                 {f: polynomialFit(1.7e18, 1e9, 1, 3, 5), x0: []float64{0, 0}},
		"a parabola in years":         {f: polynomialFit(2000, 1, 0, 1, 4, 9, 16), x0: []float64{1, 1, 1}},
		"a cubic in years":            {f: polynomialFit(2000, 5, 0, 1, 8, 27, 64, 125), x0: []float64{0, 0, 0, 0}},
	}, 1500)
}

func TestVariablesOfAnyScale(t *testing.T) {
	cases := map[string]hard{"two scales in one valley": {
		f:  func(x []float64) float64 { return rosenbrock([]float64{x[0] / 1e16, x[1] / 1e-15}) },
		x0: []float64{1, 1},
	}}
	for _, scale := range []float64{6.6e-34, 1.6e-15, 1e16, 6e23} {
		cases[fmt.Sprint("a square at ", scale)] = hard{
			f:  func(x []float64) float64 { return square(x[0]/scale - 1) },
			x0: []float64{1},
		}
		cases[fmt.Sprint("a logarithm at ", scale)] = hard{
			f:     func(x []float64) float64 { return 3 + math.Log1p(square(x[0]/scale-1)) + square(x[1]-2) },
			x0:    []float64{1, 0},
			least: 3,
		}
	}
	wantSolved(t, cases, 0)
}

func TestPenaltiesDoNoHarm(t *testing.T) {
	cases := map[string]hard{}
	for _, penalty := range []float64{1e10, 1e15, 1e25, 1e30, 1e300, math.MaxFloat64} {
		for _, slope := range []float64{0, 1} {
			cases[fmt.Sprint(penalty, " with slope ", slope)] = hard{x0: []float64{1, 1}, f: func(x []float64) float64 {
				if x[0] <= 0 || x[1] <= 0 {
					return penalty * (1 - slope*min(x[0], x[1]))
				}
				return square(math.Log(1000*x[0])) + square(x[1]-5)
			}}
		}
	}
	wantSolved(t, cases, 173) // what NEWUOA needs
}

func TestKinks(t *testing.T) {
	wantSolved(t, map[string]hard{
		"along the diagonal": {
			f:  func(x []float64) float64 { return math.Abs(x[0]-x[1]) + 0.1*math.Abs(x[0]+x[1]) },
			x0: []float64{1, 3},
		},
		"in one variable": {f: func(x []float64) float64 { return 2 + math.Abs(x[0]-0.3) }, x0: []float64{1}, least: 2},
	}, 2000)
}

// These may be too hard to solve, but must not be called solved if they are not.
func TestNoFalseConvergence(t *testing.T) {
	cases := map[string]hard{
		"microseconds":             {f: polynomialFit(1.7e15, 1, 1, 3, 5), x0: []float64{0, 0}},
		"a parabola in Unix times": {f: polynomialFit(1.7e9, 60, 0, 1, 4, 9, 16), x0: []float64{0, 0, 0}},
		"a slanted wall": {x0: []float64{4, 4}, least: 5, f: func(x []float64) float64 {
			return square(x[0]) + square(x[1]) + 1e15*square(max(0, 5-x[0]-2*x[1]))
		}},
	}
	rng := rand.New(rand.NewPCG(seed, 0))
	for k := range 5 {
		a, b, slope := rng.NormFloat64(), rng.NormFloat64(), math.Pow(0.1, float64(k))
		cases[fmt.Sprint("kinks with slope ", slope)] = hard{x0: []float64{1, 3, 7}, least: 1, f: func(x []float64) float64 {
			return 1 + math.Abs(x[0]-a*x[1]) + math.Abs(x[1]-b*x[2]) + slope*math.Abs(x[0]+x[1]+x[2]-1)
		}}
	}
	eachSeed(t, cases, 800, func(name string, c hard, r minimize.Result) {
		assert.NotEqual(t, algo.Failed, r.Status, name)
		if r.Status == algo.Converged {
			assert.InDelta(t, c.least, r.F, 1e-6, name)
		}
	})
}

func TestWhereItCannotTellItSaysWhy(t *testing.T) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for reason, f := range map[string]func([]float64) float64{
		"noise":           func(x []float64) float64 { return rosenbrock(x) + 1e-3*rng.Float64() },
		"with variable 2": func(x []float64) float64 { return square(x[0] - 1) },
		"a combination":   func(x []float64) float64 { return square(x[0]+x[1]-3) + square(x[0]+x[1]-4) },
		"undefined":       func(x []float64) float64 { return math.Sqrt(x[0]) + square(x[1]-1) },
	} {
		r := run(t, f, 3000, 3, 5)
		assert.Equal(t, algo.PrecisionExhausted, r.Status, reason)
		assert.Contains(t, r.Reason, reason)
	}
}

func TestUnboundedIsSeenSoon(t *testing.T) {
	check := func(name string, _ hard, r minimize.Result) { assert.ErrorIs(t, r.Err, algo.ErrUnbounded, name) }
	eachSeed(t, map[string]hard{
		"a trough":       {f: func(x []float64) float64 { return x[0] + square(x[1]) }, x0: []float64{1, 2}},
		"a gentle slope": {f: func(x []float64) float64 { return 1 + 1e-9*x[0] + square(x[1]) }, x0: []float64{1, 2}},
		"idle variables": {f: func(x []float64) float64 { return -x[0] }, x0: []float64{1, 2, 3}},
		"a logarithm":    {f: func(x []float64) float64 { return square(x[1]) - math.Log(x[0]) }, x0: []float64{1, 2}},
		"a saddle":       {f: func(x []float64) float64 { return x[0] * x[1] }, x0: []float64{0, 0}},
	}, 150, check)
	eachSeed(t, map[string]hard{"a slanted trough": {
		f:  func(x []float64) float64 { return x[0] + 0.3*x[1] + square(x[0]-0.7*x[1]) },
		x0: []float64{1, 2},
	}}, 2000, check)

	r := run(t, func(x []float64) float64 { return x[0]*x[0] - 1e16*x[0] }, 300, 1)
	assert.Equal(t, algo.Converged, r.Status, "a minimum of −2.5·10³¹ is still a minimum")
}

// With about one seed in five, the first descent on Osborne 1 ends in a valley that leads to infinity, or on a plateau.
func TestACrawlEndsInAFreshStart(t *testing.T) {
	p, err := morewild.Get(36)
	require.NoError(t, err)
	solved := 0
	for seed := range uint64(20) {
		r, err := minimize.Minimize(t.Context(), p.Function, p.X0, minimize.Options{Evaluations: 3000, Seed: seed})
		require.NoError(t, err)
		if r.F < 1.0001*p.Best {
			solved++
		}
	}
	assert.GreaterOrEqual(t, solved, 19)
}
