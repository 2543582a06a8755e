package baseline

import (
	"context"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// TrustRegion returns one of the paper's algorithms on models that are sampled from values of f. So
// that it starts as the other methods do, it replaces the radii of m by δ₀ = max{1, ‖x₀‖∞} and
// δ_max = 16δ₀. A run that ends as [algo.Failed] or [algo.PrecisionExhausted] has given up.
func TrustRegion(name, settings string, m algo.Method, models model.Source) Method {
	return newMethod(name, settings, func(ctx context.Context, f problem.Function, x []float64, seed uint64) error {
		m := m
		m.Delta0, m.DeltaMax = firstStep(x), 16*firstStep(x)
		// The runner looks at f(x₀) once to validate it and once to start; count that once.
		known := f.Value(x)
		// With a budget the runner asks for no other value twice.
		stop := algo.Stop{Iterations: math.MaxInt64, Evaluations: math.MaxInt64}
		runner, err := algo.NewRunner(algo.Setup{X0: x, Method: m, Models: models, Stop: stop,
			Problem: problem.Func(len(x), func(y []float64) float64 {
				if slices.Equal(x, y) {
					return known
				}
				return f.Value(y)
			})})
		if err != nil {
			return err
		}
		for runner.Start(stream(seed).Uint64(), 0); ctx.Err() == nil && runner.Step() != nil; {
		}
		return nil
	})
}
