package algo

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// rate returns −(a + b·t), the decrease per unit length of a step of length t along
// which a function changes by a·t + b·t². It cannot underflow, also when a = 0.
func rate(a, b float64, t wide.Float) wide.Float {
	return t.Scale(-b).Add(wide.Of(-a))
}

// compare fills in the actual decrease and ρ. It alone decides the special cases:
//
//   - If the model predicts no decrease, f is not evaluated and ρ is NaN.
//   - If f is NaN or +Inf at the trial point, ρ is NaN or −Inf.
//
// Both decreases are divided by the step's length, so ρ is right at any depth. Without
// derivatives there is only subtraction, and the run ends where that fails.
func (r *Runner) compare(it *Iteration) {
	d, t := it.Step.Direction, it.Step.Length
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
		trial := r.trialPoint(it)
		if r.learner != nil {
			r.learner.Learn(trial.X, trial.Value())
		}
		if r.blackBox {
			it.Actual = wide.Of(it.At.Value() - trial.Value())
			it.Rho = it.Actual.Div(t).Div(predicted).Float64()
			return
		}
	}
	a, b := it.At.Difference(d, t.Float64())
	actual := rate(a, b, t)
	it.Actual, it.Rho = actual.Mul(t), actual.Div(predicted).Float64()
}
