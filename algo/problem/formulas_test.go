package problem_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo/problem"
)

func overCoordinates(term func(t float64) float64) func(x []float64) float64 {
	return func(x []float64) float64 {
		sum := 0.0
		for _, t := range x {
			sum += term(t)
		}
		return sum
	}
}

func TestEachProblemIsItsDocumentedFormula(t *testing.T) {
	sin, cos := math.Sin, math.Cos
	square := func(t float64) float64 { return t * t }
	loss := func(t float64) float64 { return t * t / (1 + t*t) }
	rng := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		f    problem.Known
		n    int
		want func(x []float64) float64
	}{
		"sphere": {f: problem.Sphere(3), n: 3, want: overCoordinates(func(t float64) float64 { return t * t / 2 })},
		"quadratic": {f: problem.Quadratic(4, 27), n: 4, want: func(x []float64) float64 {
			return (square(x[0]) + 3*square(x[1]) + 9*square(x[2]) + 27*square(x[3])) / 2
		}},
		"quadratic 1": {f: problem.Quadratic(1, 6), n: 1, want: func(x []float64) float64 { return 3 * square(x[0]) }},
		"rosenbrock": {f: problem.Rosenbrock(3), n: 3, want: func(x []float64) float64 {
			return 100*square(x[1]-x[0]*x[0]) + square(1-x[0]) + 100*square(x[2]-x[1]*x[1]) + square(1-x[1])
		}},
		"rastrigin": {f: problem.Rastrigin(2), n: 2, want: overCoordinates(func(t float64) float64 {
			return t*t + 10*(1-cos(2*math.Pi*t))
		})},
		"well": {f: problem.Well(2), n: 2, want: overCoordinates(loss)},
		"hill": {f: problem.Hill(2), n: 2, want: overCoordinates(func(t float64) float64 { return 1 / (1 + t*t) })},
		"tail": {f: problem.Tail(2), n: 2, want: overCoordinates(func(t float64) float64 {
			return 10 * math.Pow(1+t*t, -0.05)
		})},
		"pendulums": {f: problem.Pendulums(3), n: 3, want: func(x []float64) float64 {
			return 5 - cos(x[0]) - cos(x[1]) - cos(x[2]) - cos(x[0]-x[1]) - cos(x[1]-x[2])
		}},
		"slope":  {f: problem.Slope(2), n: 2, want: func(x []float64) float64 { return x[0] }},
		"saddle": {f: problem.Saddle(), n: 2, want: func(x []float64) float64 { return x[0]*x[0]/2 + cos(x[1]) - 1 }},
		"monkey": {f: problem.Monkey(), n: 2, want: func(x []float64) float64 {
			wave := func(angle float64) float64 { return sin(cos(angle)*x[0] + sin(angle)*x[1]) }
			return wave(0) + wave(2*math.Pi/3) + wave(4*math.Pi/3)
		}},
		"valley": {f: problem.Valley(), n: 3, want: func(x []float64) float64 { return sin(x[0])*loss(x[1]) + loss(x[2]) }},
		"staircase": {f: problem.Staircase(2), n: 5, want: func(x []float64) float64 {
			return sin(x[0])*(1-cos(x[1])) + sin(x[2])*(1-cos(x[3])) + loss(x[4])
		}},
		"xy2": {f: problem.XY2(), n: 2, want: func(x []float64) float64 { return x[0] * x[1] * x[1] }},
	} {
		require.Equal(t, c.n, c.f.Dim(), name)
		x, d := make([]float64, c.n), make([]float64, c.n)
		for range 20 {
			for i := range x {
				x[i], d[i] = rng.NormFloat64(), rng.NormFloat64()
			}
			require.InDelta(t, c.want(x), c.f.Value(x), 1e-13*(1+math.Abs(c.want(x))), name)

			// The derivatives must not depend on what their space held before.
			p := problem.NewPoint(c.f, x)
			g, h := make([]float64, c.n), make([]float64, c.n*c.n)
			floats.AddConst(7, g)
			floats.AddConst(7, h)
			c.f.Gradient(g, x)
			c.f.Hessian(h, x)
			require.Equal(t, p.Grad, g, name)
			require.Equal(t, p.Hessian(), h, name)
		}
	}
}

