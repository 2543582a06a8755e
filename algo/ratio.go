package algo

import (
	"errors"
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/wide"
)

var errModel = errors.New("the model or its step is not finite")

// shallowRate returns −(a + b·t), the decrease per unit length of a step of length t along
// which a function changes by a·t + b·t². The conversion keeps a compiler from fusing the two
// operations in one place and not in another.
func shallowRate(a, b, t float64) float64 { return -(a + float64(b*t)) }

// plain reports whether a rate that shallowRate gave for the coefficient b is far from the ends of float64.
func plain(rate, b float64) bool { return moderate(rate) && exponent(b) < 830 }

// moderate reports whether 2⁻⁹⁹ ≤ |x| < 2⁹⁹. The product or quotient of two such numbers is a normal float64.
func moderate(x float64) bool { return exponent(x) >= -99 && exponent(x) < 99 }

// exponent returns ⌊log₂|x|⌋ from the bits of x, which is faster than comparing floats. It is −1023 for 0 and the
// subnormal numbers, and 1024 for ±Inf and NaN.
func exponent(x float64) int { return int(math.Float64bits(x)<<1>>53) - 1023 }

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

// ratio returns the actual decrease of the recorded step, and ρ. It alone decides the special cases:
//
//   - If the model predicts no decrease, f is not evaluated and ρ is NaN.
//   - If f is NaN or +Inf at the trial point, ρ is NaN or −Inf.
//
// Both decreases are divided by the step's length, so ρ is right at any depth. Without
// derivatives there is only subtraction, and the run ends where that fails.
func (r *Runner) ratio() (decrease wide.Float, rho float64) {
	it := &r.it
	d, t := it.Step.Direction, it.Step.Length
	length := t.Float64()
	slope, bend := linalg.Dot(it.Model.G, d), r.curvature/2
	shallow := shallowRate(slope, bend, length)
	predicted := wide.Of(shallow)
	inRange := plain(shallow, bend) && moderate(length)
	if !inRange {
		predicted = rate(slope, bend, t, length)
		if !predicted.IsFinite() {
			r.fail(errModel)
		}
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
	a, b := it.At.Difference(d, length)
	if r.subtracts {
		r.formTrial()
		r.confirmTrial()
	}
	shallowActual := shallowRate(a, b, length)
	if inRange && plain(shallowActual, b) { // Here float64 gives the same bits, and costs less.
		return wide.Of(shallowActual * length), shallowActual / shallow
	}
	actual := rate(a, b, t, length)
	return actual.Mul(t), actual.Div(predicted).Float64()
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
