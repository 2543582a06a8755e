package formula_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/problem/formula"
)

func TestEachFunctionIsTheOneOfItsName(t *testing.T) {
	for name, want := range map[string]func(float64) float64{
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh, "exp": math.Exp, "expm1": math.Expm1, "log": math.Log,
		"ln": math.Log, "log1p": math.Log1p, "log2": math.Log2, "log10": math.Log10, "sqrt": math.Sqrt, "abs": math.Abs,
	} {
		assert.InEpsilon(t, want(0.3), compile(t, name+"(x)").Value([]float64{0.3}), 1e-15, name)
	}
}

func TestEachLimitIsReachedAndNotPassed(t *testing.T) {
	for text, n := range map[string]int{
		"x" + strings.Repeat(" ", 199_999): 1, strings.Repeat("-", 199) + "x": 1, strings.Repeat("x+", 300) + "x": 1,
		"x500": 500, "x(500)": 500, "x[0]+x[499]": 500, "z+x": 3, "0e-999+x": 1, "+x": 1,
	} {
		assert.Equal(t, n, compile(t, text).Dim())
	}
	for text, cause := range map[string]string{
		"x" + strings.Repeat(" ", 200_000): "200000 bytes, not 200001",
		strings.Repeat("-", 200) + "x":     "more than 200 deep",
		"x(501)":                           "500 of them",
		"x[0]+x[500]":                      "500 of them",
		"x(99999999999999999999999)":       "500 of them",
		"1e-999*x":                         "within the range",
	} {
		_, err := formula.Compile(text, 0)
		assert.ErrorContains(t, err, cause)
	}
	for n, ok := range map[int]bool{-1: false, 1: true, 500: true, 501: false} {
		_, err := formula.Compile("x", n)
		assert.Equal(t, ok, err == nil, n)
	}
	_, err := formula.Compile("x(1)+x( 2 )", 1)
	assert.ErrorContains(t, err, "x( 2 ) is variable 2, but the dimension is 1")
}

func TestEachFaultHasItsPlaceAndItsOwnAdvice(t *testing.T) {
	// The text is split at the place of the fault.
	for _, c := range [][3]string{
		{"", "f = x", `without "f ="`},
		{"x(1)^2", "^3^4", "MATLAB reads"},
		{"x.*y**-2", "**3", "MATLAB reads"},
		{"sin(x", "", "a ) is missing"},
		{"x[0", "", "a ] is missing"},
		{"(x ", "y)", "x*y"},
		{"x", ",5", "a comma only separates"},
		{"2", "(x)", "2*("},
		{"2", "√x", "2*√"},
		{"x²", "y", "x²*(1+y)"},
		{"x ", "else y", "no conditions"},
		{"x", "$", "the operators are"},
		{"x+", ")", "a value or a ( is missing"},
		{"√", "sin(x)", "√ needs"},
		{"√x", "^2", "which is meant"},
		{"x+sin", "", "sin needs its argument"},
		{"x+pi", "(2)", "pi*(…)"},
		{"x+y", "(x)", "y*(…)"},
		{"hypot(x", ")", "takes two arguments"},
		{"min(x,1", ", (2+y)*3)", "min(a, min(b, c))"},
		{"exp(x", ",2)", "takes 1 argument(s); numbers have a decimal point"},
		{"", "np.min(x,1)", "along an axis"},
		{"x+", "cossh(x)", "did you mean cos"},
		{"x+", "foo(2)", "foo is unknown"},
		{"x+", "xyz", "x*y*z"},
		{"x+", "yz", "y*z"},
		{"x+", "w", "w is unknown"},
		{"x+", strings.Repeat("xy", 10), "did you mean x*y*x"},
		{"x+", strings.Repeat("xy", 10) + "x", "is unknown"},
		// Only the first 20 letters are compared with the known names.
		{"x+", strings.Repeat("j", 18) + "pi", "did you mean pi?"},
		{"x+", strings.Repeat("j", 20) + "pi", "did you mean x?"},
		{"w+sin ", "x", "sin needs its argument"},
		{"max((x", ",y)", "a comma only separates"},
		{"max(x,1", ",2+max(x,y)*3)", "max(a, max(b, c))"},
		{"max(x,1", ",max(x,y)+2)", "max(a, max(b, c))"},
		{"x+", "<1", "no comparison"},
		{"x/", "", "too early"},
		{"x", "/(1-1)+w", "divides by zero"},
	} {
		_, err := formula.Compile(c[0]+c[1], 0)
		var located *formula.Error
		require.ErrorAs(t, err, &located, c)
		assert.Equal(t, len([]rune(c[0]))+1, located.Column, c)
		assert.Contains(t, located.Message, c[2], c)
	}
}

func TestALongFormulaIsShownAroundItsFaultWithTheCaretUnderIt(t *testing.T) {
	for _, before := range []int{0, 10, 100} {
		_, err := formula.Compile(strings.Repeat("π\t*", before)+"$"+strings.Repeat("+x", 100), 0)
		require.Error(t, err)
		lines := strings.Split(err.Error(), "\n")
		require.Len(t, lines, 3)
		shown := []rune(lines[1])
		assert.Len(t, shown, 78, "it fits a terminal")
		assert.NotContains(t, lines[1], "\t")
		assert.Equal(t, 2+min(3*before, 39), strings.Index(lines[2], "^"))
		assert.Equal(t, '$', shown[strings.Index(lines[2], "^")])
	}
}
