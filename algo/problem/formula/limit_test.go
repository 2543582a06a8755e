package formula_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/formula"
)

// known is a formula in two variables with its value and derivatives at a point, worked out by hand.
type known struct {
	text       string
	x, y, f    float64
	fx, fy     float64
	xx, xy, yy float64
}

func (k known) check(t *testing.T) {
	t.Helper()
	f, err := formula.Compile(k.text, 2)
	require.NoError(t, err, k.text)
	p := problem.NewPoint(f, []float64{k.x, k.y})
	want := []float64{k.f, k.fx, k.fy, k.xx, k.xy, k.xy, k.yy}
	got := append([]float64{p.Value(), p.Grad[0], p.Grad[1]}, p.Hessian()...)
	for i := range want {
		tolerance := 1e-10 * math.Abs(want[i])
		if want[i] == 0 {
			tolerance = 1e-14
		}
		assert.InDelta(t, want[i], got[i], tolerance, "%s: want %g, got %g", k.text, want, got)
	}
	for _, d := range [][2]float64{{1, 0}, {-1, 0}, {0, -1}, {-0.6, 0.8}} {
		slope := k.fx*d[0] + k.fy*d[1]
		curvature := (k.xx*d[0]*d[0] + 2*k.xy*d[0]*d[1] + k.yy*d[1]*d[1]) / 2
		for _, length := range []float64{1e-250, 0} {
			a, b := p.Difference(d[:], length)
			assert.InDelta(t, slope, a, 1e-10*math.Abs(slope)+1e-14, "%s along %g, t = %g", k.text, d, length)
			assert.InDelta(t, curvature, b, 1e-10*math.Abs(curvature)+1e-14, "%s along %g, t = %g", k.text, d, length)
		}
	}
	h := make([]float64, 4)
	allocations := testing.AllocsPerRun(2, func() {
		f.Value(p.X)
		f.Gradient(h[:2], p.X)
		f.Hessian(h, p.X)
		f.Difference(p.X, p.Grad, p.X, 0)
	})
	assert.Zero(t, allocations, k.text)
}

func TestSmoothFunctionsAtTies(t *testing.T) {
	for _, k := range []known{
		{text: "max(0,x)+log(1+exp(-abs(x)))+0.5*x+x^2", f: math.Ln2, fx: 1, xx: 2.25},
		{text: "(x+sqrt(x^2))/2+log(1+exp(-sqrt(x^2)))", f: math.Ln2, fx: 0.5, xx: 0.25},
		{text: "abs(x)+log(1+exp(-2*abs(x)))", f: math.Ln2, xx: 1},
		{text: "max(x,y)+log(exp(x-max(x,y))+exp(y-max(y,x)))", f: math.Ln2, fx: 0.5, fy: 0.5, xx: 0.25, xy: -0.25, yy: 0.25},
		{text: "max(x,0)^2+min(x,0)^2", xx: 2},
		{text: "max(0,x^2)", xx: 2},
		{text: "abs(-x^2-y^2)", xx: 2, yy: 2},
		{text: "max(x,x+y^2)", fx: 1, yy: 2},
		{text: "max(sin(x),x)+min(x,sin(x))", fx: 2},
		{text: "max(x*y,0)+min(0,y*x)", xy: 1},
		{text: "max(max(x,y),0)+min(min(x,y),0)+max(min(x,y),min(max(x,y),0))", fx: 1, fy: 1},
		{text: "abs(x)*abs(y)*abs(x*y)+abs(abs(x))^2", xx: 2},
		{text: "min(abs(x),1)^2/2+max(abs(x)-1,0)", xx: 1},
		{text: "min(hypot(x,y),1)^2/2+max(hypot(x,y)-1,0)", xx: 1, yy: 1},
	} {
		k.check(t)
	}
}

func TestSlopesThatDifferByRoundingTie(t *testing.T) {
	f := compile(t, "max(0.1*x*3,0.3*x+y^2)+max(0.3*x,0.1*x*3+y^2)")
	assert.Equal(t, []float64{0, 0, 0, 4}, problem.NewPoint(f, []float64{0, 0}).Hessian())
}

func TestHubersLossHasItsSlopeAtTheJoint(t *testing.T) {
	f := compile(t, "min(abs(x),1.5)^2/2+1.5*max(abs(x)-1.5,0)")
	for _, x := range []float64{1.5, -1.5} {
		assert.Equal(t, []float64{x}, problem.NewPoint(f, []float64{x}).Grad)
	}
}

func TestPartsWithoutADerivative(t *testing.T) {
	for _, k := range []known{
		{text: "max(1,sqrt(x^2+y^2))+(x-2)^2", f: 5, fx: -4, xx: 2},
		{text: "max(-5,log(x^2))+y", f: -5, fy: 1},
		{text: "min(3,1/x^2)+y", f: 3, fy: 1},
		{text: "max(0,x)^1.5+sqrt(y*max(0,x))+x", x: -1, y: 2, f: -1, fx: 1},
		{text: "(x^2+y^2)^1.5+y", fy: 1},
		{text: "abs(x)^2.5+x*y", xy: 1},
		{text: "sqrt(x^4)", xx: 2},
		{text: "cos(hypot(x,y))", f: 1, xx: -1, yy: -1},
		{text: "exp(hypot(x,y))-hypot(x,y)", f: 1, xx: 1, yy: 1},
		{text: "acos(cos(x))^2", xx: 2},
		{text: "exp(-1/x^2)+y", fy: 1},
		{text: "abs(x)^y", y: 3},
	} {
		k.check(t)
	}
	edge := problem.NewPoint(compile(t, "(-x)^2.5+y^2.5+abs(z)^2"), make([]float64, 3))
	assert.Equal(t, []float64{0, 0, 0, 0, 0, 0, 0, 0, 2}, edge.Hessian(), "the domain may lie on either side")
	assert.Equal(t, []float64{math.Inf(1)}, problem.NewPoint(compile(t, "sqrt(x)"), []float64{0}).Grad)
}

