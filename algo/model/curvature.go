package model

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Hide keeps g and hides negative curvature: each eigenvalue of H is replaced by its
// absolute value, so that a saddle looks like a minimizer.
type Hide struct{}

// Mislead implements [Adversary].
func (h Hide) Mislead(good Model, at *Site) Model { return modelOf(h.mislead(good.G, good.H, at)) }

func (Hide) mislead(goodG, goodH []float64, at *Site) (g, h []float64) {
	least, _ := at.eigen.Extremes(goodH, len(goodG))
	if least >= 0 {
		return goodG, goodH
	}
	at.eigen.Factorize(goodH, len(goodG))
	h = at.scaled(1, goodH)
	for i, lambda := range at.eigen.Values {
		if lambda < 0 {
			linalg.AddOuter(h, -2*lambda, at.eigen.Vector(i))
		}
	}
	return goodG, h
}

// Invent keeps g and invents negative curvature in the direction in which f curves
// upwards most, enough of it to outweigh the gradient at the present radius.
type Invent struct{}

// Mislead implements [Adversary].
func (i Invent) Mislead(good Model, at *Site) Model { return modelOf(i.mislead(good.G, good.H, at)) }

func (Invent) mislead(goodG, goodH []float64, at *Site) (g, h []float64) {
	n := len(goodG)
	at.eigen.Factorize(at.Point.Hessian(), n)
	h = at.Matrix()
	copy(h, goodH)
	size := 1 + 2*at.eigen.Norm() + 100*at.Point.GradNorm/max(at.Radius.Float64(), shortestRadius)
	linalg.AddOuter(h, -size, at.eigen.Vector(n-1))
	return goodG, h
}

// UnboundedHessian implements [UnboundedHessian].
func (Invent) UnboundedHessian() {}

// shortestRadius keeps a curvature of the order of 1/δ within float64.
const shortestRadius = 1e-140

// Huge keeps g and offers H = 10¹²·I. Its step is accepted and goes nowhere. Algorithm 5.1
// is safe from it because τᵐ is then tiny; Algorithm 3.1 would enlarge the radius.
type Huge struct{}

// Mislead implements [Adversary].
func (h Huge) Mislead(good Model, at *Site) Model { return modelOf(h.mislead(good.G, good.H, at)) }

func (Huge) mislead(goodG, _ []float64, at *Site) (g, h []float64) {
	h = at.Matrix()
	n := len(goodG)
	for i := range n {
		h[i*n+i] = 1e12
	}
	return goodG, h
}

// UnboundedHessian implements [UnboundedHessian].
func (Huge) UnboundedHessian() {}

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
	p, delta := at.Point, at.Radius.Float64()
	if delta < shortestRadius {
		return at.Vector(), nil
	}
	if s.Tilt == 0 {
		s.Tilt = 0.1
	}
	u, down := alongValley(at), at.Vector()
	linalg.AddScaledTo(down, at.scaled(-1, p.Grad), linalg.Dot(p.Grad, u), u)
	if slope := linalg.Normalize(down); slope > 0 {
		tilt := s.Tilt
		if rise := delta * linalg.Quadratic(p.Hessian(), down); rise > slope {
			tilt *= slope / rise
		}
		linalg.ScaleTo(u, math.Sqrt(1-tilt*tilt), u)
		linalg.AddScaledTo(u, u, tilt, down)
		linalg.Normalize(u)
	}
	a, b := p.Difference(u, delta)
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

// alongValley returns the flat unit direction that leads to negative curvature soonest.
func alongValley(at *Site) []float64 {
	const probe, flat, mostProbes = 1e-4, 1e-3, 8
	p, e := at.Point, &at.eigen
	e.Factorize(p.Hessian(), len(p.X))
	flattest := 0
	for i, lambda := range e.Values {
		if math.Abs(lambda) < math.Abs(e.Values[flattest]) {
			flattest = i
		}
	}
	best, sign, soonest, probes := flattest, 1.0, math.Inf(1), 0
	x, h := at.Vector(), at.Matrix()
	smooth, _ := p.Function().(problem.Smooth) // it has a Hessian
	for i, lambda := range e.Values {
		if math.Abs(lambda) > math.Abs(e.Values[flattest])+flat*e.Norm() || probes == mostProbes {
			continue
		}
		probes++
		linalg.AddScaledTo(x, p.X, probe, e.Vector(i))
		smooth.Hessian(h, x)
		for j, other := range e.Values {
			change := linalg.Quadratic(h, e.Vector(j)) - other
			if distance := (max(other, 0) + flat*e.Norm()) / math.Abs(change); j != i && distance < soonest {
				best, sign, soonest = i, math.Copysign(1, -change), distance
			}
		}
	}
	return at.scaled(sign, e.Vector(best))
}
