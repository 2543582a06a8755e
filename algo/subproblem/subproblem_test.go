package subproblem_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// reference is a subproblem whose least value was computed from the dual at 60 digits.
type reference struct {
	Name       string
	G          []float64
	H          [][]float64
	Delta, Min float64
}

func solve(s subproblem.Solver, m subproblem.Model, radius wide.Float) subproblem.Step {
	var p subproblem.Instance
	p.Set(m, radius)
	return s.Solve(&p)
}

func rotation(n int, rng *rand.Rand) *mat.Dense {
	a := mat.NewDense(n, n, nil)
	a.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, a)
	var qr mat.QR
	qr.Factorize(a)
	qr.QTo(a)
	return a
}

func rotate(m subproblem.Model, q *mat.Dense) subproblem.Model {
	n := len(m.G)
	var g mat.VecDense
	g.MulVec(q, mat.NewVecDense(n, m.G))
	var h, sym mat.Dense
	h.Product(q, mat.NewDense(n, n, m.H), q.T())
	sym.Add(&h, h.T())
	sym.Scale(0.5, &sym)
	return subproblem.Model{G: g.RawVector().Data, H: sym.RawMatrix().Data}
}

func TestExactReachesReferenceMinima(t *testing.T) {
	data, err := os.ReadFile("testdata/minima.json")
	require.NoError(t, err)
	var cases []reference
	require.NoError(t, json.Unmarshal(data, &cases))
	require.Len(t, cases, 14)
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			m, radius := subproblem.Model{G: c.G, H: slices.Concat(c.H...)}, wide.Of(c.Delta)
			check := func(s subproblem.Step) {
				require.InDelta(t, c.Min, -m.Decrease(s).Float64(), 1e-9*math.Abs(c.Min))
				require.LessOrEqual(t, s.Length.Float64()*floats.Norm(s.Direction, 2), c.Delta*(1+1e-14))
			}
			check(solve(subproblem.Exact{}, m, radius))
			for range 500 {
				// The step is turned back and judged on the original model: rounding the
				// rotated matrix alone moves the minimum of "condition 1e12" by over 1e-9.
				q := rotation(len(c.G), rng)
				s := solve(subproblem.Exact{}, rotate(m, q), radius)
				var back mat.VecDense
				back.MulVec(q.T(), mat.NewVecDense(len(c.G), s.Direction))
				check(subproblem.Step{Direction: back.RawVector().Data, Length: s.Length})
			}
		})
	}
}

// drawModel draws a rotated model with known eigenvalues. Zeros and repeats are
// frequent, so singular and hard cases are too.
func drawModel(t *rapid.T) (m subproblem.Model, lambda []float64) {
	n := rapid.IntRange(1, 6).Draw(t, "n")
	entry := rapid.Map(rapid.IntRange(-40, 40), func(i int) float64 { return float64(i) / 8 })
	lambda = rapid.SliceOfN(entry, n, n).Draw(t, "λ")
	m = subproblem.Model{G: rapid.SliceOfN(entry, n, n).Draw(t, "g"), H: make([]float64, n*n)}
	for i, v := range lambda {
		m.H[i*n+i] = v
	}
	if rapid.Bool().Draw(t, "rotate") {
		m = rotate(m, rotation(n, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "rotation"), 0))))
	}
	return m, lambda
}

// The optimality conditions: (H + μI)s = −g with H + μI ⪰ 0, μ ≥ 0 and μ(δ − ‖s‖) = 0.
func TestExactSatisfiesOptimalityConditions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, lambda := drawModel(t)
		n, delta := len(m.G), rapid.Float64Range(0.01, 20).Draw(t, "δ")
		step := solve(subproblem.Exact{}, m, wide.Of(delta))
		s := mat.NewVecDense(n, floats.ScaleTo(make([]float64, n), step.Length.Float64(), step.Direction))
		var residual mat.VecDense
		residual.MulVec(mat.NewDense(n, n, m.H), s)
		residual.AddVec(&residual, mat.NewVecDense(n, m.G))
		mu := 0.0
		if step.Length.Float64() > delta*(1-1e-9) {
			mu = -mat.Dot(&residual, s) / (delta * delta)
		}
		residual.AddScaledVec(&residual, mu, s)
		// A value that is right to rounding pins the step to the square root of that.
		require.Less(t, residual.Norm(2), 1e-5)
		require.GreaterOrEqual(t, mu, max(0, -slices.Min(lambda))-1e-5)
	})
}

func TestSolversGiveCauchyDecreaseAtAnyScale(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, lambda := drawModel(t)
		floats.Scale(math.Pow(10, rapid.SampledFrom([]float64{0, -200, 100}).Draw(t, "log g")), m.G)
		radius := wide.Of(0.7).Pow(rapid.SampledFrom([]int64{-10, 0, 5, 100, 1300, 50_000}).Draw(t, "depth"))
		g, norm := wide.Of(floats.Norm(m.G, 2)), floats.Norm(lambda, math.Inf(1))
		reach := radius
		if norm > 0 {
			reach = wide.Min(radius, g.Scale(1/norm))
		}
		first := g.Mul(reach).Scale(0.5)
		second := wide.Max(first, radius.Mul(radius).Scale(-slices.Min(lambda)/2))
		for solver, least := range map[subproblem.Solver]wide.Float{
			subproblem.Cauchy{}: first, subproblem.CG{}: first, subproblem.Exact{}: second,
			subproblem.Eigenstep{}: second, subproblem.Eigenstep{Or: subproblem.CG{}}: second,
		} {
			s := solve(solver, m, radius)
			require.False(t, radius.Less(s.Length), "%T leaves the region", solver)
			require.True(t, m.Decrease(s).IsFinite(), "%T", solver)
			require.False(t, m.Decrease(s).Less(least.Scale(1-1e-9)), "%T gives %v < %v", solver, m.Decrease(s), least)
			if s.Length.Positive() {
				require.InDelta(t, 1, floats.Norm(s.Direction, 2), 1e-14)
			}
		}
	})
}

func TestCGFindsTheNewtonStep(t *testing.T) {
	m := subproblem.Model{G: []float64{1, 2, 3}, H: []float64{1, 0, 0, 0, 10, 0, 0, 0, 100}}
	s := solve(subproblem.CG{}, m, wide.Of(5))
	floats.Scale(s.Length.Float64(), s.Direction)
	assert.InDeltaSlice(t, []float64{-1, -0.2, -0.03}, s.Direction, 1e-9)
}

func ExampleExact() {
	// The hard case: g has no component along the direction of negative curvature.
	m := subproblem.Model{G: []float64{0, 3}, H: []float64{-4, 0, 0, 2}}
	var p subproblem.Instance
	p.Set(m, wide.Of(2))
	fmt.Printf("Cauchy %.2f\n", m.Decrease(subproblem.Cauchy{}.Solve(&p)).Float64())
	fmt.Printf("exact  %.2f\n", m.Decrease(subproblem.Exact{}.Solve(&p)).Float64())
	// Output:
	// Cauchy 2.25
	// exact  8.75
}
