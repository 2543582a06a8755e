package algo

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// withNeighbours returns each number and the two next to it.
func withNeighbours(numbers ...float64) (all []float64) {
	for _, x := range numbers {
		all = append(all, math.Nextafter(x, math.Inf(-1)), x, math.Nextafter(x, math.Inf(1)))
	}
	return all
}

// lengthsAtEveryDepth reach past both ends of float64.
func lengthsAtEveryDepth() []wide.Float {
	lengths := []wide.Float{wide.Of(0.7).Pow(2050), wide.Of(0.7).Pow(9000), wide.Of(0.7).Pow(-2050)}
	for _, t := range append(withNeighbours(0x1p-128, 0x1p-99, 1, 0x1p99), 0x1p-600, 0x1p-1022, 1e300) {
		lengths = append(lengths, wide.Of(t))
	}
	return lengths
}

// A dictatedDifference gives the same coefficients for any step.
type dictatedDifference struct {
	problem.Known
	a, b float64
}

func (f *dictatedDifference) Difference(_, _, _ []float64, _ float64) (a, b float64) { return f.a, f.b }

// runnerWithOpenRecord returns a runner whose first iteration has begun.
func runnerWithOpenRecord(t *testing.T, f problem.Function) *Runner {
	r, err := NewRunner(Setup{
		Problem: f,
		X0:      []float64{1, 2},
		Method:  NewMethod(Alg31),
		Models:  model.Taylor{},
		Stop:    Stop{Iterations: 9},
	})
	require.NoError(t, err)
	r.openRecord()
	return r
}

// The printed form of a number tells 0 from −0, and makes NaN equal to itself.
func TestTheStepInThePlaneIsThatOfTheSolver(t *testing.T) {
	entries := append(withNeighbours(0x1p-99, 0x1p99), 0, math.Copysign(0, -1), 1, -0.3, 1e-200, 1e200, math.NaN())
	hessians := [][]float64{nil, {3, 1, 1, 2}, {1, 2, 2, -3}}
	for _, c := range append(withNeighbours(0x1p500), 0, 1, 1e-320, 1e300, math.Inf(1), math.NaN()) {
		hessians = append(hessians, []float64{c, 0, 0, c})
	}
	r := runnerWithOpenRecord(t, problem.Sphere(2))
	outcome := func(solve func()) string {
		solve()
		return fmt.Sprintf("%#v", []any{r.it.Step, r.slope, r.curvature, r.modelMeasure})
	}
	for _, radius := range lengthsAtEveryDepth() {
		r.it.Radius = radius
		for _, h := range hessians {
			for _, x := range entries {
				for _, y := range []float64{0, x, 0.7} {
					r.it.Model = model.Model{G: []float64{x, y}, H: h}
					require.Equal(t, outcome(r.askSolver), outcome(r.solve), "%v, δ = %v", r.it.Model, radius)
				}
			}
		}
	}
}

func TestTheShortWaysToRhoAgreeWithTheWideOne(t *testing.T) {
	type coefficients struct{ a, b float64 }
	var all []coefficients
	for _, a := range append(withNeighbours(-0x1p-99, -0x1p99), 0, -0.3, 0.3, math.NaN()) {
		for _, b := range append(withNeighbours(0x1p500), 0, -0.7, 1e-200, -1e308, math.NaN()) {
			all = append(all, coefficients{a: a, b: b})
		}
	}
	f := &dictatedDifference{Known: problem.Sphere(2)}
	r := runnerWithOpenRecord(t, f)
	wideRatio := func() (wide.Float, float64) {
		return r.wideRatio(r.slope, r.curvature/2, r.it.Step.Length.Float64())
	}
	outcome := func(ratio func() (wide.Float, float64)) string {
		r.status = ""
		r.site.Evaluations = 0
		decrease, rho := ratio()
		return fmt.Sprintf("%#v", []any{decrease, rho, r.status, r.site.Evaluations})
	}
	compare := func(predicted, actual coefficients) {
		r.slope = predicted.a
		r.curvature = 2 * predicted.b
		f.a = actual.a
		f.b = actual.b
		require.Equal(t, outcome(wideRatio), outcome(r.ratio), "%v, %v, t = %v", predicted, actual, r.it.Step.Length)
	}
	ordinary := coefficients{a: -0.9, b: 1e-40}
	for _, length := range append(lengthsAtEveryDepth(), wide.Float{}, wide.Of(-1), wide.Of(math.NaN())) {
		r.it.Step.Length = length
		for _, c := range all {
			compare(c, ordinary)
			compare(ordinary, c)
			compare(c, c)
		}
	}
}
