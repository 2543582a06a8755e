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

// plain reports whether a rate that shallowRate gave for the coefficient b is far from the ends of float64.
func plain(rate, b float64) bool { return linalg.Moderate(math.Abs(rate)) && math.Abs(b) < 0x1p830 }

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
	slope := linalg.Dot(it.Model.G, it.Step.Direction)
	bend := r.curvature / 2
	predicted := shallowRate(slope, bend, length)

	// Most steps are far from the ends of float64, where its arithmetic gives the same bits as the wide one.
	if !linalg.Moderate(predicted) || !linalg.Moderate(length) || !(math.Abs(bend) < 0x1p830) || r.exact == nil {
		return r.wideRatio(slope, bend, length)
	}
	r.site.Evaluations++
	a, b := r.exact.Difference(it.At.X, it.At.Grad, it.Step.Direction, length)
	actual := shallowRate(a, b, length)
	if plain(actual, b) {
		return wide.Of(actual * length), actual / predicted
	}
	return r.compare(rate(a, b, it.Step.Length, length), wide.Of(predicted))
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
		r.predicted = wide.Float{}
		return wide.Float{}, math.NaN()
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
