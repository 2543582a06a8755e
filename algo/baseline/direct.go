package baseline

import (
	"context"
	"math/rand/v2"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
)

const pollSettings = "; it takes the first better point, and its step starts at 1, is kept after a success and is halved otherwise"

// Compass returns the coordinate search of the paper's Section 2.
func Compass() Method { return direct("compass search", "it polls [I −I]", false) }

// RandomDirections returns its direct search on random orthogonal directions.
func RandomDirections() Method {
	return direct("random directions", "it polls [Q −Q] for a new random reflection Q each time", true)
}

func direct(name, settings string, random bool) Method {
	return Method{name, settings + pollSettings, func(ctx context.Context, f problem.Function, x []float64, rng *rand.Rand) error {
		n := len(x)
		best, mirror, trial := f.Value(x), make([]float64, n), make([]float64, n)
		for step := 1.0; step > 0 && ctx.Err() == nil; {
			if random { // the reflection I − 2vvᵀ that takes e₁ to a uniformly random direction
				linalg.RandomUnit(mirror, rng)
				mirror[0]--
				linalg.Normalize(mirror)
			}
			step /= 2
			for i := range 2 * n {
				length := 2 * step * float64(1-i/n*2)
				linalg.AddScaledTo(trial, x, -2*length*mirror[i%n], mirror)
				trial[i%n] += length
				if value := f.Value(trial); value < best {
					best, step = value, 2*step
					copy(x, trial)
					break
				}
			}
		}
		return nil
	}}
}

// RandomSearch returns its random search.
func RandomSearch() Method {
	return Method{"random search", "iteration k tries a Gaussian step of scale 1/k and its opposite, and keeps a better point",
		func(ctx context.Context, f problem.Function, x []float64, rng *rand.Rand) error {
			best, d, trial := f.Value(x), make([]float64, len(x)), make([]float64, len(x))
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
		}}
}
