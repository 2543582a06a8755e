package audit

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
)

// Recovery counts, as heads, the trials in which a source finds the Hessian of a quadratic in n
// variables to a relative 10⁻³ in the Frobenius norm. Each trial has a new Gaussian gradient and
// a new tridiagonal Gaussian Hessian.
func Recovery(ctx context.Context, source model.Source, n, trials int, seed uint64) (martingale.Tally, error) {
	var tally martingale.Tally
	for trial := 0; trial < trials && ctx.Err() == nil; trial++ {
		at := &model.Site{Radius: wide.Of(1)}
		at.Begin(seed, trial)
		g, h := make([]float64, n), make([]float64, n*n)
		for i := range n {
			g[i], h[i*n+i] = at.Rand().NormFloat64(), at.Rand().NormFloat64()
			if i > 0 {
				h[i*n+i-1] = at.Rand().NormFloat64()
				h[(i-1)*n+i] = h[i*n+i-1]
			}
		}
		at.Point = problem.NewPoint(problem.Func(n, func(x []float64) (f float64) {
			for i, xi := range x {
				f += xi * (g[i] + floats.Dot(h[i*n:(i+1)*n], x)/2)
			}
			return f
		}), make([]float64, n))
		m := source.Model(at)
		tally.Observe(m.H != nil && floats.Distance(m.H, h, 2) <= 1e-3*floats.Norm(h, 2))
	}
	return tally, ctx.Err()
}
