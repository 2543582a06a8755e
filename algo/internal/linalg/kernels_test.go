package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"
)

func normals(n int, rng *rand.Rand) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

func symmetric(n int, rng *rand.Rand) []float64 {
	h := normals(n*n, rng)
	for i := range n {
		for j := range i {
			h[i*n+j] = h[j*n+i]
		}
	}
	return h
}

func TestKernelsAgreeWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := 1; n <= 5; n++ {
		a, b, h := normals(n, rng), normals(n, rng), symmetric(n, rng)
		got, want := make([]float64, n), make([]float64, n)
		vector, matrix := mat.NewVecDense(n, a), mat.NewDense(n, n, slices.Clone(h))

		assert.InDelta(t, floats.Dot(a, b), Dot(a, b), 1e-14)
		assert.InDelta(t, mat.Inner(vector, matrix, vector), Quadratic(h, a), 1e-13)
		assert.Zero(t, Quadratic(nil, a))
		ScaleTo(got, 3, a)
		assert.Equal(t, floats.ScaleTo(want, 3, a), got)
		DivideTo(got, a, 4)
		assert.Equal(t, floats.ScaleTo(want, 0.25, a), got)
		AddScaledTo(got, a, 3, b)
		assert.InDeltaSlice(t, floats.AddScaledTo(want, a, 3, b), got, 1e-14)
		MulVec(got, h, a)
		mat.NewVecDense(n, want).MulVec(matrix, vector)
		assert.InDeltaSlice(t, want, got, 1e-14)
		AddOuter(h, 3, a)
		matrix.RankOne(matrix, 3, vector, vector)
		assert.InDeltaSlice(t, matrix.RawMatrix().Data, h, 1e-13)
	}
}

func TestNormsAreRightAtEveryScale(t *testing.T) {
	for e := -1070; e < 1020; e += 7 {
		v := []float64{math.Ldexp(3, e), math.Ldexp(-4, e)}
		require.Equal(t, math.Ldexp(5, e), Normalize(v))
		require.Equal(t, []float64{0.6, -0.8}, v)
	}
	zero := []float64{0, 0}
	assert.Zero(t, Normalize(zero))
	assert.Equal(t, []float64{0, 0}, zero)
}

func TestARandomUnitIsANormalizedGaussian(t *testing.T) {
	for _, n := range []int{1, 3} {
		rng, twin := rand.New(rand.NewPCG(1, 2)), rand.New(rand.NewPCG(1, 2))
		got := make([]float64, n)
		for range 100 {
			RandomUnit(got, rng)
			want := normals(n, twin)
			floats.Scale(1/floats.Norm(want, 2), want)
			require.InDeltaSlice(t, want, got, 1e-15)
		}
	}
}

func TestAnArenaHandsOutDisjointSlicesAndThenStopsAllocating(t *testing.T) {
	var arena Arena
	var taken [][]float64
	for n := 1; n < 30; n++ {
		v := arena.Take(n)
		require.Len(t, v, n)
		require.Equal(t, n, cap(v), "an append must not reach the next slice")
		for i := range v {
			v[i] = float64(n)
		}
		taken = append(taken, v)
	}
	for _, v := range taken {
		assert.Equal(t, slices.Repeat([]float64{float64(len(v))}, len(v)), v)
	}

	var fresh Arena
	first := &fresh.Take(100)[0]
	fresh.Reset()
	assert.Same(t, first, &fresh.Take(100)[0])
}

// The closed forms are tried alone, since Extremes would hide a wrong refusal behind LAPACK.
func TestEachWayToTheEigenvaluesAgreesWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var reused Eigen
	for trial := range 400 {
		n := 1 + trial%4
		h := symmetric(n, rng)
		scale := []float64{1, 1e-40, 1e40}[trial%3]
		floats.Scale(scale, h)
		var reference mat.EigenSym
		require.True(t, reference.Factorize(mat.NewSymDense(n, h), false))
		want := reference.Values(nil)
		slack := 1e-13 * scale

		reused.Factorize(h, n)
		require.InDeltaSlice(t, want, reused.Values, slack)
		least, norm := reused.Extremes(h, n)
		require.InDelta(t, want[0], least, slack)
		require.InDelta(t, floats.Norm(want, math.Inf(1)), norm, slack)

		apart := n == 2 || n == 3 && min(want[1]-want[0], want[2]-want[1]) > 0.1*(want[2]-want[0])
		if least, most := closedForm(h); apart {
			require.InDelta(t, want[0], least, slack)
			require.InDelta(t, want[n-1], most, slack)
		}
	}
}

