// Package gonumproblem turns a gonum [optimize.Problem] into an objective that runs may share.
package gonumproblem

import (
	"sync"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo/problem"
)

// New returns p, whose Func must be set, as an objective in n ≥ 1 variables. It is
// [problem.Smooth] if p has a gradient. The Hessian is then that of p.Hess or, without one,
// comes from central differences of the gradient. p.Status is not used.
//
// The objective is safe for concurrent use even if p is not: the functions of p are called one
// at a time, each on a copy of x. If they are safe already, [problem.FromGonum] lets them run in parallel.
func New(p optimize.Problem, n int) problem.Function {
	var lock sync.Mutex
	scratch := make([]float64, n)
	guarded := optimize.Problem{Func: func(x []float64) float64 {
		lock.Lock()
		defer lock.Unlock()
		copy(scratch, x)
		return p.Func(scratch)
	}}
	if p.Grad != nil {
		guarded.Grad = func(g, x []float64) {
			lock.Lock()
			defer lock.Unlock()
			copy(scratch, x)
			p.Grad(g, scratch)
		}
	}
	if p.Hess != nil {
		guarded.Hess = func(h *mat.SymDense, x []float64) {
			lock.Lock()
			defer lock.Unlock()
			copy(scratch, x)
			p.Hess(h, scratch)
		}
	}
	return problem.FromGonum(n, guarded)
}
