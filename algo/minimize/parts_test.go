package minimize

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trustwalk/trustwalk/algo/problem"
)

// A search recovers from most faults in its parts, at a cost in evaluations. So each part is tested alone, from
// a state that the functions here set up.

// searchAt returns a search that has evaluated f at x0, and the points that it asks for afterwards.
func searchAt(t *testing.T, f func(x []float64) float64, x0 ...float64) (*search, *[][]float64) {
	var asked [][]float64
	s := &search{
		Result:  Result{X: x0, F: math.NaN()},
		ctx:     t.Context(),
		f:       problem.Func(len(x0), f),
		options: Options{Evaluations: 10_000},
		rng:     rand.New(rand.NewPCG(1, 2)),
		seen:    map[digest]float64{},
		start:   sample{x: x0},
	}
	s.start.f = s.evaluate(x0)
	s.options.Observe = func(x []float64, _ float64) { asked = append(asked, x) }
	return s, &asked
}

func undefined([]float64) float64 { return math.NaN() }

// inTurn returns a function that gives the values one after another wherever it is asked, and NaN after them.
func inTurn(values ...float64) func([]float64) float64 {
	return func([]float64) float64 {
		if len(values) == 0 {
			return math.NaN()
		}
		value := values[0]
		values = values[1:]
		return value
	}
}

// searchFrom is searchAt for one variable, with a given value at x₀ = 0. Only the later values come from f.
func searchFrom(t *testing.T, f func([]float64) float64, value float64) (*search, *[][]float64) {
	s, asked := searchAt(t, inTurn(value), 0)
	s.f = problem.Func(1, f)
	return s, asked
}

func point(x, f float64) sample { return sample{x: []float64{x}, f: f} }

// descentAmong returns a descent in one variable that stands at 0, with the radius 1 and the given other samples.
func descentAmong(t *testing.T, f func([]float64) float64, value float64, others ...sample) (*descent, *[][]float64) {
	s, asked := searchFrom(t, undefined, value)
	d := s.newDescent(s.start, diagonal([]float64{1}))
	s.f, *asked = problem.Func(1, f), nil
	clear(s.seen)
	d.samples = append(d.samples, others...)
	d.radius = 1
	d.walls.sound = slices.MaxFunc(d.samples, byValue).f
	return d, asked
}

// bowl has the Hessian [[2, 3], [3, 10]] and the least value 1, at (1, 2).
func bowl(x []float64) float64 {
	u, v := x[0]-1, x[1]-2
	return 1 + u*u + 3*u*v + 5*v*v
}
