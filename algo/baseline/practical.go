package baseline

import (
	"context"
	"math"

	"github.com/trustwalk/trustwalk/algo/minimize"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Practical returns [minimize.Minimize] with its defaults. A run is the one that Minimize makes with the same seed.
func Practical() Method {
	return newMethod("minimize", "the defaults of trustwalk minimize", func(ctx context.Context, f problem.Function, x []float64, seed uint64) error {
		_, err := minimize.Minimize(ctx, f, x, minimize.Options{Evaluations: math.MaxInt64, Seed: seed})
		return err
	})
}
