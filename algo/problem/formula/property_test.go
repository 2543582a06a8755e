package formula_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/formula"
)

// twins are two spellings of one smooth function. The plain one has no tie, no singular part and no
// overflow, and the disguised one is full of them.
type twins struct{ plain, disguised string }

// identities are twins in the operands U and V. Nearly all are 0 where their operands are, so that the
// ties reach every level of a formula.
var identities = []twins{
	{"U+V", "U+V"},
	{"U-V", "U-V"},
	{"U*V", "U*V"},
	{"U/(1+V^2)", "U/(1+V^2)"},
	{"sin(U)", "sin(U)"},
	{"U*cos(V)", "U*cos(abs(V))"},
	{"expm1(atan(U))", "expm1(atan(U))"},
	{"U+V", "max(U,V)+min(V,U)"},
	{"U", "max(0,U)-max(-U,0)"},
	{"U", "min(U,max(U,V))"},
	{"U^2", "max(U,0)^2+min(U,0)^2"},
	{"U*V", "max(U,V)*min(U,V)"},
	{"(U*V)^2", "abs(U)*abs(V)*abs(U*V)"},
	{"U+V^2", "max(U,U+V^2)"},
	{"U-V^2", "min(U-V^2,U)"},
	{"U^2+V^2", "abs(-U^2-V^2)"},
	{"(U-V)^2", "abs(U-V)*(max(U,V)-min(U,V))"},
	{"log((1+exp(U))/2)", "max(U,0)+log((1+exp(-abs(U)))/2)"},
	{"log((exp(U)+exp(V))/2)", "max(U,V)+log((exp(U-max(U,V))+exp(V-max(U,V)))/2)"},
	{"U^2+V^2", "hypot(U,V)^2"},
	{"U^2", "abs(U)^1.5*sqrt(abs(U))"},
	{"U", "max(U,U-1-sqrt(abs(V)))"},
	{"tanh(U)", "(exp(800+U)-exp(800-U))/(exp(800+U)+exp(800-U))"},
	{"log((exp(U)+exp(V))/2)", "log((exp(U-900)+exp(V-900))/exp(U-900)/2)+U"},
}

// drawTwins returns a formula whose leaves vanish at the centre.
func drawTwins(t *rapid.T, centre []float64, depth int) twins {
	if depth == 0 {
		i := rapid.IntRange(0, len(centre)-1).Draw(t, "variable")
		factor := rapid.SampledFrom([]float64{1, -1, 0.5, -0.3}).Draw(t, "factor")
		leaf := fmt.Sprintf("%g*(x%d-%g)", factor, i+1, centre[i])
		return twins{plain: leaf, disguised: leaf}
	}
	identity := rapid.SampledFrom(identities).Draw(t, "identity")
	u := drawTwins(t, centre, depth-1)
	v := drawTwins(t, centre, rapid.IntRange(0, depth-1).Draw(t, "depth"))
	fill := func(pattern, u, v string) string {
		return strings.NewReplacer("U", "("+u+")", "V", "("+v+")").Replace(pattern)
	}
	return twins{plain: fill(identity.plain, u.plain, v.plain), disguised: fill(identity.disguised, u.disguised, v.disguised)}
}

func TestDerivativesAgreeWithDifferencesAlsoAtTies(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const n = 3
		centre := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 1, -0.7}), n, n).Draw(t, "centre")
		texts := drawTwins(t, centre, rapid.IntRange(1, 3).Draw(t, "depth"))
		plain, err := formula.Compile(texts.plain, n)
		require.NoError(t, err)
		disguised, err := formula.Compile(texts.disguised, n)
		require.NoError(t, err)

		// Each coordinate is on its tie or off it.
		x := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0, 0, 0.25, -0.375}), n, n).Draw(t, "offset")
		floats.Add(x, centre)
		want, got := problem.NewPoint(plain, x), problem.NewPoint(disguised, x)
		size := 1 + floats.Norm(want.Grad, 2) + floats.Norm(want.Hessian(), 2)
		require.InDelta(t, want.Value(), got.Value(), 1e-10*size, texts.disguised)
		require.InDeltaSlice(t, want.Grad, got.Grad, 1e-10*size, texts.disguised)
		require.InDeltaSlice(t, want.Hessian(), got.Hessian(), 1e-9*size, texts.disguised)

		// Differences of values share no code with the derivatives.
		central := &fd.Settings{Formula: fd.Central, Step: 1e-4}
		require.InDeltaSlice(t, fd.Gradient(nil, disguised.Value, x, central), got.Grad, 1e-5*size, texts.disguised)
		hessian := mat.NewSymDense(n, nil)
		fd.Hessian(hessian, plain.Value, x, central)
		require.InDeltaSlice(t, mat.DenseCopyOf(hessian).RawMatrix().Data, got.Hessian(), 1e-4*size, texts.disguised)

		d := rapid.SampledFrom([][]float64{{1, 0, 0}, {0, -1, 0}, {-0.6, 0.8, 0}, {2. / 3, -1. / 3, -2. / 3}}).Draw(t, "direction")
		for _, length := range []float64{0.7, 6} {
			a, b := got.Difference(d, length)
			end := plain.Value(floats.AddScaledTo(make([]float64, n), x, length, d))
			require.InDelta(t, end-want.Value(), length*(a+length*b), 1e-8*(size+math.Abs(end)), "%s, t = %g", texts.disguised, length)
		}
		for _, length := range []float64{1e-3, 1e-9, 1e-30, 1e-200, 0} {
			wantA, wantB := want.Difference(d, length)
			a, b := got.Difference(d, length)
			require.InDelta(t, wantA+length*wantB, a+length*b, 1e-9*size, "%s, t = %g", texts.disguised, length)
			if wantA == 0 && a == 0 && length < 1e-20 { // the curvature then decides
				require.InDelta(t, wantB, b, 1e-9*size, "%s, t = %g", texts.disguised, length)
			}
		}
	})
}
