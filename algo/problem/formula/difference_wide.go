package formula

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// wideJet is a [jet] for the steps that float64 cannot follow: a part of the formula leaves its range, or has
// no derivative at the start. Nothing underflows here, so it holds changes where a jet holds rates:
//
//	end = value + change,  change = linear + rest.
type wideJet struct{ value, end, change, linear, rest wide.Float }

// wideStep is a step that is followed with wide jets.
type wideStep struct {
	length wide.Float
	kink   bool // some part has no derivative at the start
	long   bool // the step is long for some part
}

// wideDifference is [Formula.Difference] in wide arithmetic.
func (f *Formula) wideDifference(x, grad, d []float64, t float64) (a, b float64) {
	p := f.value.program
	if f.wideJets == nil {
		f.wideJets = make([]wideJet, len(p.constants))
		for i, c := range p.constants {
			f.wideJets[i] = wideJet{value: wide.Of(c), end: wide.Of(c)}
		}
	}
	r := f.wideJets
	step := wideStep{length: wide.Max(wide.Of(t), epsilon)}
	for i, v := range x {
		value, move := wide.Of(v), step.length.Scale(d[i])
		r[i] = wideJet{value: value, end: value.Add(move), change: move, linear: move}
	}
	for _, in := range p.code {
		r[in.to] = step.apply(in, &r[in.a], &r[in.b])
	}
	out := r[p.outputs[0]]
	if end := out.end.Float64(); !finite(end) {
		return end - out.value.Float64(), 0
	}
	a = linalg.Dot(grad, d)
	if step.kink {
		a = out.linear.Div(step.length).Float64()
	}
	b = out.rest.Div(step.length).Div(step.length).Float64()
	rate := out.change.Div(step.length).Float64()
	underflows := !normal(b) && out.linear.Abs().Scale(0x1p-52).Less(out.rest.Abs())
	if !finite(a+b) || underflows || step.long && math.Abs(a) > lossy*math.Abs(rate) {
		return rate, 0
	}
	return a, b
}

// apply performs one instruction.
func (s *wideStep) apply(in instruction[int32], u, v *wideJet) (j wideJet) {
	switch in.op {
	case opScale, opSquare, opMul:
		j = u.times(v)
	case opAdd:
		j = u.plus(v)
	case opSub:
		j = u.plus(v.negated())
	case opDiv:
		j = u.over(v)
		s.long = s.long || v.value.Abs().Scale(2).Less(v.end.Abs())
	case opMax:
		j = u.larger(v)
		s.kink = s.kink || u.value == v.value
	default:
		j = s.call(in.function, in.exponent, u)
	}
	if !j.change.IsFinite() || !j.linear.IsFinite() || !j.rest.IsFinite() {
		s.setChange(&j, j.end.Sub(j.value))
	}
	return j
}

// setChange is for a part that has no derivative at the start. Its change counts as linear, unless it is
// nearer to the square of the step's length. The sum is right either way.
func (s *wideStep) setChange(j *wideJet, change wide.Float) {
	s.kink, s.long = true, true
	j.change, j.linear, j.rest = change, change, wideZero
	if change.Mul(change).Less(s.length.Pow(3)) {
		j.linear, j.rest = wideZero, change
	}
}

func (j *wideJet) negated() *wideJet {
	return &wideJet{
		value:  j.value.Neg(),
		end:    j.end.Neg(),
		change: j.change.Neg(),
		linear: j.linear.Neg(),
		rest:   j.rest.Neg(),
	}
}

func (j *wideJet) plus(v *wideJet) wideJet {
	sum := wideJet{
		value:  j.value.Add(v.value),
		end:    j.end.Add(v.end),
		change: j.change.Add(v.change),
		linear: j.linear.Add(v.linear),
		rest:   j.rest.Add(v.rest),
	}
	// Take the end from the change where the two ends would lose more.
	moved := sum.value.Abs().Add(j.change.Abs()).Add(v.change.Abs())
	if moved.Less(j.end.Abs()) && sum.end.IsFinite() {
		sum.end = sum.value.Add(sum.change)
	}
	return sum
}

func (j *wideJet) times(v *wideJet) wideJet {
	both := j.change.Mul(v.change)
	product := wideJet{
		value:  j.value.Mul(v.value),
		end:    j.end.Mul(v.end),
		change: j.change.Mul(v.end).Add(j.value.Mul(v.change)),
		linear: j.linear.Mul(v.value).Add(j.value.Mul(v.linear)),
		rest:   j.rest.Mul(v.value).Add(j.value.Mul(v.rest)).Add(both),
	}
	product.subtractIfBetter(both)
	return product
}

