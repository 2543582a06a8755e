package problem_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo/problem"
)

func forEach(t *testing.T, test func(t *testing.T, f problem.Known, rng *rand.Rand)) {
	for name, f := range map[string]problem.Known{
		"sphere": problem.Sphere(1), "quadratic": problem.Quadratic(4, 1000),
		"rosenbrock 2": problem.Rosenbrock(2), "rosenbrock 5": problem.Rosenbrock(5),
		"rastrigin": problem.Rastrigin(3), "well": problem.Well(2), "hill": problem.Hill(3),
		"pendulums 1": problem.Pendulums(1), "pendulums 4": problem.Pendulums(4), "slope": problem.Slope(2),
		"saddle": problem.Saddle(), "monkey": problem.Monkey(), "valley": problem.Valley(),
		"staircase": problem.Staircase(2), "xy2": problem.XY2(), "ramp": problem.Ramp(), "tail": problem.Tail(2),
	} {
		t.Run(name, func(t *testing.T) { test(t, f, rand.New(rand.NewPCG(3, 4))) })
	}
}

func gaussian(n int, scale float64, rng *rand.Rand) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = scale * rng.NormFloat64()
	}
	return x
}

func unit(n int, rng *rand.Rand) []float64 {
	d := gaussian(n, 1, rng)
	floats.Scale(1/floats.Norm(d, 2), d)
	return d
}

func moved(x []float64, t float64, d []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(x)), x, t, d)
}

func spectralNorm(h []float64, n int) float64 {
	var e mat.EigenSym
	e.Factorize(mat.NewSymDense(n, h), false)
	return floats.Norm(e.Values(nil), math.Inf(1))
}

func TestDerivativesMatchFiniteDifferences(t *testing.T) {
	forEach(t, func(t *testing.T, f problem.Known, rng *rand.Rand) {
		n := f.Dim()
		for range 50 {
			p := problem.NewPoint(f, gaussian(n, 1.5, rng))
			want := fd.Gradient(nil, f.Value, p.X, &fd.Settings{Formula: fd.Central})
			require.InDeltaSlice(t, want, p.Grad, 1e-6*(1+p.GradNorm))
			h := mat.NewDense(n, n, nil)
			fd.Jacobian(h, f.Gradient, p.X, &fd.JacobianSettings{Formula: fd.Central})
			require.InDeltaSlice(t, h.RawMatrix().Data, p.Hessian(), 1e-6*(1+h.Norm(1)))
		}
	})
}

// smoothOnly hides the exact difference of a problem.
type smoothOnly struct{ problem.Smooth }

func TestDifferenceIsRightAtEveryLength(t *testing.T) {
	forEach(t, func(t *testing.T, f problem.Known, rng *rand.Rand) {
		n := f.Dim()
		for range 200 {
			p, d := problem.NewPoint(f, gaussian(n, 1.5, rng)), unit(n, rng)
			for _, length := range []float64{7, 1, 0.26, 0.24, 0.03} {
				a, b := p.Difference(d, length)
				end := f.Value(moved(p.X, length, d))
				require.InDelta(t, end-p.Value(), length*(a+length*b), 1e-12*(1+math.Abs(end)+math.Abs(p.Value())))
			}
			// Where subtraction fails, compare with the independent quadrature of the Hessian.
			q := problem.NewPoint(smoothOnly{f}, p.X)
			for _, length := range []float64{1e-5, 1e-9, 1e-200, 0} {
				a, b := p.Difference(d, length)
				wantA, wantB := q.Difference(d, length)
				require.InDelta(t, wantA, a, 1e-13*(1+p.GradNorm))
				require.InDelta(t, wantB, b, 1e-9*(1+spectralNorm(p.Hessian(), n)))
			}
		}
	})
}

// raised is a problem whose values have lost twelve digits to a constant.
type raised struct{ problem.Smooth }

func (r raised) Value(x []float64) float64 { return 1e12 + r.Smooth.Value(x) }

func TestDifferenceWithoutAFormulaSurvivesCancellation(t *testing.T) {
	f, x, d := problem.Rosenbrock(2), []float64{-1.2, 1}, []float64{0.6, 0.8}
	for _, g := range []problem.Smooth{smoothOnly{f}, raised{f}} {
		for _, length := range []float64{1, 1e-2, 1e-4, 1e-6, 1e-30} {
			a, b := problem.NewPoint(g, x).Difference(d, length)
			wantA, wantB := problem.NewPoint(f, x).Difference(d, length)
			assert.InEpsilon(t, wantA+length*wantB, a+length*b, 1e-8)
		}
	}
}

