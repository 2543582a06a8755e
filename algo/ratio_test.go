package algo_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// A parabola changes by slope·t + bend·t² along a step of length t.
type parabola struct{ slope, bend float64 }

func (p parabola) decrease(t wide.Float) wide.Float {
	return t.Scale(p.bend).Add(wide.Of(p.slope)).Mul(t).Neg()
}

// A forgedStep is the objective, the source and the solver of a run, so that it sets all that goes into ρ.
type forgedStep struct {
	problem.Known
	actual, predicted parabola
	length            wide.Float
}

func (f *forgedStep) Difference(_, _, _ []float64, _ float64) (a, b float64) {
	return f.actual.slope, f.actual.bend
}

func (f *forgedStep) Model(*model.Site) model.Model {
	return model.Model{G: []float64{f.predicted.slope}, H: []float64{2 * f.predicted.bend}}
}

func (f *forgedStep) Solve(*subproblem.Instance) subproblem.Step {
	return subproblem.Step{Direction: []float64{1}, Length: f.length}
}

// The reference uses wide numbers throughout. The terms of a parabola have one sign, so it loses no digits.
func TestRhoIsRightAtEveryScale(t *testing.T) {
	parabolas := []parabola{{slope: 3, bend: 0.1}, {bend: 0.1}}
	for _, slope := range []float64{0, 3e-300, 3e-20, 3e300} {
		for _, bend := range []float64{0, 7e-300, 0.1, 7e300} {
			parabolas = append(parabolas, parabola{slope: -slope, bend: -bend})
		}
	}
	subnormal := wide.Of(1.1e-160).Scale(1.3e-160)
	lengths := []wide.Float{{}, wide.Exp(-3000), subnormal, wide.Of(1.1e-200), wide.Of(1.1e-25), wide.Of(1.1e20)}
	near := func(a, b wide.Float) bool { return a == b || math.Abs(a.Div(b).Float64()-1) < 1e-14 }

	f := &forgedStep{Known: problem.Sphere(1)}
	s := exactLinear(f, 1)
	s.Models, s.Method.Solver = f, f
	r := runnerOf(t, s)
	for _, f.length = range lengths {
		for _, f.predicted = range parabolas {
			for _, f.actual = range parabolas {
				r.Start(1, 0)
				it := r.Step()
				actual, predicted := f.actual.decrease(f.length), f.predicted.decrease(f.length)
				rho := actual.Div(predicted).Float64()
				rightRho := near(wide.Of(rho), wide.Of(it.Rho)) || math.Abs(rho-it.Rho) < 1e-320
				right := rightRho && near(actual, it.Actual)
				if !predicted.Positive() {
					right = it.Actual == wide.Float{} && math.IsNaN(it.Rho) && r.Result().Evaluations == 1
				}
				if !right {
					t.Fatalf("f is %+v and the model %+v along %v: the decrease is %v and ρ is %g",
						f.actual, f.predicted, f.length, it.Actual, it.Rho)
				}
			}
		}
	}
}

func TestAnExactDifferenceIsNotUsedWithoutTheGradientThatItNeeds(t *testing.T) {
	s := exactLinear(struct {
		problem.Function
		problem.Exact
	}{problem.Sphere(1), &forgedStep{}}, 3)
	s.Models = model.Func(func(at *model.Site) model.Model { return model.Model{G: at.Point.X} })
	assert.Equal(t, wide.Of(4.5-2), runnerOf(t, s).Step().Actual)
}

func TestALearnerIsToldNoValueThatTheMethodDoesNotSee(t *testing.T) {
	for relax, told := range map[float64]bool{0: true, 1: false} {
		source := &listener{Source: model.Linear{}}
		s := exactLinear(problem.Sphere(1), 3)
		s.Models, s.Method.Relax = source, relax
		runnerOf(t, s).Step()
		assert.Equal(t, told, source.learnt != nil)
	}
}