// The series for the remainder of a sinusoid gives way to the closed form at a step of ¼. On both sides the result
// must be Taylor's integral, to rounding.
func TestTheRemainderOfASinusoidIsRightToRounding(t *testing.T) {
	f := problem.Pendulums(1)
	for _, x := range []float64{0, math.Pi / 2} {
		for _, length := range []float64{1e-6, 0.01, 0.2, 0.25, 0.5, 0.9, 2} {
			want := quad.Fixed(func(s float64) float64 {
				return (1 - s) * (math.Cos(x)*math.Cos(s*length) - math.Sin(x)*math.Sin(s*length))
			}, 0, 1, 12, nil, 0)
			_, got := problem.NewPoint(f, []float64{x}).Difference([]float64{1}, length)
			assert.InEpsilon(t, want, got, 4e-15, "x = %g, t = %g", x, length)
		}
	}
}

// reached returns the least value and the greatest norms of the first three derivatives that a random search finds.
func reached(f problem.Known) problem.Constants {
	n := f.Dim()
	rng := rand.New(rand.NewPCG(3, 4))
	p := problem.NewPoint(f, make([]float64, n))
	before, after := make([]float64, n*n), make([]float64, n*n)
	var eigen mat.EigenSym
	norm := func(h []float64) float64 {
		eigen.Factorize(mat.NewSymDense(n, h), false)
		return floats.Norm(eigen.Values(nil), math.Inf(1))
	}
	// The search is over a point and a direction.
	greatest := func(measure func(direction []float64) float64) float64 {
		best, trial, record := make([]float64, 2*n), make([]float64, 2*n), math.Inf(-1)
		for range 2500 {
			spread := math.Exp(1 - 7*rng.Float64())
			for i := range trial {
				trial[i] = best[i] + spread*rng.NormFloat64()
			}
			p.Set(trial[:n])
			if value := measure(trial[n:]); value > record {
				record = value
				copy(best, trial)
				floats.Scale(1/floats.Norm(best[n:], 2), best[n:])
			}
		}
		return record
	}
	return problem.Constants{
		Lower: -greatest(func([]float64) float64 { return -p.Value() }),
		Bfg:   greatest(func([]float64) float64 { return p.GradNorm }),
		Lg:    greatest(func([]float64) float64 { return norm(p.Hessian()) }),
		Lh: greatest(func(d []float64) float64 {
			const step = 1e-4
			f.Hessian(before, p.X)
			f.Hessian(after, floats.AddScaledTo(make([]float64, n), p.X, step/floats.Norm(d, 2), d))
			floats.Sub(after, before)
			return norm(after) / step
		}),
	}
}

func TestSharpConstantsAreNeitherPassedNorSlack(t *testing.T) {
	for name, c := range map[string]struct {
		f     problem.Known
		sharp []int // among f_*, κ_bfg, κ_Lg and κ_Lh, from 0
	}{
		"rastrigin": {f: problem.Rastrigin(1), sharp: []int{0, 2, 3}},
		"well":      {f: problem.Well(2), sharp: []int{0, 1, 2, 3}},
		"hill":      {f: problem.Hill(1), sharp: []int{1, 2, 3}},
		"slope":     {f: problem.Slope(1), sharp: []int{1, 2, 3}},
		"saddle":    {f: problem.Saddle(), sharp: []int{0, 2, 3}},
		"monkey":    {f: problem.Monkey(), sharp: []int{2}},
		"valley":    {f: problem.Valley(), sharp: []int{1, 2, 3}},
		"staircase": {f: problem.Staircase(1), sharp: []int{0, 1, 2, 3}},
		"xy2":       {f: problem.XY2(), sharp: []int{3}},
		"ramp":      {f: problem.Ramp(), sharp: []int{2, 3}},
	} {
		list := func(c problem.Constants) []float64 { return []float64{c.Lower, c.Bfg, c.Lg, c.Lh} }
		found := list(reached(c.f))
		stated := list(c.f.Constants(make([]float64, c.f.Dim()), 1e6))
		for _, i := range c.sharp {
			assert.InDelta(t, stated[i], found[i], 1e-4+0.01*math.Abs(stated[i]), "%s, constant %d", name, i)
			assert.LessOrEqual(t, math.Abs(found[i]), 1e-4+math.Abs(stated[i])*(1+1e-6), "%s, constant %d", name, i)
		}
	}
}

