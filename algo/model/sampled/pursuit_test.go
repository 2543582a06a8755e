package sampled

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/trustwalk/trustwalk/internal/recorded"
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

func TestBasisPursuitStopsAtASolutionWhereItsEquationsAreSingular(t *testing.T) {
	for name, weight := range map[string]float64{"singular": 0, "singular to working precision": 1e-10} {
		a := mat.NewDense(2, 3, []float64{1, 2, 0, 0, 0, weight})
		start := []float64{1, 2, 0}
		assert.Equal(t, start, basisPursuit(a, []float64{5, 0}, start), name)
		p := newPursuit(a, []float64{5, 0}, start)
		assert.False(t, p.factorize() && p.direction(make([]float64, 6)), name)
	}
}

func TestBasisPursuitIsAsAccurateAtAnyScale(t *testing.T) {
	// With c₁ + 2c₂ fixed, the least ‖c‖₁ puts everything on c₂.
	for _, scale := range []float64{1e-20, 1, 1e20} {
		c := basisPursuit(mat.NewDense(1, 2, []float64{1, 2}), []float64{5 * scale}, []float64{scale, 2 * scale})
		assert.InDeltaSlice(t, []float64{0, 2.5 * scale}, c, 1e-9*scale)
	}
}

// A solution has one entry for each condition. What is left in the other entries shows the way that the method took.
func TestRecordedPursuit(t *testing.T) {
	const n, systems = 4, 40
	rng := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	for points := n + 1; points < n*(n+3)/2; points++ {
		left := 0.0
		for range systems {
			a, b := randomSystem(n, points, rng)
			c := basisPursuit(a, b, leastSquares(a, b))
			slices.SortFunc(c, func(x, y float64) int { return cmp.Compare(math.Abs(y), math.Abs(x)) })
			left += floats.Norm(c[len(b):], 1) / floats.Norm(c, 1) / systems
		}
		fmt.Fprintf(&text, "%d points in %d variables: the spare entries hold %.3g of the norm\n", points, n, left)
	}
	recorded.Check(t, text.String())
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
