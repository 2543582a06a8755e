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
	// Coordinate is not random. Its points are x + δeᵢ, then x − δeᵢ, then x + δ(eᵢ + eⱼ)/√2, which determine a
	// quadratic. If more are wanted, they are the same at the distances δ/2, δ/3 and so on.
	Coordinate Design = "coordinate"
)

// draw fills u with point number index of the design for δ = 1.
func (d Design) draw(u []float64, index int, rng *rand.Rand) {
	if d == Coordinate {
		coordinatePoint(u, index)
		return
	}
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

func coordinatePoint(u []float64, index int) {
	clear(u)
	n := len(u)
	round := n * (n + 3) / 2
	distance := 1 / float64(1+index/round)
	index %= round
	switch {
	case index < n:
		u[index] = distance
	case index < 2*n:
		u[index-n] = -distance
	default:
		i, j := 1, index-2*n
		for j >= i {
			j -= i
			i++
		}
		u[i], u[j] = distance/math.Sqrt2, distance/math.Sqrt2
	}
}