// These constants are not attained. Each is what the triangle inequality gives for the terms of f.
func TestOtherConstantsFollowFromTheirTerms(t *testing.T) {
	inf := math.Inf(1)
	bumpSlope := 3 * math.Sqrt(3) / 8 // at t = 1/√3
	for name, c := range map[string]struct {
		f    problem.Known
		want problem.Constants
	}{
		// Each pendulum is in three terms. For a unit vector, Σ(dᵢ − dᵢ₊₁)² ≤ 4 and |dᵢ − dᵢ₊₁| ≤ √2.
		"pendulums": {f: problem.Pendulums(4), want: problem.Constants{Bfg: 3 * 2, Lg: 1 + 4, Lh: 1 + 4*math.Sqrt2}},
		"monkey":    {f: problem.Monkey(), want: problem.Constants{Lower: -3, Bfg: 2, Lg: 1.5, Lh: 1.5}},
		"staircase": {
			f:    problem.Staircase(4),
			want: problem.Constants{Lower: 4 * -2, Bfg: math.Sqrt(4*2*2 + bumpSlope*bumpSlope), Lg: 2, Lh: 4.669},
		},
	} {
		got := c.f.Constants(make([]float64, c.f.Dim()), 1e6)
		assert.InEpsilon(t, c.want.Bfg, got.Bfg, 1e-4, name)
		got.Bfg = c.want.Bfg
		assert.Equal(t, c.want, got, name)
	}
	origin := []float64{0, 0}
	assert.Equal(t, -1.0, problem.Valley().Constants([]float64{0, 0, 0}, 1).Lower)
	assert.Equal(t, problem.Constants{Lower: -inf, Bfg: 1, Unbounded: true}, problem.Slope(2).Constants(origin, 1))
	assert.Equal(t, problem.Constants{Lower: -inf, Bfg: inf, Lg: inf, Lh: 4 / math.Sqrt(3), Unbounded: true},
		problem.XY2().Constants(origin, 1))
	assert.Equal(t, problem.Constants{Lower: -inf, Bfg: inf, Lg: inf, Lh: inf},
		problem.ConstantsOf(problem.Func(2, floats.Sum), origin, 1))
}

func TestBoundsOnTheLevelSetFollowFromTheStart(t *testing.T) {
	// On a quadratic the bound on ‖∇f‖ is attained, δ_max beyond the start on the stiffest axis.
	assert.Equal(t, problem.Constants{Bfg: 9 * (2 + 3), Lg: 9}, problem.Quadratic(3, 9).Constants([]float64{0, 0, 2}, 3))
	// On the saddle f(x₀) − f_* = 4.5 + 2, and κ_Lg = 1.
	assert.InEpsilon(t, math.Sqrt(13)+5, problem.Saddle().Constants([]float64{3, 0}, 5).Bfg, 1e-14)
	assert.InEpsilon(t, (2+40*math.Pi*math.Pi)*5, problem.Rastrigin(1).Constants([]float64{0}, 5).Bfg, 1e-14)

	// Here f(x₀) = 9, so the box has |xᵢ| ≤ 1 + 3 + δ_max, and |x_n| ≤ 4² + 0.3 + δ_max. The bounds are the absolute
	// sums of the middle row of the Hessian at the worst corner, and of its change along (1, 1, 1).
	f := problem.Rosenbrock(3)
	got := f.Constants([]float64{-1, 1, 1 + math.Sqrt(0.05)}, 2)
	corner := problem.NewPoint(f, []float64{6, 6, -18.3}).Hessian()[3:6]
	assert.InEpsilon(t, floats.Norm(corner, 1), got.Lg, 1e-12)
	assert.InEpsilon(t, 400+(2400*6+400)+400, got.Lh, 1e-12)
	assert.InEpsilon(t, math.Sqrt(2*got.Lg*9)+2*got.Lg, got.Bfg, 1e-12)
}

func TestLtauIsThatOfLemma52(t *testing.T) {
	assert.Equal(t, 2*3+5.0, problem.Constants{Bfg: 2, Lh: 3, Lg: 5}.Ltau())
	assert.Equal(t, 8.0, problem.Constants{Bfg: 0.5, Lh: 8, Lg: 1}.Ltau())
	assert.Equal(t, 5.0, problem.Constants{Bfg: math.Inf(1), Lg: 5}.Ltau())
}

// power is xᵏ plus a constant, with derivatives but without an exact difference.
func power(k, constant float64) problem.Smooth {
	f, _ := problem.FromGonum(1, optimize.Problem{
		Func: func(x []float64) float64 { return math.Pow(x[0], k) + constant },
		Grad: func(g, x []float64) { g[0] = k * math.Pow(x[0], k-1) },
		Hess: func(h *mat.SymDense, x []float64) { h.SetSym(0, 0, k*(k-1)*math.Pow(x[0], k-2)) },
	}).(problem.Smooth)
	return f
}

