package sampled

import (
	"math"
	"math/rand/v2"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

// Design is the law of the sample points around the iterate. The zero value is [Gaussian].
type Design string

// The designs.
const (
	Gaussian Design = "gaussian" // with covariance δ²I/n, so that the mean square distance is δ²
	Uniform  Design = "uniform"  // in the ball of radius δ
)

// draw fills u with a point of the design for δ = 1.
func (d Design) draw(u []float64, rng *rand.Rand) {
	n := float64(len(u))
	if d == Uniform {
		linalg.RandomUnit(u, rng)
		linalg.ScaleTo(u, math.Pow(rng.Float64(), 1/n), u)
		return
	}
	for i := range u {
		u[i] = rng.NormFloat64() / math.Sqrt(n)
	}
}
