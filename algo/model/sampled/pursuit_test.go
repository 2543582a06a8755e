package sampled

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

// randomSystem returns the conditions on H from random values at random points.
func randomSystem(n, points int, rng *rand.Rand) (a *mat.Dense, b []float64) {
	linear, values := mat.NewDense(points, n, nil), make([]float64, points)
	for i := range values {
		Gaussian.draw(linear.RawRowView(i), 0, rng)
		values[i] = rng.NormFloat64()
	}
	return curvatureSystem(linear, values, 2)
}

// simplex returns the least ‖c‖₁ with Ac = b.
func simplex(a *mat.Dense, b []float64) (float64, error) {
	var negative, both mat.Dense
	negative.Scale(-1, a)
	both.Augment(a, &negative)
	cost := make([]float64, both.RawMatrix().Cols)
	floats.AddConst(1, cost)
	least, _, err := lp.Simplex(cost, &both, b, 1e-10, nil)
	return least, err
}

func TestBasisPursuitAgreesWithTheSimplexMethod(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for points := 6; points < 20; points++ {
		a, b := randomSystem(5, points, rng)
		least, err := simplex(a, b)
		require.NoError(t, err)
		c := basisPursuit(a, b, leastSquares(a, b))
		assert.InEpsilon(t, least, floats.Norm(c, 1), 1e-6)
		var got mat.VecDense
		got.MulVec(a, mat.NewVecDense(len(c), c))
		assert.InDeltaSlice(t, b, got.RawVector().Data, 1e-6)
	}
}

func BenchmarkBasisPursuit(b *testing.B) {
	for _, n := range []int{10, 20} {
		a, rhs := randomSystem(n, 9*n/2+n*n/12, rand.New(rand.NewPCG(1, 2)))
		b.Run(fmt.Sprintf("n=%d/interior", n), func(b *testing.B) {
			for b.Loop() {
				basisPursuit(a, rhs, leastSquares(a, rhs))
			}
		})
		b.Run(fmt.Sprintf("n=%d/simplex", n), func(b *testing.B) {
			for b.Loop() {
				_, err := simplex(a, rhs)
				require.NoError(b, err)
			}
		})
	}
}
