// Package formula compiles an objective from text such as "100*(y-x^2)^2+(1-x)^2".
//
// The variables are x, y, z or x1 … xn. The operators are + − * / and ^ (or **), which binds
// tighter than a sign and to the right. The functions are sin, cos, tan, asin, acos, atan, sinh,
// cosh, tanh, exp, expm1, log (or ln), log1p, log2, log10, sqrt, abs, pow, hypot, min and max,
// and the constants pi and e. Case and spaces do not matter, and −, ×, ·, ÷, ², √, x₁ and π may
// be pasted from a paper. pow, hypot, min and max take exactly two arguments. A power whose
// exponent has a variable needs a positive base.
//
// The gradient and the Hessian come from automatic differentiation, once, and no call allocates.
// abs, min and max are not smooth: at a kink they take the derivative from one side. Where
// a part of the formula has no finite derivative, as sqrt at 0, those of the whole may be NaN.
package formula

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo/problem"
)

// Limits on a formula.
const (
	MaxLength = 200_000 // bytes
	MaxDepth  = 200     // of nesting
	MaxDim    = 500
	// MaxOperations bounds the size of the compiled Hessian.
	MaxOperations = 1_000_000
)

// Formula is a compiled objective. It is [problem.Smooth] and [problem.Exact]. It has scratch
// space, so each goroutine needs its own Clone.
type Formula struct {
	n                        int
	value, gradient, hessian machine
	jets                     jetMachine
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
	root, used, err := parse(g, text, n)
	switch {
	case err != nil:
		return nil, err
	case used == 0 && n == 0:
		return nil, &Error{text, 1, "there is no variable; use x, y, z or x1, x2, …"}
	case n == 0:
		n = used
	}
	gradient := g.gradient(root, n)
	hessian := make([]ref, n*n)
	for i := range n {
		for j, entry := range g.gradient(gradient[i], n)[:i+1] {
			hessian[i*n+j], hessian[j*n+i] = entry, entry
		}
		if len(g.nodes) > MaxOperations {
			return nil, fmt.Errorf("the Hessian of this formula needs more than the limit of %d operations", MaxOperations)
		}
	}
	return assemble(n, g.compile(n, root), g.compile(n, gradient...), g.compile(n, hessian...)), nil
}

func assemble(n int, value, gradient, hessian *program) *Formula {
	return &Formula{n, newMachine(value), newMachine(gradient), newMachine(hessian), newJetMachine(value)}
}

// Dim returns the number of variables.
func (f *Formula) Dim() int { return f.n }

// Value returns f(x).
func (f *Formula) Value(x []float64) float64 {
	var value [1]float64
	f.value.run(value[:], x)
	return value[0]
}

// Gradient implements [problem.Smooth].
func (f *Formula) Gradient(g, x []float64) { f.gradient.run(g, x) }

// Hessian implements [problem.Smooth].
func (f *Formula) Hessian(h, x []float64) { f.hessian.run(h, x) }

// Clone implements [problem.Cloner].
func (f *Formula) Clone() problem.Function {
	return assemble(f.n, f.value.program, f.gradient.program, f.hessian.program)
}
