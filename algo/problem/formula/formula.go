// Package formula compiles an objective from text such as "100*(y-x^2)^2+(1-x)^2".
//
// The variables are x, y, z or x1 … xn. The operators are + − * / and ^ (or **), which binds
// tighter than a sign and to the right. The functions are sin, cos, tan, asin, acos, atan, sinh,
// cosh, tanh, exp, expm1, log (or ln), log1p, log2, log10, sqrt, abs, pow, hypot, min and max,
// and the constants pi and e. Case and spaces do not matter, and −, ×, ·, ÷, ², √, x₁ and π may
// be pasted from a paper. pow, hypot, min and max take exactly two arguments. A power whose
// exponent has a variable needs a base that is not negative. The spellings of MATLAB and NumPy,
// such as x(1).^2 and np.sin(x[0]), are read where they have one meaning.
//
// The gradient and the Hessian come from automatic differentiation. At a tie of abs, min or max,
// and where a part has no derivative, they are limits along one fixed direction, so they are right
// wherever the whole is smooth. A part may leave the range of float64 if the result does not.
// Calls allocate only the first time that they need their scratch space.
package formula

import (
	"fmt"
	"sync"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Limits on a formula.
const (
	MaxLength = 200_000 // bytes
	MaxDepth  = 200     // of nesting
	MaxDim    = 500
	// MaxOperations bounds the size of the compiled Hessian. A larger one is computed row by row.
	MaxOperations = 1_000_000
)

// Formula is a compiled objective. It is [problem.Smooth] and [problem.Exact]. It has scratch
// space, so each goroutine needs its own Clone.
type Formula struct {
	n                        int
	value, gradient, hessian machine
	jets                     jetMachine
	compileHessian           func() hessianProgram // does its work once for all clones

	// This scratch space is made when it is first needed, as is the machine of the Hessian.
	wideValues   []wide.Float
	wideJets     []wideJet
	rowArguments []float64
}

// Compile returns the objective in n variables or, if n is 0, in as many as the text names.
// A fault in the text is an [*Error].
func Compile(text string, n int) (*Formula, error) {
	if len(text) > MaxLength {
		return nil, fmt.Errorf("a formula may have up to %d bytes, not %d", MaxLength, len(text))
	} else if n < 0 || n > MaxDim {
		return nil, fmt.Errorf("a formula may have from 1 to %d variables, not %d", MaxDim, n)
	}
	g := newGraph()
	root, used, err := build(g, text, n)
	switch {
	case err != nil:
		return nil, err
	case used == 0 && n == 0:
		return nil, &Error{text, 1, "there is no variable; use x, y, z or x1, x2, …"}
	case n == 0:
		n = used
	}
	gradient := g.gradient(root, n)
	hessian := sync.OnceValue(func() hessianProgram { return g.compileHessian(gradient) })
	return assemble(n, g.compile(n, root), g.compile(n, gradient...), hessian), nil
}

func assemble(n int, value, gradient *program, hessian func() hessianProgram) *Formula {
	return &Formula{
		n:              n,
		value:          newMachine(value),
		gradient:       newMachine(gradient),
		jets:           newJetMachine(value),
		compileHessian: hessian,
	}
}

// Dim returns the number of variables.
func (f *Formula) Dim() int { return f.n }

// Value returns f(x).
func (f *Formula) Value(x []float64) float64 {
	var value [1]float64
	if f.value.run(value[:], x) {
		return value[0]
	}
	if f.wideValues == nil {
		f.wideValues = make([]wide.Float, len(f.value.constants))
	}
	for i, v := range x {
		f.wideValues[i] = wide.Of(v)
	}
	f.value.runWide(f.wideValues)
	return f.wideValues[f.value.outputs[0]].Float64()
}

// Gradient implements [problem.Smooth].
func (f *Formula) Gradient(g, x []float64) {
	if !f.gradient.run(g, x) {
		f.gradient.limit(g, x, f.n)
	}
}

// Clone implements [problem.Cloner].
func (f *Formula) Clone() problem.Function {
	return assemble(f.n, f.value.program, f.gradient.program, f.compileHessian)
}