func TestDifferencesWithoutAFormulaAreExactOnPolynomials(t *testing.T) {
	change := func(f problem.Function, x, length float64) float64 {
		a, b := problem.NewPoint(f, []float64{x}).Difference([]float64{1}, length)
		return length * (a + length*b)
	}
	assert.InEpsilon(t, 1e-18, change(power(3, 1), 0, 1e-6), 1e-13, "a short step is exact for cubics")
	assert.InEpsilon(t, 63, change(power(6, 1e18), 1, 1), 1e-13, "the quadrature is exact up to degree 6")
	assert.InEpsilon(t, 1023, change(power(10, 100), 1, 1), 1e-13, "values that keep their digits are subtracted")
	assert.True(t, math.IsNaN(change(power(0.5, 0), 1, -2)))
	assert.Equal(t, math.Inf(1), change(power(-2, 0), -1, 1))
}

func TestAPointForgetsWhatItKnewWhenItMoves(t *testing.T) {
	for _, f := range []problem.Smooth{problem.Saddle(), struct{ problem.Smooth }{problem.Saddle()}} {
		p := problem.NewPoint(f, []float64{0, 0})
		assert.Equal(t, []float64{0, -1, 1}, []float64{p.Value(), p.LeastCurvature(), p.Tau()})
		p.Step(problem.NewPoint(f, []float64{3, 1}), []float64{0, 1}, math.Pi-1)
		assert.InDeltaSlice(t, []float64{2.5, 1, 3, 3}, []float64{p.Value(), p.LeastCurvature(), p.Tau(), p.GradNorm}, 1e-15)
		assert.InDeltaSlice(t, []float64{1, 0, 0, 1}, p.Hessian(), 1e-15)
	}

	calls := 0
	p := problem.NewPoint(problem.Func(1, func([]float64) float64 { calls++; return 4 }), []float64{0})
	assert.Equal(t, 8.0, p.Value()+p.Value())
	assert.Equal(t, 1, calls)
	assert.Nil(t, p.Hessian())
	assert.True(t, math.IsNaN(p.GradNorm))
}

func TestResolutionIsTheChangeOfTheGradientOverFourRoundings(t *testing.T) {
	const rounding = 0x1p-52
	at := func(f problem.Function, x ...float64) *problem.Point { return problem.NewPoint(f, x) }
	assert.Equal(t, 7*4*rounding*5, at(problem.Sphere(2), 3, 4).Resolution(7))
	assert.Equal(t, 1024*4*rounding*8, at(problem.Quadratic(1, 1024), 8).Resolution(1))
	assert.Equal(t, 1e-140, at(problem.Sphere(1), 0).Resolution(1))

	// The gradient of ½(x + sign·y)² changes along one diagonal only, by √2 times the change of x + sign·y.
	for _, sign := range []float64{1, -1} {
		f := problem.FromGonum(2, optimize.Problem{
			Func: func(x []float64) float64 { return (x[0] + sign*x[1]) * (x[0] + sign*x[1]) / 2 },
			Grad: func(g, x []float64) { g[0], g[1] = x[0]+sign*x[1], sign*x[0]+x[1] },
		})
		assert.InEpsilon(t, math.Sqrt2*2*4*rounding, at(f, 1, -sign).Resolution(0), 1e-9)
	}
}

func TestGonumsHessianIsCompletedFromItsUpperTriangle(t *testing.T) {
	f, ok := problem.FromGonum(3, optimize.Problem{
		Func: func(x []float64) float64 { return 5*x[0]*x[1] + 6*x[1]*x[2] },
		Grad: func(g, x []float64) { g[0], g[1], g[2] = 5*x[1], 5*x[0]+6*x[2], 6*x[1] },
		Hess: func(h *mat.SymDense, _ []float64) { h.SetSym(0, 1, 5); h.SetSym(1, 2, 6) },
	}).(problem.Smooth)
	require.True(t, ok)
	h := []float64{9, 9, 9, 9, 9, 9, 9, 9, 9}
	f.Hessian(h, []float64{1, 2, 3})
	assert.Equal(t, []float64{0, 5, 0, 5, 0, 6, 0, 6, 0}, h)
}

func TestALongStepThatEndsAtTheSameHeightIsSubtractedAndNotIntegrated(t *testing.T) {
	wave := problem.FromGonum(1, optimize.Problem{
		Func: func(x []float64) float64 { return 1e9 * math.Sin(x[0]) },
		Grad: func(g, x []float64) { g[0] = 1e9 * math.Cos(x[0]) },
	})
	const period = 2 * math.Pi
	a, b := problem.NewPoint(wave, []float64{period}).Difference([]float64{1}, period)
	assert.InDelta(t, 0, period*(a+period*b), 1e-5)
}
