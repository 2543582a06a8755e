package check

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// pairEndingAt looks back from a point of a path for the ascent pair with the largest ε that ends there.
func pairEndingAt(path []float64, end int) (largest, steps float64) {
	for eps := 0x1p-12; 2*eps < path[end]; eps *= 2 {
		start := end - 1
		for start >= 0 && eps < path[start] && path[start] <= 2*eps {
			start--
		}
		if start >= 0 && path[start] <= eps {
			largest, steps = eps, float64(end-start)
		}
	}
	return largest, steps
}

// Every path of five points is tried, over values on and between the powers of 2.
func TestAscentsFindsThePairsOfTheDefinition(t *testing.T) {
	var extend func(a Ascents, path []float64)
	extend = func(a Ascents, path []float64) {
		end := len(path)
		for _, value := range []float64{0, 0.7, 1, 1.3, 2, 2.5, 4, 9} {
			next, longer := a, append(slices.Clip(path), value/64)
			if end > 0 {
				eps, steps := next.Step(longer[end-1], longer[end], 1)
				if wantEps, wantSteps := pairEndingAt(longer, end); eps != wantEps || steps != wantSteps {
					t.Fatalf("%v: want %g steps from %g, got %g from %g", longer, wantSteps, wantEps, steps, eps)
				}
			}
			if len(longer) < 5 {
				extend(next, longer)
			}
		}
	}
	extend(Ascents{}, nil)
}

func TestAnAcceptedStepMayAlsoMoveXByItsRounding(t *testing.T) {
	// The last digit of x is worth ¼, and four of those are allowed.
	it := &algo.Iteration{At: problem.NewPoint(problem.Sphere(1), []float64{0x1p50}), Radius: wide.Of(3)}
	assert.Equal(t, 3.0, Reach(it))
	it.Accepted = true
	assert.Equal(t, 4.0, Reach(it))
}
