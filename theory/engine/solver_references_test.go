package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/martingale"
)

// diagonalBall returns the problem with the given gradient and eigenvalues.
func diagonalBall(g []float64, eigenvalues ...float64) unitBall {
	h := mat.NewSymDense(len(g), nil)
	for i, lambda := range eigenvalues {
		h.SetSym(i, i, lambda)
	}
	return unitBall{g: g, h: h}
}

// In a radius of 4 the linear term reaches 4·5 and the quadratic one 16·2, which is then the unit.
func TestASubproblemIsScaledByItsLargerTerm(t *testing.T) {
	it := &algo.Iteration{Radius: wide.Of(4), Model: model.Model{G: []float64{3, 4}, H: []float64{2, 0, 0, 0}}}
	ball, unit, ok := onUnitBall(it)
	require.True(t, ok)
	assert.InDelta(t, 32, unit.Float64(), 1e-13)
	assert.InDeltaSlice(t, []float64{12.0 / 32, 16.0 / 32}, ball.g, 1e-15)
	assert.InDeltaSlice(t, []float64{1, 0, 0, 0}, ball.h.RawSymmetric().Data, 1e-15)
	assert.Equal(t, []float64{0, -1.01e-30, 0}, scaled([]float64{1e-30, -1.01e-30}, 3, 1, 1))
}

func TestOnlyASmallFiniteSubproblemHasAReference(t *testing.T) {
	has := func(n int, slope float64) bool {
		g := slices.Repeat([]float64{slope}, n)
		_, _, ok := onUnitBall(&algo.Iteration{Radius: wide.Of(1), Model: model.Model{G: g}})
		return ok
	}
	assert.True(t, has(50, 1))
	assert.False(t, has(51, 1))
	assert.False(t, has(1, 0))
	assert.False(t, has(1, math.Inf(1)))
}

// In one variable all three minimize gu + ½hu² over [−1, 1], unless g is 0.
func TestTheReferencesAgreeInOneVariable(t *testing.T) {
	for _, c := range []struct{ g, h, want float64 }{
		{g: 0.5, h: 1, want: 0.125},
		{g: 0.05, h: 0.06, want: 0.05 * 0.05 / 0.12},
		{g: 0.5, h: 0.5, want: 0.25},
		{g: -1, h: 0.5, want: 0.75},
		{g: 1, h: 0, want: 1},
		{g: 0.5, h: -1, want: 1},
		{g: 0, h: 1, want: 0},
	} {
		ball := diagonalBall([]float64{c.g}, c.h)
		for _, got := range []float64{ball.cauchy(), ball.steihaug(), ball.dual()} {
			assert.InDelta(t, c.want, got, 1e-15, "%+v", c)
		}
	}
}

// With g = (1, 1)/4 and H = diag(1, λ), the first step ends at u = −g·2/(1 + λ). The second goes along
// (λ, −1), which is conjugate to g.
func TestConjugateGradientsEndAtTheMinimizerOrTheBoundary(t *testing.T) {
	g := []float64{0.25, 0.25}
	assert.InDelta(t, (1+2)/32.0, diagonalBall(g, 1, 0.5).steihaug(), 1e-15, "the minimizer is inside")
	// For λ = 0 the second step goes from (−½, −½) to (−½, −√¾).
	assert.InDelta(t, math.Sqrt(0.75)/4, diagonalBall(g, 1, 0).steihaug(), 1e-15)
}

// The decrease at the minimizer is ½Σgᵢ²/λᵢ.
func TestConjugateGradientsReachTheMinimizerOfAnIllConditionedModel(t *testing.T) {
	var g, eigenvalues []float64
	want := 0.0
	for i := range 5 {
		lambda := math.Pow(0.1, float64(i))
		g = append(g, lambda/4)
		eigenvalues = append(eigenvalues, lambda)
		want += lambda / 32
	}
	assert.InEpsilon(t, want, diagonalBall(g, eigenvalues...).steihaug(), 1e-12)
}

// After the first step the residual is the second entry of g. A second step goes to the boundary along the
// negative curvature, and gains about ½.
func TestConjugateGradientsStopAtAResidualOfTenDigits(t *testing.T) {
	assert.InDelta(t, 0.125, diagonalBall([]float64{0.5, 0.25 * 0.99e-10}, 1, -1).steihaug(), 1e-9)
	assert.InDelta(t, 0.5, diagonalBall([]float64{0.5, 0.25 * 1.01e-10}, 1, -1).steihaug(), 1e-9)
}

// Along an eigenvector with the eigenvalue λ < 0, the step to the boundary gains −λ/2 and the size of g there.
func TestTheEigenstepIsEnclosedWhereTheSolverHasAChoice(t *testing.T) {
	g := []float64{0.3, -0.4, 1.2} // Its norm is 1.3, and that of its first two entries is 0.5.
	for name, c := range map[string]struct{ least, second, low, high float64 }{
		"positive":          {least: 2.02e-13, second: 1},
		"barely positive":   {least: 1.98e-13, second: 1, high: 1.3},
		"barely negative":   {least: -1.98e-13, second: 1, high: 1.3},
		"slightly negative": {least: -2.02e-13, second: 1, low: 0.3, high: 0.3},
		"negative":          {least: -1, second: -1 + 2.02e-6, low: 0.8, high: 0.8},
		"twice the same":    {least: -1, second: -1 + 1.98e-6, low: 0.5, high: 1},
		"a millionth apart": {least: -1e-6, second: 1e-6, low: 5e-7, high: 0.5 + 5e-7},
	} {
		got := diagonalBall(g, c.least, c.second, 2).eigenstep()
		assert.InDeltaSlice(t, []float64{c.low, c.high}, []float64{got.Low, got.High}, 1e-12, name)
	}
	assert.Equal(t, martingale.Interval{High: 0.5}, diagonalBall([]float64{0.5}, 0).eigenstep(), "a linear model")
}

func TestTheEigenstepCompetesWithTheOtherSolver(t *testing.T) {
	// The Cauchy step gains 0.6 + 0.5 where every direction has the least curvature.
	got, known := diagonalBall([]float64{0.6, 0}, -1, -1).decreaseOf(subproblem.Eigenstep{})
	assert.True(t, known)
	assert.InDeltaSlice(t, []float64{1.1, 1.1}, []float64{got.Low, got.High}, 1e-15)
}

// In the hard case g has no part along the least curvature. The minimizer is (±√(15/16), −¼).
func TestTheDualBoundIsRightInTheHardCase(t *testing.T) {
	assert.InDelta(t, 0.125+(15.0/16-1.0/16)/2, diagonalBall([]float64{0, 0.5}, -1, 1).dual(), 1e-15)
}

// Rounding keeps conjugate gradients from solving these models in 2n steps, so the decrease shows where they stop.
func TestRecordedConjugateGradients(t *testing.T) {
	var b strings.Builder
	var g, eigenvalues []float64
	for n := 1.0; n <= 20; n++ {
		lambda := math.Pow(0.3, n-1)
		g = append(g, 1e-6*math.Sqrt(lambda))
		eigenvalues = append(eigenvalues, lambda)
		if n > 12 {
			share := diagonalBall(g, eigenvalues...).steihaug() / (n * 1e-12 / 2)
			fmt.Fprintf(&b, "%g variables: %.6g of the greatest decrease\n", n, share)
		}
	}
	recorded.Check(t, b.String())
}
