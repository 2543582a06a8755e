package algo

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// shallowRate returns −(a + b·t), the decrease per unit length of a step of length t along
// which a function changes by a·t + b·t². The conversion keeps a compiler from fusing the two
// operations in one place and not in another.
func shallowRate(a, b, t float64) float64 { return -(a + float64(b*t)) }

// rate is shallowRate for any t. It cannot underflow, also when a = 0.
func rate(a, b float64, t wide.Float) wide.Float {
	if r := shallowRate(a, b, t.Float64()); math.Abs(r) > 1e-30 && math.Abs(b) < 1e250 {
		return wide.Of(r)
	}
	return t.Scale(-b).Add(wide.Of(-a))
}

// compare records a step with its actual decrease and ρ. It alone decides the special cases:
//
//   - If the model predicts no decrease, f is not evaluated and ρ is NaN.
//   - If f is NaN or +Inf at the trial point, ρ is NaN or −Inf.
//
// Both decreases are divided by the step's length, so ρ is right at any depth. Without
// derivatives there is only subtraction, and the run ends where that fails.
func (r *Runner) compare(s subproblem.Step) {
	it, d, t := &r.it, s.Direction, s.Length
	it.Step.Direction, it.Step.Length = d, t
	predicted := rate(linalg.Dot(it.Model.G, d), linalg.Quadratic(it.Model.H, d)/2, t)
	if !predicted.IsFinite() {
		r.fail(errModel)
	}
	if !predicted.Positive() || !t.Positive() {
		it.Actual, it.Rho = wide.Float{}, math.NaN()
		return
	}
	r.site.Evaluations++
	if r.blackBox || r.learner != nil {
		r.formTrial(it)
		if r.learner != nil {
			r.learner.Learn(r.trial.X, r.trial.Value())
		}
		if r.blackBox {
			it.Actual = wide.Of(it.At.Value() - r.trial.Value())
			it.Rho = it.Actual.Div(t).Div(predicted).Float64()
			return
		}
	}
	a, b := it.At.Difference(d, t.Float64())
	actual := rate(a, b, t)
	it.Actual, it.Rho = actual.Mul(t), actual.Div(predicted).Float64()
}
