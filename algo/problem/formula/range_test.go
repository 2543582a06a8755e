package formula

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/wide"
)

var inf = math.Inf(1)

// between returns the range of a measured number.
func between(low, value, high float64) Range {
	return Range{Value: wide.Of(value), Low: wide.Of(low), High: wide.Of(high)}
}

func exactly(x float64) Range { return Exactly(wide.Of(x)) }

// rangeOf returns the range of a number in the variables a and b.
func rangeOf(t *testing.T, text string) func(a, b Range) Range {
	t.Helper()
	e, err := Vocabulary{Variables: []Variable{{Name: "a"}, {Name: "b"}}}.Number(text)
	require.NoError(t, err, text)
	judge := &Judge{vocabulary: e.vocabulary}
	number := judge.number(e.root)
	return func(a, b Range) Range {
		judge.values = []Range{a, b}
		return number()
	}
}

// sampled is a range with some of the numbers in it.
type sampled struct {
	Range
	inside []float64
}

// rangesAmong returns every range whose ends are among the given numbers, which must be in order.
func rangesAmong(numbers ...float64) []sampled {
	var all []sampled
	for i, low := range numbers {
		all = append(all, sampled{Range: exactly(low), inside: []float64{low}})
		for j := i + 1; j < len(numbers); j++ {
			all = append(all, sampled{Range: between(low, numbers[(i+j+1)/2], numbers[j]), inside: numbers[i : j+1]})
		}
	}
	return all
}

// covers reports whether x lies in the range. Nothing may be certain of a number that can be undefined.
func covers(r Range, x float64) bool {
	if math.IsNaN(x) {
		return r.Low.Float64() == -inf && r.High.Float64() == inf
	}
	return r.Low.Float64() <= x && x <= r.High.Float64()
}

func TestARangeCoversEveryResultOfAnOperation(t *testing.T) {
	operands := rangesAmong(-inf, -3, -2, -0.5, 0, 0.05, 1, 2, 4, inf)
	for text, operation := range map[string]func(a, b float64) float64{
		"a + b":     func(a, b float64) float64 { return a + b },
		"a - b":     func(a, b float64) float64 { return a - b },
		"a * b":     func(a, b float64) float64 { return a * b },
		"a / b":     func(a, b float64) float64 { return a / b },
		"a ^ b":     math.Pow,
		"min(a, b)": math.Min,
		"max(a, b)": math.Max,
	} {
		result := rangeOf(t, text)
		for _, a := range operands {
			for _, b := range operands {
				got := result(a.Range, b.Range)
				for _, x := range a.inside {
					for _, y := range b.inside {
						if finite(x+y) && !covers(got, operation(x, y)) {
							t.Fatalf("%s is %v for %v and %v, but a = %g and b = %g are in these", text, got, a, b, x, y)
						}
					}
				}
			}
		}
	}
}

func TestARangeCoversEveryValueOfAFunction(t *testing.T) {
	arguments := rangesAmong(-inf, -5, -1.6, -1.5, -1, -0.3, 0, 0.2, 1, 1.5, 1.6, 3, 4.6, inf)
	for name, function := range map[string]func(float64) float64{
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh, "exp": math.Exp, "expm1": math.Expm1, "log": math.Log,
		"log1p": math.Log1p, "log2": math.Log2, "log10": math.Log10, "sqrt": math.Sqrt, "abs": math.Abs,
	} {
		result := rangeOf(t, name+"(a)")
		for _, a := range arguments {
			got := result(a.Range, Range{})
			for _, x := range a.inside {
				if finite(x) && !covers(got, function(x)) {
					t.Fatalf("%s is %v on %v, but %g is in that", name, got, a, x)
				}
			}
		}
	}
}

