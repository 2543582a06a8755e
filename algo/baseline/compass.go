package baseline

import (
	"context"

	"github.com/trustwalk/trustwalk/algo/problem"
)

// Compass returns the coordinate search of the paper's Section 2. It uses no randomness.
func Compass() Method {
	return newMethod("compass search", "it polls [I −I]"+pollSettings, func(ctx context.Context, f problem.Function, x []float64, _ uint64) error {
		poll(ctx, f, x, func([]float64) {})
		return nil
	})
}
