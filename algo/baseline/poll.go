package baseline

import (
	"context"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
)

const pollSettings = "; it takes the first better point, and its step starts at 1, is kept after a success and is halved otherwise"

// poll is direct search on [Q −Q] with Q = I − 2vvᵀ. Before each poll, turn may set v, which starts as 0, to a unit vector.
func poll(ctx context.Context, f problem.Function, x []float64, turn func(v []float64)) {
	n := len(x)
	best, v, trial := f.Value(x), make([]float64, n), make([]float64, n)
	improves := func(step float64) bool {
		for i := range n {
			linalg.AddScaledTo(trial, x, -2*step*v[i], v)
			trial[i] += step
			if value := f.Value(trial); value < best {
				best = value
				copy(x, trial)
				return true
			}
		}
		return false
	}
	for step := 1.0; step > 0 && ctx.Err() == nil; {
		if turn(v); !improves(step) && !improves(-step) {
			step /= 2
		}
	}
}
