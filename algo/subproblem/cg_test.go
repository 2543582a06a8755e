package subproblem

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/recorded"
)

func diagonal(lambda ...float64) []float64 {
	n := len(lambda)
	h := make([]float64, n*n)
	for i, l := range lambda {
		h[i*n+i] = l
	}
	return h
}

// stepVector returns the solver's step as a vector.
func stepVector(solver Solver, m Model, delta float64) []float64 {
	var p Instance
	p.Set(m, wide.Of(delta))
	step := solver.Solve(&p)
	return floats.ScaleTo(make([]float64, len(m.G)), step.Length.Float64(), step.Direction)
}

// The Cauchy step leaves the residual (0, r). That is small, but the model is so flat along it that the minimizer
// is r·10¹² away.
func TestCGStopsAtItsRelativeResidual(t *testing.T) {
	for r, want := range map[float64]float64{1.05e-10: -105, 0.95e-10: 0} {
		m := Model{G: []float64{8, 8 * r}, H: diagonal(8, 8e-12)}
		assert.InDeltaSlice(t, []float64{-1, want}, stepVector(CG{}, m, 1000), 1e-3, r)
	}
}

// The Cauchy step is −(1, 1, 1, 1), and the next direction is −(0, 0, 1, 1).
func TestCGFollowsADirectionWithoutCurvatureToTheBoundary(t *testing.T) {
	m := Model{G: []float64{1, 1, 1, 1}, H: diagonal(2, 2, 0, 0)}
	assert.InDeltaSlice(t, []float64{-1, -1, -7, -7}, stepVector(CG{}, m, 10), 1e-14)
}

func TestCGTakesNoStepWithoutAGradientAndAFullOneWithoutAHessian(t *testing.T) {
	assert.Equal(t, []float64{0, 0}, stepVector(CG{}, Model{G: []float64{0, 0}}, 10))
	assert.InDeltaSlice(t, []float64{-6, -8}, stepVector(CG{}, Model{G: []float64{3, 4}}, 10), 1e-14)
}

func TestAPathThatGrazesTheBoundaryEndsOnIt(t *testing.T) {
	z := []float64{24, 0}
	toBoundary(z, []float64{0, 3}, 25)
	assert.InDeltaSlice(t, []float64{24. / 25, 7. / 25}, z, 1e-15)
}

// Rounding keeps conjugate gradients from converging on these models, so the decrease shows where they give up.
func TestRecordedCGAtItsLimitOfIterations(t *testing.T) {
	var text strings.Builder
	for _, n := range []int{10, 15, 20} {
		g, lambda := make([]float64, n), make([]float64, n)
		for i := range n {
			lambda[i] = math.Ldexp(1, 3*i)
			g[i] = math.Sqrt(2 * lambda[i]) // Each variable can lower the model by 1.
		}
		var p Instance
		p.Set(Model{G: g, H: diagonal(lambda...)}, wide.Of(10))
		fmt.Fprintf(&text, "decrease %.6g of a possible %d\n", p.Decrease(CG{}.Solve(&p)).Float64(), n)
	}
	recorded.Check(t, text.String())
}
