package baseline

import (
	"context"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// RandomSearch returns the random search of the paper's Section 2: iteration k tries x ± d/k with d ~ N(0, I).
func RandomSearch() Method {
	return newMethod("random search", "iteration k tries a Gaussian step of scale 1/k and its opposite, and keeps a better point",
		func(ctx context.Context, f problem.Function, x []float64, seed uint64) error {
			rng, best, d, trial := stream(seed), f.Value(x), make([]float64, len(x)), make([]float64, len(x))
			for k := 1.0; ctx.Err() == nil; k++ {
				for i := range d {
					d[i] = rng.NormFloat64()
				}
				for _, sign := range [...]float64{1, -1} {
					linalg.AddScaledTo(trial, x, sign/k, d)
					if value := f.Value(trial); value < best {
						best = value
						copy(x, trial)
						break
					}
				}
			}
			return nil
		})
}
