package problem

import "math"

// A profile is a function φ of one variable, from which test problems are assembled.
type profile interface {
	// at returns φ(t), φ′(t) and φ″(t).
	at(t float64) (value, slope, curvature float64)
	// remainder returns (φ(t+h) − φ(t) − hφ′(t))/h² without cancellation, and ½φ″(t) at h = 0.
	remainder(t, h float64) float64
}

// sineRemainder is the remainder of a sinusoid of unit frequency with the given value and slope.
func sineRemainder(value, slope, h float64) float64 {
	hh := h * h
	if hh > 1./16 {
		sin, cos := math.Sincos(h)
		return -(value*(1-cos) + slope*(h-sin)) / hh
	}
	// The series of (1 − cos h)/h² and (h − sin h)/h², to rounding for |h| ≤ ¼.
	even := 1./2 - hh*(1./24-hh*(1./720-hh*(1./40320-hh*(1./3628800-hh/479001600))))
	odd := h * (1./6 - hh*(1./120-hh*(1./5040-hh*(1./362880-hh*(1./39916800-hh/6227020800)))))
	return -(value*even + slope*odd)
}

// sine is sin t.
type sine struct{}

func (sine) at(t float64) (value, slope, curvature float64) {
	sin, cos := math.Sincos(t)
	return sin, cos, -sin
}

func (sine) remainder(t, h float64) float64 {
	sin, cos := math.Sincos(t)
	return sineRemainder(sin, cos, h)
}

// ripple is bowl·t² + height·(1 − cos(frequency·t)).
type ripple struct{ bowl, height, frequency float64 }

// versine is 1 − cos t.
var versine = ripple{height: 1, frequency: 1}

func (r ripple) at(t float64) (value, slope, curvature float64) {
	sin, cos := math.Sincos(r.frequency * t / 2)
	return r.bowl*t*t + 2*r.height*sin*sin,
		2*r.bowl*t + 2*r.height*r.frequency*sin*cos,
		2*r.bowl + r.height*r.frequency*r.frequency*(1-2*sin*sin)
}

func (r ripple) remainder(t, h float64) float64 {
	sin, cos := math.Sincos(r.frequency * t)
	return r.bowl + r.height*r.frequency*r.frequency*sineRemainder(-cos, sin, r.frequency*h)
}

// Bounds on the first and third derivatives of 1/(1+t²), rounded up. The second is at most 2.
const (
	bumpSlope = 0.6496
	bumpThird = 4.669
)

// bump is 1/(1+t²).
type bump struct{}

func (bump) at(t float64) (value, slope, curvature float64) {
	r := 1 / (1 + t*t)
	return r, -2 * t * r * r, (6*t*t - 2) * r * r * r
}

func (bump) remainder(t, h float64) float64 {
	a := 1 + t*t
	return (3*t*t + 2*t*h - 1) / (a * a * (1 + (t+h)*(t+h)))
}

// well is t²/(1+t²), which is 1 − bump.
type well struct{}

func (well) at(t float64) (value, slope, curvature float64) {
	r, slope, curvature := bump{}.at(t)
	return t * t * r, -slope, -curvature
}

func (well) remainder(t, h float64) float64 { return -bump{}.remainder(t, h) }

// line is t.
type line struct{}

func (line) at(t float64) (value, slope, curvature float64) { return t, 1, 0 }
func (line) remainder(_, _ float64) float64                 { return 0 }
