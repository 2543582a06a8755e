package logistic

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
)

var (
	_ problem.Known     = (*Regression)(nil)
	_ problem.FiniteSum = (*Regression)(nil)
)

func TestDerivativesDifferencesAndConstants(t *testing.T) {
	features, labels := Generate(30, 3, 1)
	f, err := New(features, labels, 0.1)
	require.NoError(t, err)
	rng, d, h := rand.New(rand.NewPCG(1, 2)), make([]float64, 3), mat.NewDense(3, 3, nil)
	for range 20 {
		p := problem.NewPoint(f, []float64{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()})
		assert.InDeltaSlice(t, fd.Gradient(nil, f.Value, p.X, &fd.Settings{Formula: fd.Central}), p.Grad, 1e-8)
		fd.Jacobian(h, f.Gradient, p.X, &fd.JacobianSettings{Formula: fd.Central})
		assert.InDeltaSlice(t, h.RawMatrix().Data, p.Hessian(), 1e-8)
		linalg.RandomUnit(d, rng)
		for _, length := range []float64{20, 1, 0.01} {
			a, b := p.Difference(d, length)
			assert.InDelta(t, f.Value(floats.AddScaledTo(make([]float64, 3), p.X, length, d))-p.Value(), length*(a+length*b), 1e-12)
		}
		_, b := p.Difference(d, 0)
		assert.InEpsilon(t, linalg.Quadratic(p.Hessian(), d)/2, b, 1e-14)
		assert.LessOrEqual(t, p.GradNorm, f.Constants(p.X, 0).Bfg)
	}
}

func TestConstantsAreTightOnOneRow(t *testing.T) {
	f, err := New([][]float64{{2}}, []float64{1}, 0.5)
	require.NoError(t, err)
	curvature := func(w float64) float64 { return problem.NewPoint(f, []float64{w}).Hessian()[0] }
	var lg, lh float64
	for w := -3.0; w < 3; w += 1. / 512 {
		lg, lh = max(lg, curvature(w)), max(lh, math.Abs(fd.Derivative(curvature, w, &fd.Settings{Formula: fd.Central})))
	}
	c := f.Constants([]float64{0}, 1)
	assert.InEpsilon(t, lg, c.Lg, 1e-12)
	assert.InEpsilon(t, lh, c.Lh, 1e-4)
}

func TestTheRemainderIsRightToRounding(t *testing.T) {
	for _, z := range []float64{-40, -3, 0, 0.5, 40} {
		for _, size := range []float64{0, 1e-200, 1e-9, 1e-3, 0.3, 1, 1.01, 5} {
			for _, h := range []float64{size, -size} {
				want := quad.Fixed(func(θ float64) float64 { return (1 - θ) / (2 + 2*math.Cosh(z+θ*h)) }, 0, 1, 40, nil, 0)
				assert.InEpsilon(t, want, remainder(z, h), 1e-13, "z = %g, h = %g", z, h)
			}
		}
	}
}

func TestBadDataAreNamed(t *testing.T) {
	for want, c := range map[string]struct {
		features [][]float64
		labels   []float64
		ridge    float64
	}{
		"at least one row":    {},
		"but 2 labels":        {[][]float64{{1}}, []float64{1, 1}, 0},
		"ridge":               {[][]float64{{1}}, []float64{1}, math.NaN()},
		"row 2 has 2":         {[][]float64{{1}, {1, 2}}, []float64{1, 1}, 0},
		"not finite":          {[][]float64{{1, math.NaN()}}, []float64{1}, 0},
		"label of row 1 must": {[][]float64{{1}}, []float64{0}, 0},
	} {
		_, err := New(c.features, c.labels, c.ridge)
		assert.ErrorContains(t, err, want)
	}
}

func ExampleNew() {
	features, labels := Generate(1000, 2, 1)
	f, err := New(features, labels, 0.01)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%d terms, and f(0) = ln 2 = %.4f\n", f.Terms(), f.Value([]float64{0, 0}))
	// Output: 1000 terms, and f(0) = ln 2 = 0.6931
}
