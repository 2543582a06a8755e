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

// Flip negates g and keeps H.
type Flip struct{}

// Mislead implements [Adversary].
func (Flip) Mislead(good Model, at *Site) Model {
	return Model{G: at.scaled(-1, good.G), H: good.H}
}

// Zero offers g = 0 and H = 0. That predicts no decrease, which counts as a rejection.
type Zero struct{}

// Mislead implements [Adversary].
func (Zero) Mislead(_ Model, at *Site) Model { return Model{G: at.Vector()} }

// Random offers a linear model whose g has a uniformly random direction and the norm of ∇f.
type Random struct{}

// Mislead implements [Adversary].
func (Random) Mislead(_ Model, at *Site) Model {
	return Model{G: at.scaled(at.Point.GradNorm, at.direction())}
}

// Orthogonal offers a linear model whose g is random among the vectors that are
// orthogonal to ∇f and have its norm. In one variable that leaves g = 0.
type Orthogonal struct{}

// Mislead implements [Adversary].
func (Orthogonal) Mislead(_ Model, at *Site) Model {
	p := at.Point
	if len(p.X) == 1 || p.GradNorm == 0 {
		return Model{G: at.Vector()}
	}
	up, g := at.scratch.Take(len(p.X)), at.direction()
	linalg.DivideTo(up, p.Grad, p.GradNorm)
	for range 2 { // the second pass removes what rounding left
		linalg.AddScaledTo(g, g, -linalg.Dot(g, up), up)
		linalg.Normalize(g)
	}
	return Model{G: at.scaled(p.GradNorm, g)}
}

// Coordinate offers a linear model whose g has one partial derivative of f, chosen at random, and zeros. Its
// steps lead downhill, yet they drive a run to points where most partial derivatives vanish.
type Coordinate struct{}

// Mislead implements [Adversary].
func (Coordinate) Mislead(_ Model, at *Site) Model {
	g := at.Vector()
	i := at.Rand().IntN(len(g))
	g[i] = at.Point.Grad[i]
	return Model{G: g}
}

// Stale offers the model of the previous iterate: its gradient and, if the good model
// has one, its Hessian. Before the first move it offers the zero model. After a short
// move it is often accurate by accident.
type Stale struct{}

// Mislead implements [Adversary].
func (Stale) Mislead(good Model, at *Site) Model {
	switch {
	case at.Previous == nil:
		return Model{G: at.Vector()}
	case good.H == nil:
		return Model{G: at.Previous.Grad}
	}
	return Model{G: at.Previous.Grad, H: at.Previous.Hessian()}
}

// Worst is rejected on every problem and at every radius. It offers a linear model that
// leads straight uphill or, where that step would cross a ridge and land lower, the
// zero model.
type Worst struct{}

// Mislead implements [Adversary].
func (Worst) Mislead(_ Model, at *Site) Model {
	p, up := at.Point, at.Vector()
	if p.GradNorm == 0 {
		return Model{G: up}
	}
	linalg.DivideTo(up, p.Grad, p.GradNorm)
	t := at.Radius.Float64()
	if a, b := p.Difference(up, t); !(a+t*b > 0) {
		return Model{G: at.Vector()}
	}
	return Model{G: at.scaled(-1, p.Grad)}
}
