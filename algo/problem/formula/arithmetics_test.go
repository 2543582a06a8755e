package formula

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// A formula runs in float64, on jets, on wide numbers, on wide jets and on series. The last three are called only at
// rare points, where most of their terms vanish. Here each is made to run at ordinary points too.

// ordinaryFormulas have every operation, with operands that have a value, a slope and a curvature near x = 0.3.
var ordinaryFormulas = []string{
	"sin(x)*exp(x)", "sin(x)/exp(x)", "(sin(x)+cos(x))^2", "3*sin(x)-exp(x)", "max(sin(x),cos(x))", "min(x^2,exp(x))",
	"sin(x^2+x)", "cos(x^2+x)", "tan(x^2+x)", "asin(x^2+x)", "acos(x^2+x)", "atan(x^2+9*x)", "sinh(x^2+x)", "cosh(x^2+x)",
	"tanh(x^2+x)", "exp(x^2+x)", "expm1(x^2+x)", "log(x^2+x+1)", "log1p(x^2+x)", "(x^2+x+1)^-2.5", "(x^2+x+1)^(x+2)",
	"(x/2-1)^-17", "cos(0.1*x)",
}

func compiled(t *testing.T, text string) *Formula {
	t.Helper()
	f, err := Compile(text, 0)
	require.NoError(t, err, text)
	return f
}

func slopeAt(f *Formula, x float64) float64 {
	g := make([]float64, 1)
	f.Gradient(g, []float64{x})
	return g[0]
}

func curvatureAt(f *Formula, x float64) float64 {
	h := make([]float64, 1)
	f.Hessian(h, []float64{x})
	return h[0]
}

func TestWideNumbersAndSeriesAgreeWithFloat64AtOrdinaryPoints(t *testing.T) {
	for _, text := range ordinaryFormulas {
		f := compiled(t, text)
		x := []float64{0.3}
		registers := make([]wide.Float, len(f.value.constants))
		registers[0] = wide.Of(x[0])
		f.value.runWide(registers)
		assert.InEpsilon(t, f.Value(x), registers[f.value.outputs[0]].Float64(), 1e-14, text)

		// The value at x + εd is Taylor's series, whose coefficients the compiled derivatives give.
		f.value.limit(make([]float64, 1), x, 1)
		third := fd.Derivative(func(x float64) float64 { return curvatureAt(f, x) }, 0.3, &fd.Settings{Formula: fd.Central})
		want := []float64{f.Value(x), slopeAt(f, 0.3), curvatureAt(f, 0.3) / 2, third / 6}
		for k, term := range f.value.nearby[f.value.outputs[0]] {
			coefficient := term.Div(epsilon.Scale(approach()[0]).Pow(int64(k))).Float64()
			assert.InDelta(t, want[k], coefficient, 1e-7*(1+math.Abs(want[k])), "%s, order %d", text, k)
		}

		limit := make([]float64, 1)
		f.hessian.limit(limit, x, 1)
		assert.InEpsilon(t, curvatureAt(f, 0.3), limit[0], 1e-13, text)
	}
}

func TestBothKindsOfJetGiveTaylorsRemainder(t *testing.T) {
	for _, text := range ordinaryFormulas {
		f := compiled(t, text)
		x, grad := []float64{0.3}, []float64{slopeAt(f, 0.3)}
		for _, h := range []float64{0, 1e-200, -1e-9, 1e-4, -3e-3, 0.02, -0.1, 0.25, -0.7} {
			want := quad.Fixed(func(s float64) float64 { return (1 - s) * curvatureAt(f, 0.3+s*h) }, 0, 1, 80, nil, 0)
			d := []float64{math.Copysign(1, h)}
			for _, difference := range []func(x, grad, d []float64, t float64) (a, b float64){f.Difference, f.wideDifference} {
				a, b := difference(x, grad, d, math.Abs(h))
				assert.Equal(t, grad[0]*d[0], a, "%s, h = %g", text, h)
				assert.InEpsilon(t, want, b, 1e-11, "%s, h = %g", text, h)
			}
		}
	}
}