func TestExtremesKeepTheirDigitsWhereTheClosedFormsLoseThem(t *testing.T) {
	for _, c := range []struct {
		h           []float64
		least, norm float64
	}{
		{h: nil},
		{h: []float64{-1e-18, 0, 0, 1}, least: -1e-18, norm: 1},
		{h: []float64{-1e-7, 0, 0, 1e7}, least: -1e-7, norm: 1e7},
		{h: []float64{1, 0, 0, 0, 1 + 1e-8, 0, 0, 0, 3}, least: 1, norm: 3},
		{h: []float64{0, 1e-170, 1e-170, 0}, least: -1e-170, norm: 1e-170},
		{h: []float64{1e-160, 0, 0, 3e-160}, least: 1e-160, norm: 3e-160},
		{h: []float64{1e170, 0, 0, 3e170}, least: 1e170, norm: 3e170},
		{h: []float64{1e-106, 0, 0, 0, 2e-106, 0, 0, 0, 4e-106}, least: 1e-106, norm: 4e-106},
		{h: []float64{1e103, 0, 0, 0, 2e103, 0, 0, 0, 4e103}, least: 1e103, norm: 4e103},
	} {
		least, norm := new(Eigen).Extremes(c.h, int(math.Sqrt(float64(len(c.h)))))
		assert.InDelta(t, c.least, least, 1e-14*math.Abs(c.least), c.h)
		assert.InDelta(t, c.norm, norm, 1e-14*c.norm, c.h)
	}
}

func TestTheSignOfASmallEigenvalueIsLeftToLAPACK(t *testing.T) {
	for least, decomposed := range map[float64]bool{0.95e-9: true, 1.05e-9: false} {
		var e Eigen
		e.Extremes([]float64{4 * least, 0, 0, 4}, 2)
		assert.Equal(t, decomposed, e.Values != nil, least)
	}
}

func TestEntriesFarBelowTheRoundingOfTheLargestAreDropped(t *testing.T) {
	var e Eigen
	for entry, want := range map[float64]float64{1.05e-20: 1.05e-20, 1e-20: 0} {
		e.Factorize([]float64{3, 1, 1, 1, 5, 1, 1, 1, 7}, 3) // This must leave no trace.
		e.Factorize([]float64{4 * entry, 0, 0, 0, 2, 0, 0, 0, 4}, 3)
		assert.Equal(t, []float64{4 * want, 2, 4}, e.Values)
	}
}

func TestADecompositionIsRememberedOnlyForTheSameEntries(t *testing.T) {
	for _, h := range [][]float64{{1, 2, 2, 3}, {1, 2, 3, 2, 4, 5, 3, 5, 6}} {
		n := int(math.Sqrt(float64(len(h))))
		var e Eigen
		remembers := func() bool {
			e.Values[0] = -77 // Only a new decomposition would put this right.
			e.Factorize(h, n)
			return e.Values[0] == -77
		}
		e.Factorize(h, n)
		for i := range n {
			for j := range i + 1 {
				assert.True(t, remembers(), h)
				h[i*n+j], h[j*n+i] = 0, 0
				assert.False(t, remembers(), h)
			}
		}
	}
}

func TestInTwoVariablesNoEntryIsDropped(t *testing.T) {
	var e Eigen
	e.Factorize([]float64{1e-30, 1e-40, 1e-40, 1}, 2)
	assert.InEpsilonSlice(t, []float64{1e-30, 1}, e.Values, 1e-14)
}

// Any basis would be right, but a run that is replayed must get the same one.
func TestADoubleEigenvalueKeepsTheFirstVectorOfLAPACK(t *testing.T) {
	var e Eigen
	e.Factorize([]float64{3, 0, 0, 3}, 2)
	_, _, c, s := gonum.Implementation{}.Dlaev2(3, 0, 3)
	assert.Equal(t, []float64{c, s}, e.Vector(0))
}

func TestEigenvaluesOfAMatrixThatIsNotFiniteAreNaN(t *testing.T) {
	for n := 1; n <= 3; n++ {
		for _, bad := range []float64{math.NaN(), math.Inf(-1)} {
			for entry := range n * n {
				h := make([]float64, n*n)
				h[entry] = bad
				var e Eigen
				e.Factorize(h, n)
				assert.Equal(t, n, floats.Count(math.IsNaN, e.Values), h)
			}
		}
	}
}

func TestTauTakesEachOfItsThreeForms(t *testing.T) {
	assert.Equal(t, 6.0, Tau(6, 0.25, 0.5))
	assert.Equal(t, 1.5, Tau(6, -1, 4))
	assert.Equal(t, 3.0, Tau(6, -3, 4))
}
