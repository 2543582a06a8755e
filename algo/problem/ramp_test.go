package problem_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestRampIsItsFormulaAndSwingsAlongItsValley(t *testing.T) {
	f := problem.Ramp()
	assert.InDelta(t, -2*math.Atan(0.3)+math.Sin(30)*0.8, f.Value([]float64{30, 2}), 1e-15)
	assert.InDelta(t, 0.01, problem.NewPoint(f, []float64{math.Pi / 2, 0}).Tau(), 1e-5)
	assert.InDelta(t, 2, problem.NewPoint(f, []float64{3 * math.Pi / 2, 0}).Tau(), 1e-12)
}

// Along the valley only the arctangent changes. Its remainder is an integral of its second derivative.
func TestRampHasAnExactDifferenceFarAlongItsValley(t *testing.T) {
	for _, x := range []float64{-300, -20, 1, 57, 100, 1e4} {
		p := problem.NewPoint(problem.Ramp(), []float64{x, 0})
		for _, step := range []float64{-500, -13, -1e-3, 0, 1e-200, 1e-7, 0.5, 12, 13, 30, 500} {
			weighted := func(s float64) float64 {
				u := (x + s*step) / 100
				return (1 - s) * 4e-4 * u / ((1 + u*u) * (1 + u*u))
			}
			_, got := p.Difference([]float64{math.Copysign(1, step), 0}, math.Abs(step))
			assert.InEpsilon(t, quad.Fixed(weighted, 0, 1, 200, nil, 0), got, 1e-12, "x = %g, step = %g", x, step)
		}
	}
}

func TestRampComesNearItsBoundsOnFAndOnTheGradient(t *testing.T) {
	f := problem.Ramp()
	c := f.Constants([]float64{0, 0}, 1)
	// Far from the valley the product is sin x. Far along it the arctangent is π/2, and near 0 it is steepest.
	lowest := f.Value([]float64{2e7*math.Pi - math.Pi/2, 1e9})
	assert.InDelta(t, c.Lower+5e-6, lowest, 5e-6)
	assert.InDelta(t, c.Bfg-5e-5, problem.NewPoint(f, []float64{math.Pi, 1e9}).GradNorm, 5e-5)
}