func TestPartsBeyondTheRangeOfFloat64(t *testing.T) {
	for _, k := range []known{
		{text: "1/(1+exp(-100*x))+(x+9)^2", x: -8, f: 1, fx: 2, xx: 2},
		{text: "1/(1+exp(-x))", x: -500, f: math.Exp(-500), fx: math.Exp(-500), xx: math.Exp(-500)},
		{text: "exp(x)/(1+exp(x))", x: 1000, f: 1},
		{text: "sinh(x)/cosh(x)+tanh(y)", x: -800, y: 400},
		{text: "log(1+exp(x))", x: 1e6, f: 1e6, fx: 1},
		{text: "log(cosh(x))", x: -2000, f: 2000 - math.Ln2, fx: -1},
		{text: "log(exp(x)+exp(y))", x: 800, y: 800, f: 800 + math.Ln2, fx: 0.5, fy: 0.5, xx: 0.25, xy: -0.25, yy: 0.25},
		{text: "log(exp(x)+exp(y))", x: -740, y: -740, f: math.Ln2 - 740, fx: 0.5, fy: 0.5, xx: 0.25, xy: -0.25, yy: 0.25},
		{text: "exp(-exp(x))+y", x: 800, fy: 1},
		{text: "atan(exp(x))", x: 400, f: math.Pi / 2, fx: math.Exp(-400), xx: -math.Exp(-400)},
		{text: "hypot(x,y)", x: 3e200, y: 4e200, f: 5e200, fx: 0.6, fy: 0.8, xx: 0.128e-200, xy: -0.096e-200, yy: 0.072e-200},
		{text: "hypot(x,y)", x: 3e-160, y: 4e-160, f: 5e-160, fx: 0.6, fy: 0.8, xx: 0.128e160, xy: -0.096e160, yy: 0.072e160},
		{text: "x^4/(1+x^2)", x: 1e100, f: 1e200, fx: 2e100, xx: 2},
		{text: "1e200*(1e200*(y/1e300))", y: 1, f: 1e100, fy: 1e100},
	} {
		k.check(t)
	}
	norm := problem.NewPoint(compile(t, "(x^100+y^100)^0.01"), []float64{1e-5, 0})
	assert.InDeltaSlice(t, []float64{1, 1, 0}, []float64{1e5 * norm.Value(), norm.Grad[0], norm.Grad[1]}, 1e-13)
	assert.Equal(t, math.Inf(1), compile(t, "exp(x^2)").Value([]float64{30}), "f itself overflows")
}

func TestStepsThroughOverflowAndSingularParts(t *testing.T) {
	for _, c := range []struct {
		text       string
		x, h, want float64
	}{
		{"log(1+exp(x))", 0, 100, 100 - math.Ln2},
		{"log(1+exp(x))", 0, 2000, 2000 - math.Ln2},
		{"log(1+exp(x))", 2000, -2000, math.Ln2 - 2000},
		{"log(1+exp(x))", 2000, 0.01, 0.01},
		{"1/(1+exp(-100*x))", 0, -9, -0.5},
		{"1/(1+exp(-100*x))", -9, 18, 1},
		{"exp(x)/(1+exp(x))", 900, -900, -0.5},
		{"exp(-exp(x))", 800, -800, 1 / math.E},
		{"max(1,sqrt(x^2))", 0, 3, 2},
		{"max(-5,log(x))", 0, 1, 5},
		{"max(0,1-exp(x))", 100, -101, 1 - 1/math.E},
		{"min(1,exp(x))", 800, -801, 1/math.E - 1},
		{"sqrt(x^2)", 0, -1e-200, 1e-200},
		{"log1p(x)", 1e200, 1e199, math.Log(1.1)},
		{"(1e-200*x)^2", 1e200, 1e200, 3},
		{"acos(x)", 1, -2e-40, 2e-20},
	} {
		a, b := difference(compile(t, c.text), c.x, c.h)
		length := math.Abs(c.h)
		assert.InEpsilon(t, c.want, length*(a+length*b), 1e-12, "%+v", c)
	}
}

// The Hessian of this sum needs more than a million operations.
func TestALargeHessianIsComputedByRows(t *testing.T) {
	const n, terms = 150, 60
	coefficient := func(term, i int) float64 { return float64((term*n+i)*7919%10007) / 1e4 }
	var parts []string
	for term := range terms {
		var products []string
		for i := range n {
			products = append(products, fmt.Sprintf("%g*x%d", coefficient(term, i), i+1))
		}
		parts = append(parts, "cosh("+strings.Join(products, "+")+")")
	}
	h := problem.NewPoint(compile(t, strings.Join(parts, "+")+"+max(0,x1^2)"), make([]float64, n)).Hessian()
	for _, entry := range [][2]int{{0, 0}, {3, 140}, {140, 3}, {149, 148}} {
		want := 0.0
		if entry == [2]int{0, 0} {
			want = 2 // from the tie
		}
		for term := range terms {
			want += coefficient(term, entry[0]) * coefficient(term, entry[1])
		}
		assert.InEpsilon(t, want, h[entry[0]*n+entry[1]], 1e-12)
	}
}
