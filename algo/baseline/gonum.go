package baseline

import (
	"context"

	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo/problem"
)

// viaGonum returns the search of a gonum method, without gonum's test for convergence.
func viaGonum(method func(x0 []float64, seed uint64) optimize.Method) search {
	return func(ctx context.Context, f problem.Function, x []float64, seed uint64) error {
		p := optimize.Problem{Func: f.Value, Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() }}
		// A method that breaks down has given up, which its history shows.
		_, _ = optimize.Minimize(p, x, &optimize.Settings{Converger: optimize.NeverTerminate{}}, method(x, seed))
		return nil
	}
}