// A random walk inside the level set visits L_enl at random distances from it.
func TestConstantsHoldOnTheEnlargedLevelSet(t *testing.T) {
	forEach(t, func(t *testing.T, f problem.Known, rng *rand.Rand) {
		n := f.Dim()
		for range 10 {
			x, deltaMax := gaussian(n, 1.5, rng), 4*rng.Float64()
			c, f0 := f.Constants(x, deltaMax), f.Value(x)
			for range 1000 {
				if next := moved(x, rng.Float64(), unit(n, rng)); f.Value(next) <= f0 {
					x = next
				}
				require.GreaterOrEqual(t, f.Value(x), c.Lower)
				p := problem.NewPoint(f, moved(x, deltaMax*rng.Float64(), unit(n, rng)))
				require.LessOrEqual(t, p.GradNorm, c.Bfg*(1+1e-12))
				require.LessOrEqual(t, spectralNorm(p.Hessian(), n), c.Lg*(1+1e-12))
				q := problem.NewPoint(f, moved(p.X, 1e-4, unit(n, rng)))
				change := floats.SubTo(make([]float64, n*n), p.Hessian(), q.Hessian())
				require.LessOrEqual(t, spectralNorm(change, n), 1e-4*c.Lh*(1+1e-6))
				require.LessOrEqual(t, math.Abs(p.Tau()-q.Tau()), 1e-4*c.Ltau()*(1+1e-6))
			}
		}
	})
}

func TestTauAlongTheValley(t *testing.T) {
	for _, x := range []float64{-2, -0.1, 0, 0.3} {
		p := problem.NewPoint(problem.Valley(), []float64{x, 0, 0})
		assert.Zero(t, p.GradNorm)
		assert.InDelta(t, max(0, -2*math.Sin(x)), p.Tau(), 1e-15)
	}
}

func TestResolutionFollowsTheLocalCurvature(t *testing.T) {
	ones := slices.Repeat([]float64{1}, 2)
	// ‖∇²f‖ is about 1,000 at Rosenbrock's minimizer, and ulp(1) = 2.2e-16.
	assert.InDelta(t, -12, math.Log10(problem.NewPoint(problem.Rosenbrock(2), ones).Resolution(1)), 0.5)
	assert.InDelta(t, -15, math.Log10(problem.NewPoint(problem.Sphere(2), ones).Resolution(1)), 0.5)
}

func TestFromGonum(t *testing.T) {
	f, x := problem.Rosenbrock(3), []float64{1, 2, 3}
	p := problem.NewPoint(problem.FromGonum(3, optimize.Problem{Func: f.Value, Grad: f.Gradient}), x)
	assert.InDeltaSlice(t, problem.NewPoint(f, x).Hessian(), p.Hessian(), 1e-4)
	assert.Nil(t, problem.NewPoint(problem.FromGonum(3, optimize.Problem{Func: f.Value}), x).Grad)
}

func ExamplePoint_Difference() {
	f := problem.Rosenbrock(2)
	x, d, t := []float64{-1.2, 1}, []float64{1, 0}, 1e-20
	a, b := problem.NewPoint(f, x).Difference(d, t)
	fmt.Printf("by subtraction %g\n", f.Value([]float64{x[0] + t, x[1]})-f.Value(x))
	fmt.Printf("exact          %.4g\n", t*(a+t*b))
	// Output:
	// by subtraction 0
	// exact          -2.156e-18
}

// scratchy counts its calls, as an objective with scratch space would spoil it.
type scratchy struct {
	problem.Function
	calls int
}

func (s *scratchy) Value([]float64) float64 { s.calls++; return float64(s.calls) }

func (s *scratchy) Clone() problem.Function { return &scratchy{Function: s.Function} }

func TestOnlyAClonerIsCloned(t *testing.T) {
	shared := &scratchy{Function: problem.Sphere(1)}
	assert.Equal(t, 1.0, problem.Unshared(shared).Value(nil))
	assert.Zero(t, shared.calls)
	plain := &struct{ problem.Function }{problem.Sphere(1)}
	assert.Same(t, plain, problem.Unshared(plain))
}
