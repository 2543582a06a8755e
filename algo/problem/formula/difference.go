package formula

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

// jet follows a quantity along a step of length t:
//
//	end = value + t·rate,  rate = slope + t·rest.
//
// Each field is computed by itself, since these sums cancel: from the left on a short step,
// and from the right on a long one.
type jet struct{ value, end, rate, slope, rest float64 }

// jetMachine runs the program of the value on jets.
type jetMachine struct {
	linked    []instruction[*jet]
	registers []jet
	output    *jet
}

func newJetMachine(p *program) jetMachine {
	r := make([]jet, len(p.constants)+padding)
	for i, v := range p.constants {
		r[i].value, r[i].end = v, v
	}
	return jetMachine{link(p, func(i int32) *jet { return &r[i] }), r, &r[p.outputs[0]]}
}

// lossy is the factor by which the slope may exceed the mean rate of a long step before a·t + b·t² cancels too much.
const lossy = 256

// Difference implements [problem.Exact]. It carries the slope and the remainder through each
// operation, and is right to the rounding of the formula's own parts at any t.
//
// As a rule a = ∇fᵀd. At a kink it is the slope on the side of d. Where a·t + b·t² would cancel
// or overflow, the whole change is in a and b is 0. A step out of the domain gives NaN.
func (f *Formula) Difference(x, grad, d []float64, t float64) (a, b float64) {
	r, code := f.jets.registers, f.jets.linked
	for i, v := range x {
		to := &r[i]
		to.value, to.end, to.rate, to.slope = v, v+t*d[i], d[i], d[i]
	}
	var kink, long bool
	for i := range code {
		in := &code[i]
		switch u, v, to := in.a, in.b, in.to; in.op {
		case opScale:
			c := u.value
			to.value, to.end, to.rate, to.slope, to.rest = c*v.value, c*v.end, c*v.rate, c*v.slope, c*v.rest
		case opSquare:
			to.value, to.end, to.rate = u.value*u.value, u.end*u.end, u.rate*(u.value+u.end)
			to.slope, to.rest = 2*u.value*u.slope, 2*u.value*u.rest+u.rate*u.rate
		case opMul:
			to.value, to.end = u.value*v.value, u.end*v.end
			to.slope = u.value*v.slope + u.slope*v.value
			to.rest = u.value*v.rest + u.rest*v.value + u.rate*v.rate
			to.rate = u.rate*v.end + u.value*v.rate
			to.subtractIfBetter((t*u.rate)*(t*v.rate), t)
		case opAdd:
			to.value, to.rate, to.slope, to.rest = u.value+v.value, u.rate+v.rate, u.slope+v.slope, u.rest+v.rest
			to.setEnd(u.end+v.end, u, v, t)
		case opSub:
			to.value, to.rate, to.slope, to.rest = u.value-v.value, u.rate-v.rate, u.slope-v.slope, u.rest-v.rest
			to.setEnd(u.end-v.end, u, v, t)
		case opDiv:
			to.divide(u, v, t)
			if !safeQuotient(v.value, to.value) || !safeQuotient(v.end, to.end) {
				return f.wideDifference(x, grad, d, t)
			}
			long = long || math.Abs(v.end) > 2*math.Abs(v.value)
		case opMax:
			kink = to.larger(u, v, t) || kink
		default:
			long = to.call(in.function, in.exponent, u, t) || long
			safe := in.function.safe(u.value, to.value) && in.function.safe(u.end, to.end)
			if !safe || !finite(to.rate+to.slope+to.rest) {
				return f.wideDifference(x, grad, d, t)
			}
		}
	}
	out := f.jets.output
	if a = linalg.Dot(grad, d); kink {
		a = out.slope
	}
	switch {
	case !finite(out.end + a + out.rest), t > large: // On so long a step a rest that underflows could matter.
		return f.wideDifference(x, grad, d, t)
	case long && math.Abs(a) > lossy*math.Abs(out.rate):
		return out.rate, 0
	}
	return a, out.rest
}

// setEnd takes the end of a sum of u and v from their ends or, if that loses more, from its rate.
func (j *jet) setEnd(sum float64, u, v *jet, t float64) {
	if j.end = sum; math.Abs(j.value)+t*(math.Abs(u.rate)+math.Abs(v.rate)) < math.Abs(u.end) && finite(sum) {
		j.end = j.value + t*j.rate
	}
}

