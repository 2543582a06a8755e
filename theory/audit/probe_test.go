package audit

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// A probe subtracts what rounding could explain, so that it never refutes a sound model. On a model without error it
// thus returns minus that allowance, which these tests hold against the sizes of the terms that are rounded.

// trough is f = 4x + y². It reports whatever slope and rest it is told to as its difference.
type trough struct {
	slope, rest float64
	differences int
}

func (*trough) Dim() int                  { return 2 }
func (*trough) Value(x []float64) float64 { return 4*x[0] + x[1]*x[1] }
func (*trough) Gradient(g, x []float64)   { copy(g, []float64{4, 2 * x[1]}) }
func (*trough) Hessian(h, _ []float64)    { copy(h, []float64{0, 0, 0, 2}) }

func (f *trough) Difference(_, _, _ []float64, _ float64) (slope, rest float64) {
	f.differences++
	return f.slope, f.rest
}

// taylor returns an iteration at (3, 0) with the model that is f itself.
func (f *trough) taylor(delta float64) *algo.Iteration {
	return &algo.Iteration{
		At:     problem.NewPoint(f, []float64{3, 0}),
		Radius: wide.Of(delta),
		Model:  model.Model{G: []float64{4, 0}, H: []float64{0, 0, 0, 2}},
	}
}

// probing returns an auditor for Definition 5.1 that is about to probe in the given direction.
func probing(direction ...float64) *Auditor {
	a := &Auditor{Quadratic: true}
	a.allocate(len(direction))
	copy(a.d, direction)
	return a
}

func TestAProbeOfTheValueAllowsForTheRoundingOfEachTerm(t *testing.T) {
	const delta, hessians, gradient = 0.5, 2 + 2, 4
	for name, c := range map[string]struct {
		f                        trough
		gradientError, allowance float64
	}{
		"the curvatures have 13 digits": {f: trough{rest: 1}, allowance: 1e-13 * hessians},
		"so has a slope that is ∇fᵀd":   {f: trough{slope: 1e-13 * gradient, rest: 1}, allowance: 1e-13 * hessians},
		"any other slope has 7": {
			f: trough{slope: 1.01e-13 * gradient, rest: 1}, allowance: 1e-7 * gradient / delta,
		},
		"the whole change is the slope": {f: trough{slope: delta}, allowance: 1e-7 * (gradient + delta) / delta},
		"the error of g has 15": {
			f: trough{rest: 1}, gradientError: 1000, allowance: 1e-13*hessians + 1e-15*1000/delta,
		},
	} {
		a := probing(0, 1)
		a.gradientError[0] = c.gradientError // This is across the probe, so the value does not show it.
		assert.InEpsilon(t, -c.allowance, a.valueErrorAtEdge(c.f.taylor(delta)), 1e-5, name)
	}
}

func TestAProbeOfTheDerivativesAllowsForRoundingInThemAndInThePoint(t *testing.T) {
	// The gradient has the norm 4 at the centre and 5 at the edge. The Hessian has the norm 2, and 1 + ‖x‖ is 4.
	it := new(trough).taylor(1.5)
	gradient, hessian := probing(0, 1).derivativeErrorsAtEdge(it)
	assert.InEpsilon(t, -1e-13*(4+5+2*4)/1.5, gradient, 1e-12)
	assert.InEpsilon(t, -1e-13*(2+2), hessian, 1e-12)

	it.Model.H[3] = 3
	_, hessian = probing(0, 1).derivativeErrorsAtEdge(it)
	assert.InEpsilon(t, 1e-9+1e-13*(2+3), 1-hessian, 1e-6, "the rounded point may lie just outside the ball")
}

func TestDerivativesAreProbedFromAMillionthOfTheSizeOfX(t *testing.T) {
	for delta, want := range map[float64]float64{4e-6: 2, 3.99e-6: 0} {
		it := new(trough).taylor(delta)
		it.Model.H = nil
		gradient, hessian := probing(0, 1).derivativeErrorsAtEdge(it)
		assert.InDeltaSlice(t, []float64{want, want}, []float64{gradient, hessian}, 1e-6, delta)
	}
}

func TestTheErrorOfAHessianShowsInARowOrAlongTheProbe(t *testing.T) {
	for name, c := range map[string]struct {
		h, direction []float64
		spectralNorm float64 // of H − ∇²f
	}{
		"in a row":        {h: []float64{5, 0, 0, 2}, direction: []float64{0, 1}, spectralNorm: 5},
		"along the probe": {h: []float64{9, 12, 12, 2 + 16}, direction: []float64{0.6, 0.8}, spectralNorm: 25},
	} {
		it := new(trough).taylor(1)
		it.Model.H = c.h
		_, hessian := probing(c.direction...).derivativeErrorsAtEdge(it)
		assert.InEpsilon(t, c.spectralNorm, hessian, 1e-8, name)
	}
	assert.Equal(t, []float64{1, 0}, largestRow([]float64{1, 0, 0, -1}, 2), "of two equal rows the first is taken")
}

func TestAModelWithoutErrorOrStepLeavesNoDirectionToProbe(t *testing.T) {
	var f trough
	assert.Zero(t, new(Auditor).Audit(f.taylor(1)).Least)
	assert.Zero(t, f.differences)
}

func TestAProbeOutsideTheDomainRefutesNothing(t *testing.T) {
	it := (&trough{rest: math.NaN()}).taylor(1)
	it.Step.Direction = []float64{0, 1}
	assert.Zero(t, new(Auditor).Audit(it).Least)
}
