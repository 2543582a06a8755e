package sampled

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

func TestLeastSquaresDropsOnlyWhatIsSingular(t *testing.T) {
	for name, c := range map[string]struct {
		a       *mat.Dense
		b, want []float64
	}{
		"tall":     {a: mat.NewDense(2, 1, []float64{1, 1}), b: []float64{1, 3}, want: []float64{2}},
		"wide":     {a: mat.NewDense(1, 2, []float64{1, 2}), b: []float64{5}, want: []float64{1, 2}},
		"rank one": {a: mat.NewDense(2, 2, []float64{1, 2, 1, 2}), b: []float64{4, 6}, want: []float64{1, 2}},
		"zero":     {a: mat.NewDense(1, 1, nil), b: []float64{1}, want: []float64{0}},
		"nearly singular": {
			a: mat.NewDense(2, 2, []float64{1, 0, 0, 1.05e-11}), b: []float64{1, 1.05e-11}, want: []float64{1, 1},
		},
		"singular": {a: mat.NewDense(2, 2, []float64{1, 0, 0, 0.95e-11}), b: []float64{1, 0.95e-11},
			want: []float64{1, 0}},
		"singular above the diagonal": {
			a: mat.NewDense(2, 2, []float64{1, 1e8, 0, 1}), b: []float64{0, 1}, want: []float64{0, 0},
		},
	} {
		assert.InDeltaSlice(t, c.want, leastSquares(c.a, c.b), 1e-12, name)
	}
}

// The reference is a linear program in g and all n² entries of H, with no weights and no elimination.
func TestTheSparseFitHasTheLeastSumOfEntries(t *testing.T) {
	const n, points = 3, 7
	rng := rand.New(rand.NewPCG(1, 2))
	for range 10 {
		var offsets, values, rows []float64
		for range points {
			u := []float64{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}
			offsets = append(offsets, u...)
			values = append(values, rng.NormFloat64())
			row := slices.Clone(u)
			for k := range n * n {
				row = append(row, u[k/n]*u[k%n]/2)
			}
			rows = append(rows, row...)
			floats.Scale(-1, row)
			rows = append(rows, row...)
		}
		cost := slices.Repeat(append(make([]float64, n), slices.Repeat([]float64{1}, n*n)...), 2)
		least, _, err := lp.Simplex(cost, mat.NewDense(points, len(cost), rows), values, 1e-10, nil)
		require.NoError(t, err)
		_, h := solve(Sparse, n, offsets, values)
		assert.InEpsilon(t, least, floats.Norm(h, 1), 1e-7)
	}
}

// The points (1, 0), (0, 1) and (3, y) leave one condition, 3H₁₁ + 3yH₁₂ + (y² − y)H₂₂/2 = 3. It is met most cheaply
// by H₁₁ = 1 or by H₁₂ = H₂₁ = 1/y, and those cost the same at y = 2.
func TestAnEntryOffTheDiagonalCountsTwiceInTheSparseFit(t *testing.T) {
	for y, want := range map[float64][]float64{1.98: {1, 0, 0, 0}, 2.02: {0, 1 / 2.02, 1 / 2.02, 0}} {
		_, h := solve(Sparse, 2, []float64{1, 0, 0, 1, 3, y}, []float64{0, 0, 3})
		assert.InDeltaSlice(t, want, h, 1e-6, y)
	}
}

func TestAStepOfThePursuitSolvesNewtonsEquations(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	a, b := randomSystem(3, 7, rng)
	p := newPursuit(a, b, leastSquares(a, b))
	n := len(p.x) / 2
	residual := func(x []float64) float64 {
		var got mat.VecDense
		got.MulVec(a, mat.NewVecDense(n, floats.SubTo(make([]float64, n), x[:n], x[n:])))
		return floats.Distance(b, got.RawVector().Data, 2)
	}
	assert.Less(t, residual(p.x), 1e-12, "the start is feasible")
	assert.Positive(t, floats.Min(p.x))
	assert.Equal(t, slices.Repeat([]float64{1}, 2*n), p.s, "the slacks are those of y = 0")

	target := make([]float64, 2*n)
	for j := range target {
		target[j] = rng.Float64()
		p.s[j] = 0.5 + rng.Float64()
	}
	require.True(t, p.factorize())
	require.True(t, p.direction(target))
	for j, want := range target {
		assert.InDelta(t, want, p.x[j]*p.s[j]+p.s[j]*p.dx[j]+p.x[j]*p.ds[j], 1e-11)
	}
	assert.Less(t, residual(floats.AddTo(make([]float64, 2*n), p.x, p.dx)), 1e-11)
	assert.Equal(t, 20.0, reach([]float64{1, 1, 1, 8}, []float64{2, 0, -0.05, -0.1}))
}
