package formula_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/formula"
)

func TestSpellings(t *testing.T) {
	const x, y = -3.0, 2.0
	for text, want := range map[string]float64{
		"-x^2": -9, "x**2": 9, "2^-x": 8, "y^3^2": 512, "x/y/2": -0.75, "1/2*x": -1.5, "x-y-1": -6, " X² − 2·Y ": 5, "x₁×x₂⁻¹": -1.5,
		"x_1+x_{2}": -1, "π*y": 2 * math.Pi, ".5*y+1_000+1e−1*0": 1001, "√(y)÷y": math.Sqrt2 / 2, "x^17": math.Pow(x, 17), "min(1e20*y, x)": x,
		"abs(x)*max(x,y)": 6, "log10(50*y)+LN(e)": 3, "(x+y)³": -1, "½*y": 1, "e^y": math.Exp(2), "x^-2": 1. / 9,
		"√y*√2": 2, "x^(98/49)": 9, "min(x, exp(1000*y))": x, "1e200*(1e200*(y/1e300))": 2e100, "0*x+y/y": 1,
	} {
		f, err := formula.Compile(text, 2)
		require.NoError(t, err, text)
		assert.InEpsilon(t, want, f.Value([]float64{x, y}), 1e-14, text)
	}
}

func TestErrorsPointAtTheirColumn(t *testing.T) {
	for text, want := range map[string]struct {
		column int
		hint   string
	}{
		"π·2x": {4, "2*x"}, "x y": {3, "x*y"}, "xy": {1, "x*y"}, "0,5*x": {2, "decimal point"}, "x%2": {2, "%"}, "x<1": {2, "<"}, "sine(x)": {1, "sin"},
		"(x": {3, ")"}, "x)": {2, ")"}, "x+": {3, "early"}, "x0": {1, "from x1"}, "y+x2": {3, "not both"}, "sin x": {5, "parentheses"}, "3": {1, "no variable"},
		"x(y)": {2, "x*("}, "sin(x,y)": {6, "1 argument"}, "1e999*x": {1, "range"}, "x²³^2": {4, "^"}, "x_": {2, "_"}, strings.Repeat("(", 999): {201, "deep"},
		"x+1/0": {4, "zero"}, "x+log(-1)": {3, "NaN"}, "(-2)^x": {5, "NaN"}, "√x²": {3, "which"}, "√√x": {2, "parentheses"}, "|x|": {1, "abs(x)"},
		`x+"y"`: {3, "strings"}, "x==y": {2, "comparison"}, "x[1]": {2, "x1"}, "max(x,0,5)": {8, "decimal point"}, "x501": {1, "x500"}, "": {1, "early"},
	} {
		_, err := formula.Compile(text, 0)
		var located *formula.Error
		require.ErrorAs(t, err, &located, text)
		assert.Equal(t, want.column, located.Column, text)
		assert.Contains(t, located.Message, want.hint, text)
	}
}

func TestDerivativesAndDifferences(t *testing.T) {
	texts := []string{"x^y", "x/(1+y^2)", "pow(x+y, 2.5)", "hypot(x, y)", "max(x^2, y)", "abs(x-y)*y", "100*(y-x^2)^2+(1-x)^2"}
	for name := range strings.FieldsSeq("sin cos tan asin acos atan sinh cosh tanh exp expm1 log log1p log2 sqrt") {
		texts = append(texts, "y*"+name+"(x*y+0.1*x)")
	}
	x, d := []float64{0.6, 0.45}, []float64{-0.6, 0.8}
	for _, text := range texts {
		f, err := formula.Compile(text, 0)
		require.NoError(t, err)
		p, h := problem.NewPoint(f, x), mat.NewDense(2, 2, nil)
		assert.InDeltaSlice(t, fd.Gradient(nil, f.Value, x, &fd.Settings{Formula: fd.Central}), p.Grad, 1e-6, text)
		fd.Jacobian(h, f.Gradient, x, &fd.JacobianSettings{Formula: fd.Central})
		assert.InDeltaSlice(t, h.RawMatrix().Data, p.Hessian(), 1e-6, text)
		for _, length := range []float64{0.3, 0.05, 0.01, 0.001} {
			a, b := p.Difference(d, length)
			assert.InDelta(t, f.Value([]float64{x[0] + length*d[0], x[1] + length*d[1]})-p.Value(), length*(a+length*b), 1e-13, text)
		}
		for _, length := range []float64{1e-13, 1e-200, 0} {
			_, b := p.Difference(d, length)
			assert.InDelta(t, mat.Inner(mat.NewVecDense(2, d), mat.NewDense(2, 2, p.Hessian()), mat.NewVecDense(2, d))/2, b, 1e-10, text)
		}
		g := make([]float64, 4)
		assert.Zero(t, testing.AllocsPerRun(10, func() { f.Value(x); f.Gradient(g[:2], x); f.Hessian(g, x); f.Difference(x, p.Grad, d, 0.1) }))
	}
}

