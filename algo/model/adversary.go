package model

import "github.com/trustwalk/trustwalk/algo/internal/linalg"

// An Adversary makes the bad models. It is shown the good model that it replaces, and
// must not change it. Unless it is an [UnboundedHessian], it promises to stay within the
// good model's bound on ‖H‖.
type Adversary interface {
	Mislead(good Model, at *Site) Model
}

// UnboundedHessian marks an adversary that does not keep Assumption 3.2. The
// second-order theory allows that.
type UnboundedHessian interface {
	Adversary
	UnboundedHessian()
}

// modelOf joins the two parts of a model. Each adversary of this package has its work in a method on those parts,
// which [Controlled.Offer] calls.
func modelOf(g, h []float64) Model { return Model{G: g, H: h} }

// Flip negates g and keeps H.
type Flip struct{}

// Mislead implements [Adversary].
func (f Flip) Mislead(good Model, at *Site) Model { return modelOf(f.mislead(good.G, good.H, at)) }

func (Flip) mislead(goodG, goodH []float64, at *Site) (g, h []float64) {
	return at.scaled(-1, goodG), goodH
}

// Zero offers g = 0 and H = 0. That predicts no decrease, which counts as a rejection.
type Zero struct{}

// Mislead implements [Adversary].
func (z Zero) Mislead(good Model, at *Site) Model { return modelOf(z.mislead(good.G, good.H, at)) }

func (Zero) mislead(_, _ []float64, at *Site) (g, h []float64) {
	return at.Vector(), nil
}

// Random offers a linear model whose g has a uniformly random direction and the norm of ∇f.
type Random struct{}

// Mislead implements [Adversary].
func (r Random) Mislead(good Model, at *Site) Model { return modelOf(r.mislead(good.G, good.H, at)) }

func (Random) mislead(_, _ []float64, at *Site) (g, h []float64) {
	if len(at.Point.X) == 2 {
		g = at.hold(at.planeDirection().times(at.Point.GradNorm))
		at.drawAhead()
		return g, nil
	}
	return at.scaled(at.Point.GradNorm, at.direction()), nil
}

// Orthogonal offers a linear model whose g is random among the vectors that are
// orthogonal to ∇f and have its norm. In one variable that leaves g = 0.
type Orthogonal struct{}

// Mislead implements [Adversary].
func (o Orthogonal) Mislead(good Model, at *Site) Model {
	return modelOf(o.mislead(good.G, good.H, at))
}

func (Orthogonal) mislead(_, _ []float64, at *Site) (g, h []float64) {
	p := at.Point
	if len(p.X) == 1 || p.GradNorm == 0 {
		return at.Vector(), nil
	}
	if len(p.X) == 2 { // This is the work below, in registers.
		up := pairOf(p.Grad).over(p.GradNorm)
		u := at.planeDirection()
		for range 2 {
			u, _ = at.normalize(u.plus(-u.dot(up), up))
		}
		g = at.hold(u.times(p.GradNorm))
		at.drawAhead()
		return g, nil
	}
	up, g := at.scratch.Take(len(p.X)), at.direction()
	linalg.DivideTo(up, p.Grad, p.GradNorm)
	for range 2 { // the second pass removes what rounding left
		linalg.AddScaledTo(g, g, -linalg.Dot(g, up), up)
		linalg.Normalize(g)
	}
	return at.scaled(p.GradNorm, g), nil
}

// Coordinate offers a linear model whose g has one partial derivative of f, chosen at random, and zeros. Its
// steps lead downhill, yet they drive a run to points where most partial derivatives vanish.
type Coordinate struct{}

// Mislead implements [Adversary].
func (c Coordinate) Mislead(good Model, at *Site) Model {
	return modelOf(c.mislead(good.G, good.H, at))
}

func (Coordinate) mislead(_, _ []float64, at *Site) (g, h []float64) {
	g = at.Vector()
	i := at.Rand().IntN(len(g))
	g[i] = at.Point.Grad[i]
	return g, nil
}

// Stale offers the model of the previous iterate: its gradient and, if the good model
// has one, its Hessian. Before the first move it offers the zero model. After a short
// move it is often accurate by accident.
type Stale struct{}

// Mislead implements [Adversary].
func (s Stale) Mislead(good Model, at *Site) Model { return modelOf(s.mislead(good.G, good.H, at)) }

func (Stale) mislead(_, goodH []float64, at *Site) (g, h []float64) {
	switch {
	case at.Previous == nil:
		return at.Vector(), nil
	case goodH == nil:
		return at.Previous.Grad, nil
	}
	return at.Previous.Grad, at.Previous.Hessian()
}

// Worst is rejected on every problem and at every radius. It offers a linear model that
// leads straight uphill or, where that step would cross a ridge and land lower, the
// zero model.
type Worst struct{}

// Mislead implements [Adversary].
func (w Worst) Mislead(good Model, at *Site) Model { return modelOf(w.mislead(good.G, good.H, at)) }

func (Worst) mislead(_, _ []float64, at *Site) (g, h []float64) {
	p, up := at.Point, at.Vector()
	if p.GradNorm == 0 {
		return up, nil
	}
	linalg.DivideTo(up, p.Grad, p.GradNorm)
	t := at.Radius.Float64()
	if a, b := p.Difference(up, t); !(a+t*b > 0) {
		return at.Vector(), nil
	}
	return at.scaled(-1, p.Grad), nil
}
