package model

import "github.com/trustwalk/trustwalk/algo/internal/linalg"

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
