package baseline

import (
	"context"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// RandomDirections returns the direct search on [Q −Q] of the paper's Section 2. Q is the
// reflection that takes e₁ to a uniformly random direction.
func RandomDirections() Method {
	return newMethod("random directions", "it polls [Q −Q] for a new random reflection Q each time"+pollSettings,
		func(ctx context.Context, f problem.Function, x []float64, seed uint64) error {
			rng := stream(seed)
			poll(ctx, f, x, func(v []float64) {
				linalg.RandomUnit(v, rng)
				v[0]--
				linalg.Normalize(v)
			})
			return nil
		})
}