func TestTheDimension(t *testing.T) {
	assert.Equal(t, 7, compile(t, "x7").Dim())
	constant, err := formula.Compile("3", 2)
	require.NoError(t, err)
	assert.Equal(t, []float64{0, 0}, problem.NewPoint(constant, []float64{1, 2}).Grad)
	_, err = formula.Compile("x+z", 2)
	assert.ErrorContains(t, err, "column 3 of the formula: z is variable 3")
}

func TestLimits(t *testing.T) {
	terms := make([]string, formula.MaxDim)
	for i := range terms {
		terms[i] = fmt.Sprintf("x%d^2", i+1)
	}
	sum := compile(t, strings.Join(terms, "+"))
	assert.Equal(t, 2.0, problem.NewPoint(sum, make([]float64, formula.MaxDim)).Hessian()[formula.MaxDim*formula.MaxDim-1])
	compile(t, strings.Repeat("sin(", formula.MaxDepth-1)+"x"+strings.Repeat(")", formula.MaxDepth-1))
	_, err := formula.Compile("x"+strings.Repeat(" ", formula.MaxLength), 0)
	assert.ErrorContains(t, err, "bytes")
	_, err = formula.Compile("x", formula.MaxDim+1)
	assert.ErrorContains(t, err, "variables")
}

func TestClonesShareNoScratchSpace(t *testing.T) {
	f := compile(t, "x^2+x")
	var group sync.WaitGroup
	for i := range 2 {
		clone, x := f.Clone(), float64(i)
		group.Go(func() {
			for range 100_000 {
				if clone.Value([]float64{x}) != x*x+x {
					t.Error("one clone disturbed another")
					return
				}
			}
		})
	}
	group.Wait()
}

func FuzzCompile(f *testing.F) {
	for _, seed := range []string{"100*(y-x^2)^2+(1-x)^2", "max(x₁², sin(π·x₂))^-1.5", "x_{1}/0", "\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		compiled, err := formula.Compile(text, 0)
		var located *formula.Error
		if errors.As(err, &located) {
			require.Contains(t, located.Error(), "^")
		} else if err == nil {
			x := make([]float64, compiled.Dim())
			for i := range x {
				x[i] = 0.7 / float64(i+1)
			}
			d := make([]float64, len(x))
			d[0] = -1
			p := problem.NewPoint(compiled.Clone(), x)
			require.Equal(t, math.Float64bits(compiled.Value(x)), math.Float64bits(p.Value()))
			require.Len(t, p.Hessian(), len(x)*len(x))
			a, b := p.Difference(d, 1)
			if x[0]--; math.IsNaN(compiled.Value(x)) && !math.IsNaN(p.Value()) {
				require.False(t, a+b < 0, "a step out of the domain looks like a decrease")
			}
		}
	})
}

func ExampleCompile() {
	f, _ := formula.Compile("100*(y-x^2)^2+(1-x)^2", 0)
	fmt.Println(problem.NewPoint(f, []float64{1, 1}).Hessian())
	_, err := formula.Compile("1+2x", 0)
	fmt.Println(err)
	// Output:
	// [802 -400 -400 200]
	// column 4 of the formula: an operator is missing; did you mean 2*x?
	//   1+2x
	//      ^
}
