// Package recompute works quantities out again from the record of an iteration. It has linear
// algebra of its own, so that a fault in the algorithm's cannot hide itself.
package recompute

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// Norm returns the Euclidean norm of a vector, or the Frobenius norm of a matrix.
func Norm(v []float64) float64 { return floats.Norm(v, 2) }

// Per returns x divided by a radius.
func Per(x float64, radius wide.Float) float64 { return wide.Of(x).Div(radius).Float64() }

// Bend returns ½dᵀHd. A nil H is the zero matrix.
func Bend(h, d []float64) float64 {
	if h == nil {
		return 0
	}
	n := len(d)
	sum := 0.0
	for i := range n {
		sum += d[i] * floats.Dot(h[i*n:(i+1)*n], d)
	}
	return sum / 2
}

// Decrease returns −(gᵀs + ½sᵀHs) for the step of an iteration.
func Decrease(g, h []float64, it *algo.Iteration) wide.Float {
	d, t := it.Step.Direction, it.Step.Length
	return t.Scale(floats.Dot(g, d)).Add(t.Mul(t).Scale(Bend(h, d))).Neg()
}

// Predicted returns m(x) − m(x+s).
func Predicted(it *algo.Iteration) wide.Float { return Decrease(it.Model.G, it.Model.H, it) }

// DecreaseNoise bounds the rounding error in the decrease of a quadratic over a step of the given length.
func DecreaseNoise(g, h []float64, length wide.Float) wide.Float {
	return length.Scale(Norm(h)).Add(wide.Of(Norm(g))).Mul(length).Scale(1e-13)
}

// MeasureAt returns ‖∇f(x)‖, or τ(x) if secondOrder is set, from the derivatives of f alone. It also
// returns a bound on the rounding error. f must be smooth, and not in use by another goroutine.
func MeasureAt(f problem.Function, x []float64, secondOrder bool) (measure, slack float64) {
	at := problem.NewPoint(f, x)
	if secondOrder {
		return new(Spectrum).Tau(at.Grad, at.Hessian())
	}
	return normWithSlack(at.Grad)
}

// normWithSlack returns the norm of a vector and a bound on its rounding error, which is 0 in one variable.
func normWithSlack(v []float64) (norm, slack float64) {
	if len(v) == 1 {
		return math.Abs(v[0]), 0
	}
	return Norm(v), 1e-14 * Norm(v)
}

// ValueNoise bounds the rounding error in f at a point, that of the point itself included.
func ValueNoise(p *problem.Point) float64 {
	return 1e-13 * (1 + math.Abs(p.Value()) + p.GradNorm*Norm(p.X))
}

// ResolvedMeasure returns the stationarity measure at the iterate, or 0 where it may be rounding alone.
func ResolvedMeasure(c *claim.Constants, it *algo.Iteration) float64 {
	measure := c.Measure(it.At)
	if c.SecondOrder() && measure < 1e-12*c.Lg {
		return 0
	}
	return measure
}
