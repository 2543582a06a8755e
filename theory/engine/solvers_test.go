package engine

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestAStepIsHeldToItsOwnSolversDecrease(t *testing.T) {
	// On this model the four solvers differ. The Cauchy step has the length ‖g‖³/gᵀHg = √2/5.
	m := model.Model{G: []float64{1, 1, 0}, H: []float64{9, 0, 0, 0, 1, 0, 0, 0, -0.4}}
	var p subproblem.Instance
	all := []subproblem.Solver{subproblem.Cauchy{}, subproblem.CG{}, subproblem.Eigenstep{}, subproblem.Exact{}}
	for i, declared := range all {
		for j, real := range all {
			for _, factor := range []float64{1, 0.99} {
				p.Set(m, wide.Of(1.5))
				it := &algo.Iteration{Model: m, Radius: p.Radius, Step: real.Solve(&p)}
				it.Step.Length = it.Step.Length.Scale(factor)
				outcome := definedSteps(claim.Constants{Method: algo.Method{Solver: declared}}).Check(it)
				assert.Equal(t, i != j || factor != 1, outcome.Violated(),
					"%T for %T, times %g", real, declared, factor)
			}
		}
	}
}

// linearStep returns an iteration whose step has the given length down the slope of a linear model, in a radius of 1.
func linearStep(slope, length float64) *algo.Iteration {
	return &algo.Iteration{
		Model:  model.Model{G: []float64{slope}},
		Radius: wide.Of(1),
		Step:   subproblem.Step{Direction: []float64{-1}, Length: wide.Of(length)},
	}
}

func TestADecreaseMustBeRightToSixDigitsOnBothSides(t *testing.T) {
	for miss, want := range map[float64]bool{0.99e-6: false, -0.99e-6: false, 1.01e-6: true, -1.01e-6: true} {
		assert.Equal(t, want, definedSteps(claim.Constants{}).Check(linearStep(3, 1+miss)).Violated(), miss)
	}
}

// At the minimizer of a model with H = 1 no step can lower it, and one of length t raises it by t²/2.
func TestADecreaseOfZeroIsForgivenTheRoundingOfTheModel(t *testing.T) {
	for rise, want := range map[float64]bool{0.99e-13: false, 1.01e-13: true} {
		it := linearStep(0, math.Sqrt(2*rise))
		it.Model.H = []float64{1}
		assert.Equal(t, want, definedSteps(claim.Constants{}).Check(it).Violated(), rise)
	}
}

// foreignSolver is one for which there is no reference.
type foreignSolver struct{ subproblem.Cauchy }

func TestAStepWithoutANewModelOrAReferenceIsNoCase(t *testing.T) {
	monitor := definedSteps(claim.Constants{})
	for i, step := range []struct {
		slope  float64
		isCase bool
	}{{3, true}, {3, false}, {2, true}, {2, false}, {3, true}, {0, false}} {
		assert.Equal(t, step.isCase, monitor.Check(linearStep(step.slope, 1)).Applies(), i)
	}
	for _, solver := range []subproblem.Solver{foreignSolver{}, subproblem.Eigenstep{Or: foreignSolver{}}} {
		monitor = definedSteps(claim.Constants{Method: algo.Method{Solver: solver}})
		assert.False(t, monitor.Check(linearStep(3, 1)).Applies())
	}
}
