package problem_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/trustwalk/trustwalk/algo/problem"
)

// Runs on the tail go far out, where subtraction has few digits left. The steps here lie on both
// sides of the length at which the series gives way to the closed form.
func TestTheTailsDifferenceIsRightFarOut(t *testing.T) {
	f := problem.Tail(1)
	for _, x := range []float64{3, 100, 1e8} {
		for _, share := range []float64{-0.5, -0.07, -0.06, 0, 1e-9, 0.06, 0.062, 1} {
			step := share * x
			weighted := func(s float64) float64 { return (1 - s) * problem.NewPoint(f, []float64{x + s*step}).Hessian()[0] }
			direction := 1.0
			if step < 0 {
				direction = -1
			}
			_, got := problem.NewPoint(f, []float64{x}).Difference([]float64{direction}, direction*step)
			assert.InEpsilon(t, quad.Fixed(weighted, 0, 1, 40, nil, 0), got, 1e-11, "at %g with a step of %g", x, step)
		}
	}
}

func TestTheTailsConstantsFollowFromThoseOfOneCoordinate(t *testing.T) {
	f, origin := problem.Tail(9), make([]float64, 9)
	c := f.Constants(origin, 1)
	// |t|/(1+t²) is greatest at 1, the curvature at 0, and |t|/(1+t²)³ at 1/√5.
	assert.Equal(t, 3*0.5, c.Bfg)
	assert.InEpsilon(t, -problem.NewPoint(f, origin).LeastCurvature(), c.Lg, 1e-14)
	third := 2.1 * 3 * math.Sqrt(0.2) / math.Pow(1.2, 3)
	assert.InDelta(t, third+0.005, c.Lh, 0.005, "it is rounded up")
}