func TestBothKindsOfJetKeepTheirDigitsOnLongStepsAndOverKinks(t *testing.T) {
	for _, c := range []struct {
		text       string
		x, h, want float64
	}{
		{text: "max(sin(x),cos(x))", x: 0.3, h: 1, want: math.Sin(1.3) - math.Cos(0.3)},
		{text: "max(cos(x),sin(x))^2", x: 1.3, h: -1, want: math.Pow(math.Cos(0.3), 2) - math.Pow(math.Sin(1.3), 2)},
		{text: "exp(max(x,3*x-1))", x: 0.25, h: 0.375, want: math.Exp(0.875) - math.Exp(0.25)},
		{text: "max(x,3*x-1)", x: 0.25, h: 0.24, want: 0.24},
		{text: "max(x,2*x)", h: 1e-200, want: 2e-200},
		{text: "max(x,2*x)", h: -1e-200, want: -1e-200},
		{text: "max(x,x+x^2)-x", h: 1e-100, want: 1e-200},
		{text: "max(x+x^2,x)-x", h: 1e-100, want: 1e-200},
		{text: "1/max(1,1-x)", x: -1e20, h: 2e20, want: 1},
		{text: "1/max(2,exp(x))", x: 60, h: -60, want: 0.5},
		{text: "exp(-x)*exp(2*x)", h: 40, want: math.Expm1(40)},
		{text: "exp(x)*exp(-x)*x", x: 1, h: 50, want: 50},
		{text: "exp(x)/exp(2*x)", x: 1, h: -30, want: math.Exp(29) - math.Exp(-1)},
		{text: "x*exp(-x)", x: 1, h: 1e9, want: -1 / math.E},
		{text: "1/x", x: 1e-12, h: 1, want: 1 - 1e12},
		{text: "1/(x-1)", x: 1 + 0x1p-52, h: 1e-16, want: 1/(0x1p-52+1e-16) - 0x1p52},
		{text: "log(x-1)", x: 1 + 0x1p-52, h: 3e-16, want: math.Log1p(3e-16 * 0x1p52)},
		{text: "log(x)", x: 1e70, h: 1e70, want: math.Ln2},
		{text: "log1p(x)", x: 1e100, h: 1e99, want: math.Log(1.1)},
		{text: "expm1(x)", x: -60, h: 10, want: math.Exp(-50) - math.Exp(-60)},
		{text: "atan(x)", x: 1e12, h: 1e12, want: 0.5e-12},
		{text: "atan(x)", x: -1, h: 2, want: math.Pi / 2},
		{text: "atan(x)", x: 1e80, h: 1e79, want: 1e-80 / 11},
		{text: "tanh(x)", x: -30, h: -5, want: 2 * (math.Exp(-70) - math.Exp(-60))},
		{text: "tanh(x)", x: -1, h: 3, want: math.Tanh(2) + math.Tanh(1)},
		{text: "tanh(x)", h: -3, want: -math.Tanh(3)},
		{text: "max(1+2^-52,x)", x: 1, h: 0x1.4p-52, want: 0x1p-54}, // The two ends round to the same number.
		{text: "exp(log(x))", h: 2, want: 2},
		{text: "1/(1/x)", h: 2, want: 2},
		{text: "sin(x)", h: 1e15, want: math.Sin(1e15)},
		{text: "sin(x^2)", h: 0.5, want: math.Sin(0.25)},
		{text: "exp(x^2-x)+x", h: 1, want: 1}, // The argument ends where it began.
		{text: "(x+0.5)*(x+0.25)*1e-9", h: 1e-5, want: 1e-9 * 1e-5 * (0.75 + 1e-5)},
		{text: "(1e-3*x+1e-3)^2*(1e-3*x+2e-3)", h: 1e-5, want: 1e-9 * 1e-5 * (5 + 4e-5 + 1e-10)},
		{text: "x^40", x: 1, h: 0.2, want: math.Pow(1.2, 40) - 1},
		{text: "asin(x)", x: 1, h: -0.5, want: -math.Pi / 3},
		{text: "asin(x)^2", x: -1, h: 0.5, want: math.Pi * math.Pi * (1./36 - 1./4)},
		{text: "acos(x)", x: -1, h: 0.5, want: -math.Pi / 3},
	} {
		f := compiled(t, c.text)
		x, grad, d := []float64{c.x}, []float64{slopeAt(f, c.x)}, []float64{math.Copysign(1, c.h)}
		length := math.Abs(c.h)
		for i, difference := range []func(x, grad, d []float64, t float64) (a, b float64){f.Difference, f.wideDifference} {
			a, b := difference(x, grad, d, length)
			assert.InEpsilon(t, c.want, length*(a+length*b), 1e-12, "%+v, way %d", c, i)
		}
	}
}

func TestTheHessianByRowsIsTheHessian(t *testing.T) {
	const text = "sin(x*y)*z+exp(x-z)/y+max(x,0)^2+min(x,0)^2"
	whole, byRows := compiled(t, text), compiled(t, text)
	byRows.compileHessian = func() hessianProgram {
		g := newGraph()
		root, _, err := build(g, text, 3)
		require.NoError(t, err)
		return g.compileHessianByRows(g.gradient(root, 3))
	}
	want, got := make([]float64, 9), make([]float64, 9)
	for _, x := range [][]float64{{0.3, 2, -1}, {0, 2, -1}} {
		whole.Hessian(want, x)
		byRows.Hessian(got, x)
		assert.InDeltaSlice(t, want, got, 1e-14)
		assert.Equal(t, []float64{got[1], got[2], got[5]}, []float64{got[3], got[6], got[7]})
	}
}
