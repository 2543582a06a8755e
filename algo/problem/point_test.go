package problem_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/recorded"
)

// forged has the given value and slope everywhere, although they do not belong together. A difference of its
// values is 0, and one that is integrated has that slope.
func forged(value, slope float64) problem.Function {
	return problem.FromGonum(1, optimize.Problem{
		Func: func([]float64) float64 { return value },
		Grad: func(g, _ []float64) { g[0] = slope },
	})
}

func TestValuesAreSubtractedOnlyWhileThatLeavesEightDigits(t *testing.T) {
	// |f| + ‖∇f‖·‖x‖ = 2²³, so rounding moves f by 2⁻²⁹. A slope of 2 gives 10⁸ times that over this length.
	const length = 1e8 * 0x1p-30
	p := problem.NewPoint(forged(-0x1p21, 2), []float64{3 * 0x1p20})
	integrated, _ := p.Difference([]float64{1}, length)
	assert.InDelta(t, 2, integrated, 1e-15)
	subtracted, _ := p.Difference([]float64{1}, 1.001*length)
	assert.Zero(t, subtracted)
}

func TestValuesAreNeverSubtractedOnAStepOfUpTo1eMinus5(t *testing.T) {
	p := problem.NewPoint(forged(0, 2), []float64{0})
	for length, want := range map[float64]float64{1e-5: 2, 1.001e-5: 0} {
		a, _ := p.Difference([]float64{1}, length)
		assert.Equal(t, want, a, length)
	}
}

func TestAStepToAnInfiniteValueHasAnInfiniteSlopeAtAnyLength(t *testing.T) {
	for _, wall := range []float64{math.Inf(1), math.Inf(-1)} {
		f := problem.FromGonum(1, optimize.Problem{
			Func: func(x []float64) float64 {
				if x[0] > 0 {
					return wall
				}
				return 0
			},
			Grad: func(g, _ []float64) { g[0] = 0 },
		})
		p := problem.NewPoint(f, []float64{0})
		a, b := p.Difference([]float64{1}, 1e-9)
		assert.Equal(t, []float64{wall, 0, wall}, []float64{a, b, p.LastTrialValue()})
	}
}

// withHessian is x²/2 with the given function for its Hessian.
func withHessian(hessian func(h *mat.SymDense, x []float64)) problem.Function {
	sphere := problem.Sphere(1)
	return problem.FromGonum(1, optimize.Problem{Func: sphere.Value, Grad: sphere.Gradient, Hess: hessian})
}

func TestAUsersHessianIsTakenOnceAndMayOverwriteItsArgumentOrPanic(t *testing.T) {
	calls := 0
	p := problem.NewPoint(withHessian(func(h *mat.SymDense, x []float64) {
		calls++
		h.SetSym(0, 0, 1)
		x[0] = 99
	}), []float64{3})
	assert.Equal(t, []float64{1, 3, 1}, []float64{p.Hessian()[0], p.Tau(), p.Hessian()[0]})
	assert.Equal(t, 1, calls)
	assert.Equal(t, []float64{3}, p.X)

	p = problem.NewPoint(withHessian(func(*mat.SymDense, []float64) { panic("no Hessian") }), []float64{3})
	assert.True(t, math.IsNaN(p.Hessian()[0]))
}

func TestAppendingToASliceOfAPointChangesNothingElse(t *testing.T) {
	p := problem.NewPoint(problem.Sphere(2), []float64{3, 4})
	for _, slice := range [][]float64{p.X, p.Grad, p.Hessian()} {
		assert.Equal(t, len(slice), cap(slice))
	}
}

// The gradient has a kink at 1, so the result shows to which side the point is moved.
func TestRecordedSideOnWhichResolutionLooks(t *testing.T) {
	f := problem.FromGonum(1, optimize.Problem{
		Func: func(x []float64) float64 { return max(x[0]-1, 0) * max(x[0]-1, 0) / 2 },
		Grad: func(g, x []float64) { g[0] = max(x[0]-1, 0) },
	})
	resolution := problem.NewPoint(f, []float64{1}).Resolution(0)
	recorded.Check(t, fmt.Sprintf("max(x − 1, 0)²/2 has the resolution %.6g at 1", resolution))
}
