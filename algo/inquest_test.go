package algo_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestACollapsedRadiusIsToldFromTheFloor(t *testing.T) {
	x0 := []float64{1, -0.5, 0.7, 0.3, -1}
	for name, f := range map[string]problem.Function{
		"a minimum of 0 at 0": problem.Sphere(5),
		"a black box":         problem.Func(5, problem.Sphere(5).Value),
		"a minimum of 1":      problem.Func(5, func(x []float64) float64 { return 1 + problem.Sphere(5).Value(x) }),
		"a minimizer at 3": problem.Func(5, func(x []float64) (sum float64) {
			for _, xi := range x {
				sum += (xi - 3) * (xi - 3)
			}
			return sum
		}),
		"digits lost inside f": problem.Func(5, func(x []float64) (sum float64) {
			for _, xi := range x {
				sum += 1 - math.Cos(xi)
			}
			return sum
		}),
	} {
		s := algo.Setup{Problem: f, X0: x0, Method: algo.NewMethod(algo.Alg31), Stop: algo.Stop{Iterations: 20_000}}
		for i := range 5 {
			s.Models = sampled.Differences{Fault: 0.4}
			faulty := run(t, s, i, nil)
			assert.Equal(t, algo.PrecisionExhausted, faulty.Status, name)
			assert.True(t, faulty.Collapsed, name)

			s.Models = sampled.Fit{Kind: sampled.Quadratic}
			sound := run(t, s, i, nil)
			assert.Equal(t, algo.PrecisionExhausted, sound.Status, name)
			assert.False(t, sound.Collapsed, "%s: %v", name, sound)
		}
	}
}

func TestACollapseAtASaddleCountsInAlgorithm51Alone(t *testing.T) {
	useless := model.Func(func(at *model.Site) model.Model {
		at.Evaluate(at.Point.X)
		return model.Model{G: at.Vector()}
	})
	saddle := problem.Func(2, problem.Saddle().Value)
	for _, f := range []problem.Function{problem.Saddle(), saddle} {
		for a, want := range map[algo.Algorithm]bool{algo.Alg31: false, algo.Alg51: true} {
			s := algo.Setup{Problem: f, X0: []float64{0, 0}, Method: algo.NewMethod(a), Models: useless}
			s.Stop.Iterations = 1000
			r := run(t, s, 0, nil)
			assert.Equal(t, algo.PrecisionExhausted, r.Status)
			assert.Equal(t, want, r.Collapsed, a)
		}
	}
}
