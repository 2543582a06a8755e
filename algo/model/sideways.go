package model

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

// Sideways is the adversary that Conjecture 5.1 has to fear. It has its steps accepted
// while it moves the iterate along a valley, towards negative curvature.
//
// Among the flattest eigenvectors of ∇²f it takes the one along which another eigenvalue
// will be the first to turn negative. It tilts that direction downhill by a distance of
// Tilt·min{δ, distance to the valley's floor}, which gives a unit vector u. If
// A = f(x) − f(x+δu) is positive it offers g = −Au/(2δ) and H = −Auuᵀ/δ², on which every
// solver steps to δu with ρ = 1. Otherwise it offers the zero model.
type Sideways struct {
	Tilt float64 // in (0, 1); the default is 0.1
}

// Mislead implements [Adversary].
func (s Sideways) Mislead(good Model, at *Site) Model { return modelOf(s.mislead(good.G, good.H, at)) }

func (s Sideways) mislead(_, _ []float64, at *Site) (g, h []float64) {
	delta := at.Radius.Float64()
	if delta < shortestRadius {
		return at.Vector(), nil
	}
	var u []float64
	if len(at.Point.X) == 2 {
		u = s.headingInPlane(at, delta)
	} else {
		u = s.heading(at, delta)
	}
	a, b := at.Point.Difference(u, delta)
	rate := -(a + delta*b) // A/δ
	if !(rate > smallestNoise) {
		return at.Vector(), nil
	}
	h = at.Matrix()
	linalg.AddOuter(h, -rate/delta, u)
	return at.scaled(-rate/2, u), h
}

// heading returns the unit vector u for the radius delta. It is valid until the next call.
func (s Sideways) heading(at *Site, delta float64) []float64 {
	v := &at.valley
	if !v.isAt(at.Point) {
		v.survey(at.Point, &at.eigen)
	}
	if !(v.slope > 0) {
		return v.along
	}
	keep, tilt := s.weights(delta*v.curvature, v.slope)
	u := v.tilted
	for i, along := range v.along {
		u[i] = float64(keep*along) + tilt*v.down[i]
	}
	linalg.Normalize(u)
	return u
}

// weights returns the components of u along the valley and down its side. That side has the given slope, which
// changes by rise over the length of a radius.
func (s Sideways) weights(rise, slope float64) (keep, tilt float64) {
	tilt = s.Tilt
	if tilt == 0 {
		tilt = 0.1
	}
	if rise > slope {
		tilt *= slope / rise
	}
	return math.Sqrt(1 - tilt*tilt), tilt
}

// UnboundedHessian implements [UnboundedHessian].
func (Sideways) UnboundedHessian() {}