func TestARangeIsNoWiderThanItsOperandsMakeIt(t *testing.T) {
	for _, c := range []struct {
		text       string
		a, b, want Range
	}{
		{text: "a * b", a: between(-1, 1, 2), b: between(-4, 1, 3), want: between(-8, 1, 6)},
		{text: "a / b", a: between(-1, 1, 2), b: between(-4, -2, -0.05), want: between(-40, -0.5, 20)},
		{text: "a / b", a: exactly(1), b: between(0, 1, 2), want: between(-inf, 1, inf)},
		{text: "a / 0", a: between(1, 2, 3), want: between(inf, inf, inf)},
		{text: "a / 0", a: between(-3, -2, -0.05), want: between(-inf, -inf, -inf)},
		{text: "abs(a)", a: between(-3, -1, 2), want: between(0, 1, 3)},
		{text: "max(a, b)", a: between(0, 3, 4), b: between(1, 2, 5), want: between(1, 3, 5)},
		{text: "min(a, b)", a: between(0, 3, 4), b: between(1, 2, 5), want: between(0, 2, 4)},
		{text: "a^2", a: between(-3, -1, 2), want: between(0, 1, 9)},
		{text: "a^0", a: between(-3, -1, 2), want: between(1, 1, 1)},
		{text: "a^3", a: between(-3, -1, 2), want: between(-27, -1, 8)},
		{text: "a^-1", a: between(-4, -1, -0.05), want: between(-20, -1, -0.25)},
		{text: "a^-1", a: between(0, 1, 2), want: between(0.5, 1, inf)},
		{text: "a^b", a: between(0.25, 1, 2), b: between(-1, 1, 2), want: between(0.0625, 1, 4)},
		{text: "sqrt(a)", a: between(0, 1, 4), want: between(0, 1, 2)},
		{text: "exp(a)", a: between(-1, 0, 2), want: between(1/math.E, 1, math.E*math.E)},
		{text: "exp(a)", a: exactly(-inf), want: between(0, 0, 0)},
		{text: "exp(a)", a: exactly(inf), want: between(inf, inf, inf)},
		{text: "log(a)", a: exactly(1), want: between(0, 0, 0)},
		{text: "log(a)", a: exactly(0), want: between(-inf, -inf, -inf)},
		{text: "cosh(a)", a: between(-1, -1, 0.5), want: between(1, math.Cosh(1), math.Cosh(1))},
		// A sinusoid changes no faster than its argument.
		{text: "sin(a)", a: between(-0.25, 0, 0.25), want: between(-0.5, 0, 0.5)},
		{text: "cos(a)", a: between(-0.25, 0, 0.25), want: between(0.5, 1, 1.5)},
		// The poles of the tangent are looked for only in ranges that are narrower than 1.
		{text: "tan(a)", a: between(0, 0, 0.99), want: between(0, 0, math.Tan(0.99))},
		{text: "tan(a)", a: between(0, 0, 1), want: between(-inf, 0, inf)},
		{text: "if(a > 0, 1, 3)", a: between(-1, 1, 2), want: between(1, 1, 3)},
		{text: "if(a > 1, 1, 3)", a: between(1-1e-9, 1, 1+1e-9), want: between(1, 3, 3)},
	} {
		got := rangeOf(t, c.text)(c.a, c.b)
		for _, pair := range [][2]wide.Float{{c.want.Low, got.Low}, {c.want.Value, got.Value}, {c.want.High, got.High}} {
			if want := pair[0].Float64(); want == 0 || !finite(want) {
				assert.Equal(t, pair[0], pair[1], "%+v gives %v", c, got)
			} else {
				assert.InEpsilon(t, want, pair[1].Float64(), 1e-13, "%+v gives %v", c, got)
			}
		}
	}
}

