package problem_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/recorded"
)

func TestEstimateIsNearTheTrueConstants(t *testing.T) {
	got := problem.Estimate(problem.Well(1), []float64{1}, 1)
	assert.InEpsilon(t, 2*2, got.Lg, 0.05)
	assert.InEpsilon(t, 2*4.669, got.Lh, 0.05)
}

func TestAnEstimateIsTwiceTheGreatestValueOnTheEnlargedLevelSet(t *testing.T) {
	// The level set of x⁴ from 1 is [−1, 1], so within δ_max = 2 of it |x| reaches 3.
	got := problem.Estimate(power(4, 0), []float64{1}, 2)
	for _, c := range [][2]float64{{got.Bfg, 4 * 27}, {got.Lg, 12 * 9}, {got.Lh, 24 * 3}} {
		assert.InDelta(t, 1.96, c[0]/c[1], 0.041)
	}
	assert.Equal(t, math.Inf(-1), got.Lower)

	// The gradient is greatest at one end of the stiff axis, and the Hessian never changes.
	got = problem.Estimate(problem.Quadratic(2, 4), []float64{0, 1}, 2)
	assert.InDelta(t, 1.95, got.Bfg/(4*3), 0.051)
	assert.Equal(t, []float64{2 * 4, 0}, []float64{got.Lg, got.Lh})

	// x^3.5 is undefined to the left of 0.
	assert.InEpsilon(t, 2*3.5*2.5*8, problem.Estimate(power(3.5, 0), []float64{1}, 3).Lg, 0.03)
}

func TestAnEstimateWalksToTheFarEndOfALevelSetThatIsFlat(t *testing.T) {
	// This is 0 on [−1, 1]. Within δ_max = ½ of that its slope reaches 1, and within ½ of the start it is 0.
	excess := func(x float64) float64 { return x - max(-1, min(x, 1)) }
	f, _ := problem.FromGonum(1, optimize.Problem{
		Func: func(x []float64) float64 { return excess(x[0]) * excess(x[0]) },
		Grad: func(g, x []float64) { g[0] = 2 * excess(x[0]) },
	}).(problem.Smooth)
	assert.InDelta(t, 1.8, problem.Estimate(f, []float64{0}, 0.5).Bfg, 0.2)
}

func TestAnEstimateLooksAtTheLevelSetItself(t *testing.T) {
	// The level set is the minimizer alone, and only there is the curvature as much as 2.
	assert.Equal(t, 2*2.0, problem.Estimate(problem.Well(1), []float64{0}, 1).Lg)
}

// undefined has derivatives but no value anywhere. It counts the values that are asked for.
type undefined struct {
	problem.Smooth
	values int
}

func (u *undefined) Value([]float64) float64 {
	u.values++
	return math.NaN()
}

func TestAnEstimateIgnoresDerivativesWhereFIsUndefined(t *testing.T) {
	got := problem.Estimate(&undefined{Smooth: problem.Sphere(1)}, []float64{1}, 1)
	assert.Equal(t, problem.Constants{Lower: math.Inf(-1)}, got)
}

func TestRecordedEstimates(t *testing.T) {
	var text strings.Builder
	c := problem.Estimate(problem.Rosenbrock(2), []float64{-1.2, 1}, 0.5)
	fmt.Fprintf(&text, "Rosenbrock: κ_bfg %.7g, κ_Lg %.7g, κ_Lh %.7g\n", c.Bfg, c.Lg, c.Lh)
	// The Hessian of this changes so fast that the length of the difference shows in κ_Lh.
	c = problem.Estimate(power(200, 0), []float64{1}, 0.01)
	fmt.Fprintf(&text, "x^200: κ_bfg %.7g, κ_Lg %.7g, κ_Lh %.7g\n", c.Bfg, c.Lg, c.Lh)
	for _, n := range []int{1, 10, 100} {
		f := &undefined{Smooth: problem.Sphere(n)}
		problem.Estimate(f, make([]float64, n), 1)
		fmt.Fprintf(&text, "values asked of a function that is undefined in %d variables: %d\n", n, f.values)
	}
	recorded.Check(t, text.String())
}