func (j *wideJet) over(v *wideJet) wideJet {
	q := wideJet{value: j.value.Div(v.value), end: j.end.Div(v.end)}
	q.change = j.change.Sub(q.value.Mul(v.change)).Div(v.end)
	q.linear = j.linear.Sub(q.value.Mul(v.linear)).Div(v.value)
	q.rest = j.rest.Sub(q.value.Mul(v.rest)).Sub(q.linear.Mul(v.change)).Div(v.end)
	q.subtractIfBetter(j.change.Div(v.end))
	return q
}

// subtractIfBetter is as [jet.subtractIfBetter].
func (j *wideJet) subtractIfBetter(term wide.Float) {
	if j.value.Abs().Add(j.end.Abs()).Scale(4).Less(term.Abs()) {
		j.change = j.end.Sub(j.value)
		j.rest = j.change.Sub(j.linear)
	}
}

func (j *wideJet) larger(other *wideJet) wideJet {
	u, v := j, other // u is to be the one that leads at the start
	tied := u.value == v.value
	if u.value.Less(v.value) || tied && (u.change.Less(v.change) || u.change == v.change && u.rest.Less(v.rest)) {
		u, v = v, u
	}
	result := *u
	result.value, result.end = wideMax(u.value, v.value), wideMax(u.end, v.end)
	lead, gain := u.value.Sub(v.value), v.change.Sub(u.change)
	if overtakes(lead, gain, u.end, v.end) {
		result.change = v.change.Sub(lead)
		result.rest = result.change.Sub(result.linear)
		result.subtractIfBetter(lead)
	}
	return result
}

// overtakes reports whether the second of two branches ends above the first, which started with the given lead.
func overtakes(lead, gain, first, second wide.Float) bool {
	if !gain.IsFinite() || first.Abs().Add(second.Abs()).Less(lead) { // the ends have more digits than the gain
		return first.Less(second)
	}
	return lead.Less(gain)
}

// call returns φ(u).
func (s *wideStep) call(f function, e float64, u *wideJet) wideJet {
	x, h := u.value, u.change
	j := wideJet{value: f.wideAt(x, e), end: f.wideAt(u.end, e)}
	if h == wideZero && u.linear == wideZero && u.rest == wideZero {
		return j
	}
	if !h.IsFinite() || !x.IsFinite() {
		s.setChange(&j, j.end.Sub(j.value))
		return j
	}
	scale := f.wideScale(x, e)
	if scale == wideZero {
		change := j.end.Sub(j.value)
		if f == asin || f == acos { // the step may be too short to change x; see arcAtEdge
			side := x.Float64()
			change = asin.wideAt(widePower(h.Scale(-side/2), 0.5), 0).Scale(2 * f.inward(side))
			j.end = j.value.Add(change)
		}
		s.setChange(&j, change)
		return j
	}
	slope := f.expand(x, e)[1]
	j.linear = slope.Mul(u.linear)
	if scale.Less(h.Abs().Scale(4)) {
		s.long = true
		j.change = f.wideChange(x, u.end, e)
		j.rest = j.change.Sub(j.linear)
		return j
	}
	remainder := f.wideRemainder(x, e, h, scale)
	j.change = slope.Mul(h).Add(remainder)
	j.rest = slope.Mul(u.rest).Add(remainder)
	if !isNaN(j.end) {
		j.end = j.value.Add(j.change)
	}
	return j
}

// wideScale is the scale of [function.local].
func (f function) wideScale(x wide.Float, e float64) wide.Float {
	value := x.Float64()
	if f == power || f == log || (f == log1p || f == atan) && math.Abs(value) > large {
		return x.Abs().Scale(1 / max(1, math.Abs(e)))
	}
	_, _, scale := f.local(value, e)
	return wide.Of(scale)
}

// wideRemainder is h² times [function.remainder].
func (f function) wideRemainder(x wide.Float, e float64, h, scale wide.Float) (sum wide.Float) {
	rule := ruleFor(h.Div(scale).Float64())
	for i, at := range rule.nodes {
		halfCurvature := f.expand(x.Add(h.Scale(at)), e)[2]
		sum = sum.Add(halfCurvature.Scale(2 * rule.weights[i] * (1 - at)))
	}
	return sum.Mul(h).Mul(h)
}

// wideChange is as [function.change].
func (f function) wideChange(x, y wide.Float, e float64) wide.Float {
	switch {
	case f == expm1:
		return exp.wideChange(x, y, e)
	case f == atan, f == tanh:
		return wide.Of(f.change(x.Float64(), y.Float64(), e))
	case f == log && x.Positive():
		return wideLog(y.Div(x))
	}
	return f.wideAt(y, e).Sub(f.wideAt(x, e))
}