// An operation may be off by a relative 10⁻¹⁴, and an exponential by a further 10⁻¹⁵ of its logarithm.
func TestBothEndsOfARangeAllowForRounding(t *testing.T) {
	for text, want := range map[string]float64{
		"3 * 5":      1e-14,
		"3 * -5":     1e-14,
		"3 / 5":      1e-14,
		"0.1 + 0.7":  1e-14,
		"sin(2)":     1e-14,
		"exp(5)":     1e-14 + 5e-15,
		"e^5":        1e-14 + 5e-15,
		"exp(1000)":  1e-14 + 1e-12,
		"exp(-1000)": 1e-14 + 1e-12,
		"e^1000":     1e-14 + 1e-12,
		"exp(1e16)":  1,
	} {
		r := rangeOf(t, text)(Range{}, Range{})
		assert.InEpsilon(t, want, r.High.Sub(r.Value).Div(r.Value.Abs()).Float64(), 0.03, text)
		assert.InEpsilon(t, want, r.Value.Sub(r.Low).Div(r.Value.Abs()).Float64(), 0.03, text)
	}
	for _, a := range []Range{between(0, 0, 1), between(1, inf, inf)} {
		r := rangeOf(t, "a^2")(a, Range{})
		assert.True(t, r.Low.Exceeds(a.Low.Float64()-1e-13), "a value of 0 or +Inf adds no error: %v", r)
		assert.False(t, r.High.Exceeds(a.High.Float64()+1e-13), "a value of 0 or +Inf adds no error: %v", r)
	}
}

func TestOnlyWhatIsMadeOfSetNumbersIsLiteral(t *testing.T) {
	set := between(1.9, 2, 2.1)
	set.Literal = true
	for text, want := range map[string]bool{ // Here a was set, and b was measured.
		"a * 3": true, "a / 3": true, "a^3": true, "a + 1": true, "a + inf": true, "-a": true, "0 * b": true,
		"max(a, 2)": true, "max(a, b/2)": true, "max(b/2, a)": true,
		"a * b": false, "a / b": false, "b / a": false, "a + b": false, "b^3": false, "a^b": false, "a^a": false,
		"a^0.5": false, "a^1e-400": false, "a + 1e-20": false, "max(a, b)": false, "exp(a)": false,
		"max(b - 2, 0) * b": false, "min(b - 2, 0) * b": false,
	} {
		assert.Equal(t, want, rangeOf(t, text)(set, between(1.9, 2, 2.1)).Literal, text)
	}
}

func TestNothingIsCertainOfARangeWithAnUndefinedPart(t *testing.T) {
	nan := math.NaN()
	for _, r := range []Range{
		between(nan, 1, 2).checked(),
		between(0, nan, 2).checked(),
		between(0, 1, nan).checked(),
		Around(wide.Of(inf), wide.Of(inf)),
		between(0, nan, 1).larger(exactly(2)),
		exactly(2).larger(between(0, nan, 1)),
	} {
		assert.True(t, covers(r, nan), r)
	}
}

// Beyond exp(±10¹⁸) even a wide number becomes 0 or infinite.
func TestAnExponentialBeyondAllRangeIsNotTakenForZeroOrInfinity(t *testing.T) {
	for text, want := range map[string]Truth{
		"exp(-1/delta) > 0":             Undecided,
		"2^(-1/delta) > 0":              Undecided,
		"(-delta)^(1e16 - 1) <= 1":      Undecided, // The exponent has been rounded.
		"(-delta)^2000000000000001 < 0": Undecided,
		"exp(2/delta) > exp(1/delta)":   Undecided,
		"expm1(1/delta) < inf":          Undecided,
		"cosh(1/delta) < inf":           Undecided,
		"sinh(-1/delta) > -inf":         Undecided,
		"3^1e19 == 2^1e19":              Undecided,
		"exp(-1/delta) < delta":         True,
		"exp(1/delta) > 1/delta":        True,
		"sinh(-1/delta) < -1/delta":     True,
		"sinh(0) == 0 and 0^2 == 0":     True,
		"inf^2 >= inf and 2^-inf <= 0":  True,
	} {
		assert.Equal(t, want, judged(t, text, deepStep()...).Truth, text)
	}
	first := exactly(1.01e18).through(exp)
	assert.True(t, first.Low.Less(wideExp(1e18)), "the range holds even the first exponential that overflows")
}
