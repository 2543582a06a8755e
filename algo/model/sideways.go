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
	v := &at.valley
	if !v.isAt(at.Point) {
		v.survey(at.Point, &at.eigen)
	}
	u := v.along
	if v.slope > 0 {
		tilt := s.Tilt
		if tilt == 0 {
			tilt = 0.1
		}
		if rise := delta * v.curvature; rise > v.slope {
			tilt *= v.slope / rise
		}
		keep := math.Sqrt(1 - tilt*tilt)
		u = v.tilted
		for i, along := range v.along {
			u[i] = float64(keep*along) + tilt*v.down[i]
		}
		linalg.Normalize(u)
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

// UnboundedHessian implements [UnboundedHessian].
func (Sideways) UnboundedHessian() {}
