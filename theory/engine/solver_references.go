package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// unitBall is the problem of minimizing gᵀu + ½uᵀHu over ‖u‖ ≤ 1. Its methods return decreases of
// that model, and share no code with the solvers that they judge.
type unitBall struct {
	g []float64
	h *mat.SymDense
}

// largestReference is the number of variables up to which the references are quick enough.
const largestReference = 50

// onUnitBall scales the subproblem of an iteration so that its coefficients are at most 1. A decrease
// of the scaled model times the unit is one of the real model.
func onUnitBall(it *algo.Iteration) (ball unitBall, unit wide.Float, ok bool) {
	n, delta := len(it.Model.G), it.Radius
	gNorm, hNorm := recompute.Norm(it.Model.G), recompute.Norm(it.Model.H)
	linear, quadratic := delta.Scale(gNorm), delta.Mul(delta).Scale(hNorm)
	unit = wide.Max(linear, quadratic)
	if n > largestReference || !unit.Positive() || !unit.IsFinite() {
		return ball, unit, false
	}
	ball.g = scaled(it.Model.G, n, gNorm, linear.Div(unit).Float64())
	ball.h = mat.NewSymDense(n, scaled(it.Model.H, n*n, hNorm, quadratic.Div(unit).Float64()))
	return ball, unit, true
}

// scaled returns v with the given norm, as n entries. Those far below the rounding of 1 become 0.
func scaled(v []float64, n int, from, to float64) []float64 {
	w := make([]float64, n)
	for i, x := range v {
		if y := x / from * to; math.Abs(y) > 1e-30 {
			w[i] = y
		}
	}
	return w
}

// decreaseOf encloses the decrease that a solver of this module must give.
func (b unitBall) decreaseOf(s subproblem.Solver) (decrease martingale.Interval, known bool) {
	switch s := s.(type) {
	case nil, subproblem.Cauchy:
		return stats.Exactly(b.cauchy()), true
	case subproblem.CG:
		return stats.Exactly(b.steihaug()), true
	case subproblem.Exact:
		return stats.Exactly(b.dual()), true
	case subproblem.Eigenstep:
		other, known := b.decreaseOf(s.Or)
		own := b.eigenstep()
		return martingale.Interval{Low: max(other.Low, own.Low), High: max(other.High, own.High)}, known
	}
	return decrease, false
}

func (b unitBall) times(v []float64) []float64 {
	var product mat.VecDense
	product.MulVec(b.h, mat.NewVecDense(len(v), v))
	return product.RawVector().Data
}

func (b unitBall) decrease(u []float64) float64 {
	return -floats.Dot(b.g, u) - floats.Dot(u, b.times(u))/2
}

func (b unitBall) cauchy() float64 {
	slope := recompute.Norm(b.g)
	if slope == 0 {
		return 0
	}
	curvature := floats.Dot(b.g, b.times(b.g)) / (slope * slope)
	if curvature > slope {
		return slope * slope / (2 * curvature)
	}
	return slope - curvature/2
}

// steihaug follows conjugate gradients until they reach the boundary, negative curvature or the minimizer.
func (b unitBall) steihaug() float64 {
	n := len(b.g)
	u := make([]float64, n)
	residual := slices.Clone(b.g)
	d := floats.ScaleTo(make([]float64, n), -1, b.g)
	for i := 0; i < 2*n && recompute.Norm(residual) > 1e-10*recompute.Norm(b.g); i++ {
		hd := b.times(d)
		square, curvature := floats.Dot(residual, residual), floats.Dot(d, hd)
		// toEdge solves ‖u + t·d‖ = 1.
		dd, ud := floats.Dot(d, d), floats.Dot(u, d)
		toEdge := (math.Sqrt(ud*ud+dd*(1-floats.Dot(u, u))) - ud) / dd
		if curvature <= 0 || square/curvature >= toEdge {
			floats.AddScaled(u, toEdge, d)
			break
		}
		floats.AddScaled(u, square/curvature, d)
		floats.AddScaled(residual, square/curvature, hd)
		floats.Scale(floats.Dot(residual, residual)/square, d)
		floats.Sub(d, residual)
	}
	return b.decrease(u)
}

// eigenbasis returns the eigenvalues of H in rising order, and the coordinates of g along its eigenvectors.
func (b unitBall) eigenbasis() (values, g []float64) {
	var e mat.EigenSym
	if !e.Factorize(b.h, true) {
		return []float64{math.NaN()}, []float64{math.NaN()}
	}
	var turned mat.VecDense
	turned.MulVec(e.RawQ().T(), mat.NewVecDense(len(b.g), b.g))
	return e.RawValues(), turned.RawVector().Data
}

// eigenstep encloses the decrease along the least curvature. If that has several directions, or is
// within rounding of 0, the solver has a choice.
func (b unitBall) eigenstep() martingale.Interval {
	values, g := b.eigenbasis()
	size := floats.Norm(values, math.Inf(1))
	if values[0] > 1e-13*size {
		return martingale.Interval{}
	}
	ties := 1
	for ties < len(values) && values[ties]-values[0] <= 1e-6*size {
		ties++
	}
	bend := -values[0] / 2
	most := bend + recompute.Norm(g[:ties])
	switch {
	case values[0] >= -1e-13*size:
		return martingale.Interval{Low: 0, High: max(most, recompute.Norm(b.g))}
	case ties > 1:
		return martingale.Interval{Low: bend, High: most}
	}
	return stats.Exactly(most)
}

// dual returns the greatest decrease, as the least value of ½Σgᵢ²/(λᵢ + μ) + μ/2 over μ ≥ max{0, −λ_min}.
// That function is convex, so bisection on its slope finds it, in the hard case too.
func (b unitBall) dual() float64 {
	values, g := b.eigenbasis()
	least := max(0, -values[0])
	at := func(excess float64) (value, slope float64) {
		value, slope = (least+excess)/2, 0.5
		for i, lambda := range values {
			u := g[i] / (lambda + least + excess)
			value += g[i] * u / 2
			slope -= u * u / 2
		}
		return value, slope
	}
	low, high := 1e-20, 2.0
	for range 40 {
		middle := math.Sqrt(low * high)
		if _, slope := at(middle); slope < 0 {
			low = middle
		} else {
			high = middle
		}
	}
	value, _ := at(high)
	return value
}