// subtractIfBetter takes the rate and the rest from the two ends, if the rules for them have
// summed a term that dwarfs both.
func (j *jet) subtractIfBetter(term, t float64) {
	if math.Abs(term) > 4*(math.Abs(j.value)+math.Abs(j.end)) {
		j.rate = (j.end - j.value) / t
		j.rest = (j.rate - j.slope) / t
	}
}

func (j *jet) divide(u, v *jet, t float64) {
	j.value, j.end = u.value/v.value, u.end/v.end
	j.slope = (u.slope - j.value*v.slope) / v.value
	j.rate = (u.rate - j.value*v.rate) / v.end
	j.rest = (u.rest - j.value*v.rest - j.slope*v.rate) / v.end
	j.subtractIfBetter(t*u.rate/v.end, t)
}

// larger sets j to max{u, v}, and reports whether the step starts on the kink.
func (j *jet) larger(u, v *jet, t float64) (kink bool) {
	kink = u.value == v.value
	if u.value < v.value || kink && (u.rate < v.rate || u.rate == v.rate && u.rest < v.rest) {
		u, v = v, u
	}
	*j = *u
	j.value, j.end = max(u.value, v.value), max(u.end, v.end) // NaN if either is
	lead := u.value - v.value
	overtaken := t*(v.rate-u.rate) > lead
	if lead > math.Abs(u.end)+math.Abs(v.end) { // the ends have more digits than the rates
		overtaken = v.end > u.end
	}
	if overtaken {
		j.rate = v.rate - lead/t
		j.rest = (j.rate - j.slope) / t
		j.subtractIfBetter(lead, t)
	}
	return kink
}

// call sets j to φ(u), and reports whether the step is long for φ.
func (j *jet) call(f function, e float64, u *jet, t float64) (long bool) {
	x, h := u.value, t*u.rate
	j.value = f.at(x, e)
	if u.rate == 0 && u.slope == 0 && u.rest == 0 && !math.IsNaN(u.end) {
		*j = jet{value: j.value, end: j.value}
		return false
	}
	slope, curvature, scale := f.local(x, e)
	var chord, rest float64 // φ(x+h) = φ(x) + h·chord, and chord = φ′(x) + h·rest
	switch size := math.Abs(h); {
	case size == 0:
		chord, rest = slope, curvature/2
	case size <= scale/4:
		rest = f.remainder(x, e, h, scale)
		chord = slope + h*rest
	default:
		long = true
		chord = f.change(x, u.end, e) / h
	}
	j.rate, j.slope, j.rest = chord*u.rate, slope*u.slope, slope*u.rest
	if long { // the two terms of the rule may dwarf their sum, as in log(1+exp(x))
		j.rest = (j.rate - j.slope) / t
	} else if u.rate != 0 {
		j.rest += u.rate * u.rate * rest
	}
	if j.end = j.value + t*j.rate; long || !finite(j.end) || math.IsNaN(u.end) {
		j.end = f.at(u.end, e)
	}
	return long
}

// remainder returns (φ(x+h) − φ(x) − hφ′(x))/h², for |h| ≤ scale/4, as the integral of
// (1−θ)φ″(x + θh) over [0, 1].
func (f function) remainder(x, e, h, scale float64) float64 {
	rule := ruleFor(h / scale)
	sum := 0.0
	for i, at := range rule.nodes {
		_, curvature, _ := f.local(x+at*h, e)
		sum += rule.weights[i] * (1 - at) * curvature
	}
	return sum
}

// quadrature is a Gauss–Legendre rule on [0, 1].
type quadrature struct{ nodes, weights []float64 }

// Each has enough nodes to be right to rounding on the steps that it serves.
var coarseRule, fineRule = legendre(3), legendre(8)

// ruleFor returns the rule for a step that is the given share of a function's scale.
func ruleFor(share float64) quadrature {
	if math.Abs(share) < 5e-4 {
		return coarseRule
	}
	return fineRule
}

func legendre(n int) quadrature {
	q := quadrature{make([]float64, n), make([]float64, n)}
	quad.Legendre{}.FixedLocations(q.nodes, q.weights, 0, 1)
	return q
}
