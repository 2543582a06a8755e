package baseline

import (
	"context"
	"math"

	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo/problem"
)

// CMAES returns gonum's CMA-ES with its default population.
func CMAES() Method {
	sample := viaGonum(func(x0 []float64, seed uint64) optimize.Method {
		return &optimize.CmaEsChol{InitStepSize: 0.3 * firstStep(x0), StopLogDet: math.NaN(), Src: stream(seed)}
	})
	// gonum's step size scales only the updates, and not the samples.
	const settings = "gonum's, with a first generation of unit variance and InitStepSize = 0.3·max{1, ‖x₀‖∞}"
	return newMethod("CMA-ES", settings, func(ctx context.Context, f problem.Function, x []float64, seed uint64) error {
		f.Value(x) // every method begins at x₀, which gonum's only samples around
		return sample(ctx, f, x, seed)
	})
}
