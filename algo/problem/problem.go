// Package problem defines objectives and provides test problems with their
// derivatives and with constants that are valid wherever a run can go.
//
// An objective of your own needs only [Function]. Each further interface unlocks
// more: [Smooth] the controlled models and the true ‖∇f‖, [Bounded] the claims that
// involve constants, and [Exact] a ratio ρ that is right to rounding at any radius.
//
// An objective must give the same value whenever it is asked at the same point. One that can break down
// gives NaN from then on, and has a method Err() error that returns the cause; a run then fails with it.
//
// The methods of an objective are called from several goroutines at once. One that
// keeps scratch space implements [Cloner]. A method may panic, which counts as NaN, and may
// overwrite its argument. For speed, the derivatives of an [Exact] objective must do neither.
package problem

import "math"

// Function is an objective f: ℝⁿ → ℝ, as the algorithm sees it.
type Function interface {
	Dim() int
	Value(x []float64) float64
}

// Smooth is an objective with derivatives. They belong to the simulator, which
// builds models of known quality from them and measures progress.
type Smooth interface {
	Function
	// Gradient stores ∇f(x) in g.
	Gradient(g, x []float64)
	// Hessian stores all n² entries of ∇²f(x) in h, row after row.
	Hessian(h, x []float64)
}

// Exact is an objective whose differences can be taken without cancellation.
type Exact interface {
	// Difference returns a and b such that f(x + t·d) − f(x) = a·t + b·t², where d is
	// a unit vector and grad is ∇f(x). A step too short for float64 is passed as t = 0;
	// the answer is then the limit a = ∇fᵀd, b = ½dᵀ∇²f d.
	Difference(x, grad, d []float64, t float64) (a, b float64)
}

// Bounded is an objective that knows its constants.
type Bounded interface {
	// Constants returns bounds that are valid on L_enl, the points within deltaMax of
	// the level set {f ≤ f(x0)}.
	Constants(x0 []float64, deltaMax float64) Constants
}

// FiniteSum is an objective that is the mean of many terms.
type FiniteSum interface {
	Function
	Terms() int
	// AddTermGradient adds the gradient of term i at x to g.
	AddTermGradient(g, x []float64, i int)
}

// Cloner is an objective that must not be shared between goroutines.
type Cloner interface {
	// Clone returns a copy, of the same type, with scratch space of its own.
	Clone() Function
}

// Unshared returns f for the use of one goroutine: a clone if it is a [Cloner], and else f itself.
func Unshared[F Function](f F) F {
	if c, ok := Function(f).(Cloner); ok {
		f, _ = c.Clone().(F)
	}
	return f
}

// Constants are those of Assumptions 3.3 and 5.1. An infinite one is unknown or
// does not exist.
type Constants struct {
	Lower float64 // f_*, a lower bound on f
	Bfg   float64 // κ_bfg, a bound on ‖∇f‖
	Lg    float64 // κ_Lg = κ_bhf, a bound on ‖∇²f‖ and so a Lipschitz constant of ∇f
	Lh    float64 // κ_Lh, a Lipschitz constant of ∇²f
	// Unbounded is set if f is known to have no lower bound.
	Unbounded bool
}

// Ltau returns κ_Lτ, the Lipschitz constant of τ in Lemma 5.2.
func (c Constants) Ltau() float64 {
	if c.Lh == 0 {
		return c.Lg
	}
	return max(c.Bfg*c.Lh+c.Lg, c.Lh)
}

// ConstantsOf returns the constants of f if it is [Bounded], and infinite ones if not.
func ConstantsOf(f Function, x0 []float64, deltaMax float64) Constants {
	if b, ok := f.(Bounded); ok {
		return b.Constants(x0, deltaMax)
	}
	inf := math.Inf(1)
	return Constants{Lower: -inf, Bfg: inf, Lg: inf, Lh: inf}
}

// Known is an objective that supports every check. All test problems are Known.
type Known interface {
	Smooth
	Exact
	Bounded
}

// gradientBound bounds ‖∇f‖ on L_enl. On the level set ‖∇f‖² ≤ 2κ_Lg(f − f_*), or a
// gradient step would pass below f_*.
func gradientBound(gap, lg, deltaMax float64) float64 {
	return math.Sqrt(2*lg*gap) + lg*deltaMax
}
