package formula_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/formula"
)

func compile(t testing.TB, text string) *formula.Formula {
	t.Helper()
	f, err := formula.Compile(text, 0)
	require.NoError(t, err, text)
	return f
}

// difference takes the step h from x, in one variable.
func difference(f *formula.Formula, x, h float64) (a, b float64) {
	return problem.NewPoint(f, []float64{x}).Difference([]float64{math.Copysign(1, h)}, math.Abs(h))
}

// The reference integrates the compiled Hessian, which shares no code with Difference.
func TestRemaindersAreRightToRounding(t *testing.T) {
	for text, x := range map[string]float64{
		"sin(x)": 1.5, "cos(x)": 0.1, "tan(x)": 0.7, "asin(x)": 0.5, "acos(x)": -0.5, "atan(x)": 2, "atan(1e8*x)": 1, "sinh(x)": 2,
		"cosh(x)": 0, "tanh(x)": 1, "tanh(20*x)": 1, "exp(x)": 1, "expm1(x)": -40, "log(x)": 1, "log(1e200*x)": 1, "log1p(x)": 0,
		"sqrt(x)": 1, "x^-3": -1, "x^21": -1, "x^x": 1, "1-cos(x)": 1e-9, "1e20+x^2": 1, "exp(sin(x))/x": 0.6,
	} {
		f := compile(t, text)
		for size := 0.45; size > 1e-20; size /= 1.7 {
			for _, h := range []float64{size, -size} {
				want := quad.Fixed(func(θ float64) float64 {
					return (1 - θ) * problem.NewPoint(f, []float64{x + θ*h}).Hessian()[0]
				}, 0, 1, 60, nil, 0)
				if a, b := difference(f, x, h); b != 0 || size < 0.1 {
					require.InEpsilon(t, want, b, 1e-13, "%s, h = %g: a = %g", text, h, a)
				}
			}
		}
	}
}

func TestRationalChangesAgreeWithExactArithmetic(t *testing.T) {
	f := compile(t, "(x-1)^4/(1+x^6)")
	exact := func(x *big.Rat) *big.Rat {
		one := big.NewRat(1, 1)
		top, square, bottom := new(big.Rat).Sub(x, one), new(big.Rat).Mul(x, x), new(big.Rat)
		top.Mul(top, top).Mul(top, top)
		bottom.Mul(square, square).Mul(bottom, square).Add(bottom, one)
		return top.Quo(top, bottom)
	}
	for _, x := range []float64{1, 1 + 0x1p-52, 0.3, -7} {
		for h := 1e-60; h < 1e30; h *= -7 {
			from := new(big.Rat).SetFloat64(x)
			to := exact(new(big.Rat).Add(from, new(big.Rat).SetFloat64(h)))
			want, _ := to.Sub(to, exact(from)).Float64()
			a, b := difference(f, x, h)
			assert.InEpsilon(t, want, math.Abs(h)*(a+math.Abs(h)*b), 1e-12, "x = %g, h = %g", x, h)
		}
	}
}

func TestLongStepsAndKinks(t *testing.T) {
	for _, c := range []struct {
		text       string
		x, h, want float64
	}{
		{"log(x)", 1e-20, 1, 20 * math.Ln10},
		{"log(x)", 1e-200, 1e-201, math.Log(1.1)},
		{"exp(-x)*exp(2*x)", 0, 40, math.Expm1(40)},
		{"1/x", 1e-12, 1, -1e12 + 1},
		{"sin(x)", 0, 1e15, math.Sin(1e15)},
		{"log(exp(-x))", 0, 50, -50},
		{"x*exp(-x)", 1, 1e9, -1 / math.E},
		{"sqrt(x)", 0, 4, 2},
		{"abs(x)", 0, -1e-200, 1e-200},
		{"abs(x)", 1e-200, -3e-200, 1e-200},
		{"abs(x)", 1, -4, 2},
		{"abs(x-1)", 1, -1e-30, 1e-30},
		{"min(x, 1)", 0.5, 2, 0.5},
		{"max(0, x)^1.5", -1, 5, 8},
		{"max(x, 2*x)", 0, 1, 2},
	} {
		a, b := difference(compile(t, c.text), c.x, c.h)
		length := math.Abs(c.h)
		assert.InEpsilon(t, c.want, length*(a+length*b), 1e-13, "%+v", c)
	}
	a, b := difference(compile(t, "abs(x)+max(0, x^2)"), 0, math.Copysign(0, -1))
	assert.Equal(t, [2]float64{1, 1}, [2]float64{a, b}, "the limit is one-sided")
}

func TestAStepOutOfTheDomainIsUndefined(t *testing.T) {
	for text, step := range map[string][2]float64{
		"x-log(x)": {2, -3}, "sqrt(x)": {1, -2}, "x^2.5": {0, math.Copysign(0, -1)}, "asin(x)": {1, 1e-30},
		"max(5, sqrt(x))": {1, -2}, "exp(log(x))": {1, -2}, "x^x": {1, -3}, "(x-1)^1.5": {1, -1e-30},
	} {
		a, b := difference(compile(t, text), step[0], step[1])
		assert.True(t, math.IsNaN(a+b), "%s: %g, %g", text, a, b)
	}
}
