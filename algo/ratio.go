package algo

import (
	"errors"
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

var errModel = errors.New("the model or its step is not finite")

// shallowRate returns −(a + b·t), the decrease per unit length of a step of length t along
// which a function changes by a·t + b·t². The conversion keeps a compiler from fusing the two
// operations in one place and not in another.
func shallowRate(a, b, t float64) float64 { return -(a + float64(b*t)) }

// While b² is below hugeSquare, a moderate result of shallowRate is right even if t has underflowed.
const hugeSquare = 0x1p1000

// rate is shallowRate for any t, of which length is the nearest float64. It cannot underflow, also when a = 0.
func rate(a, b float64, t wide.Float, length float64) wide.Float {
	shallow := shallowRate(a, b, length)
	if math.Abs(shallow) > 1e-30 && math.Abs(b) < 1e250 {
		return wide.Of(shallow)
	}
	if shallow == 0 && b == 0 {
		return wide.Float{}
	}
	return t.Scale(-b).Add(wide.Of(-a))
}

// startRatio notes whether the run that begins may take the short way to ρ. The long way also serves a learner,
// an estimator and an objective whose values are subtracted.
func (r *Runner) startRatio() {
	r.exact = nil
	if !r.subtracts && r.learner == nil && r.estimator == nil {
		r.exact, _ = r.setup.Problem.(problem.Exact)
	}
}

// ratio returns the actual decrease of the recorded step, and ρ. It alone decides the special cases:
//
//   - If the model predicts no decrease, f is not evaluated and ρ is NaN.
//   - If f is NaN or +Inf at the trial point, ρ is NaN or −Inf.
//
// Both decreases are divided by the step's length, so ρ is right at any depth. Without
// derivatives there is only subtraction, and the run ends where that fails.
func (r *Runner) ratio() (decrease wide.Float, rho float64) {
	it := &r.it
	length := it.Step.Length.Float64()
	r.length = length
	bend := r.curvature / 2
	predicted := shallowRate(r.slope, bend, length)

	// Most rates are far from the ends of float64, where its arithmetic gives the same bits as the wide one.
	if !linalg.Moderate(predicted) {
		if length == 0 && r.slope == 0 && bend == 0 { // The zero model is common.
			return r.noDecrease()
		}
		return r.wideRatio(r.slope, bend, length)
	}
	if !it.Step.Length.Positive() || !(bend*bend < hugeSquare) || r.exact == nil {
		return r.wideRatio(r.slope, bend, length)
	}
	r.site.Evaluations++
	a, b := r.exact.Difference(it.At.X, it.At.Grad, it.Step.Direction, length)
	actual := shallowRate(a, b, length)
	if linalg.Moderate(math.Abs(actual)) && b*b < hugeSquare {
		return wide.Of(actual).Mul(it.Step.Length), actual / predicted
	}
	return r.compare(rate(a, b, it.Step.Length, length), wide.Of(predicted))
}

// noDecrease is ratio for a model that predicts no decrease.
func (r *Runner) noDecrease() (decrease wide.Float, rho float64) {
	r.predicted = wide.Float{}
	return wide.Float{}, math.NaN()
}

// wideRatio is ratio for any step and any objective. The model changes by slope·t + bend·t² along the step, and
// length is the float64 nearest to its length t.
func (r *Runner) wideRatio(slope, bend, length float64) (decrease wide.Float, rho float64) {
	it := &r.it
	t := it.Step.Length
	predicted := rate(slope, bend, t, length)
	if !predicted.IsFinite() {
		r.fail(errModel)
	}
	if !predicted.Positive() || !t.Positive() {
		return r.noDecrease()
	}
	r.predicted = predicted
	r.site.Evaluations++
	if r.learner != nil {
		r.formTrial()
		r.learner.Learn(r.trial.X, r.trial.Value())
	}
	if r.blackBox {
		decrease = r.subtractValues()
		return decrease, decrease.Div(t).Div(predicted).Float64()
	}
	a, b := it.At.Difference(it.Step.Direction, length)
	if r.subtracts {
		r.formTrial()
		r.confirmTrial()
	}
	return r.compare(rate(a, b, t, length), predicted)
}

// compare returns what ratio does, given the actual and the predicted decrease for each unit of the step's length.
func (r *Runner) compare(actual, predicted wide.Float) (decrease wide.Float, rho float64) {
	return actual.Mul(r.it.Step.Length), actual.Div(predicted).Float64()
}

// subtractValues returns the actual decrease of a function without derivatives.
func (r *Runner) subtractValues() wide.Float {
	r.formTrial()
	decrease := r.it.At.Value() - r.trial.Value()
	if r.site.Budget <= 0 {
		r.confirmValue(r.trial)
	}
	r.checkObjective()
	return wide.Of(decrease)
}
