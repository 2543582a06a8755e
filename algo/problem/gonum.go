package problem

import (
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

// FromGonum returns a gonum problem as an objective in n variables. It is [Smooth] if p has a
// gradient; a missing Hessian is then taken from central differences of that.
func FromGonum(n int, p optimize.Problem) Function {
	if p.Grad == nil {
		return Func(n, p.Func)
	}
	return &gonumProblem{plain{n, p.Func}, p}
}

type gonumProblem struct {
	plain
	p optimize.Problem
}

func (g *gonumProblem) Gradient(grad, x []float64) { g.p.Grad(grad, x) }

func (g *gonumProblem) Hessian(h, x []float64) {
	if clear(h); g.p.Hess != nil {
		g.p.Hess(mat.NewSymDense(g.n, h), x)
	} else {
		fd.Jacobian(mat.NewDense(g.n, g.n, h), g.p.Grad, x, &fd.JacobianSettings{Formula: fd.Central})
	}
	for i := range g.n { // gonum fills the upper triangle only
		for j := range i {
			h[i*g.n+j] = h[j*g.n+i]
		}
	}
}
