package problem

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

// FromGonum returns a gonum problem as an objective in n variables. It is [Smooth] if p has a
// gradient; a missing Hessian is then taken from central differences of that.
//
// If p has a Status, that is asked before each value. When it calls for an end, the value is NaN and the
// objective's method Err() error gives the cause, with which a search then fails.
func FromGonum(n int, p optimize.Problem) Function {
	values := gonumValues{n: n, p: p}
	if p.Grad == nil {
		return &values
	}
	return &gonumProblem{gonumValues: values}
}

type gonumValues struct {
	n int
	p optimize.Problem
	// stopped is what p.Status said before the last value. Each search keeps its own, in a clone.
	stopped error
}

func (g *gonumValues) Dim() int        { return g.n }
func (g *gonumValues) Err() error      { return g.stopped }
func (g *gonumValues) Clone() Function { return &gonumValues{n: g.n, p: g.p} }

func (g *gonumValues) Value(x []float64) float64 {
	if g.p.Status == nil {
		return g.p.Func(x)
	}
	status, err := g.p.Status()
	switch {
	case err != nil:
		g.stopped = fmt.Errorf("the problem's Status ended the search: %w", err)
	case status != optimize.NotTerminated:
		g.stopped = fmt.Errorf("the problem's Status ended the search with %v", status)
	default:
		g.stopped = nil
		return g.p.Func(x)
	}
	return math.NaN()
}

type gonumProblem struct{ gonumValues }

func (g *gonumProblem) Clone() Function { return FromGonum(g.n, g.p) }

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
