package minimize

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// The weights w₁, w₃ and w₄ of the fit. The first makes the gradient all but free.
const (
	gradientWeight = 1e6
	cubicWeight    = 1e-2
	restWeight     = 1e-5
)

// fitted is a model with what is needed to say how well its gradient is known.
type fitted struct {
	subproblem.Model
	kernel mat.Cholesky
	linear *mat.Dense // the points, in units of the radius and weighted as the kernel's rows are
}

type neighbour struct {
	sample
	u      []float64 // its place, in units of the radius
	square float64   // ‖u‖²
}

// neighbours returns the samples nearest to the best point, and forgets those that are far down the list.
func (d *descent) neighbours() []neighbour {
	n := len(d.at.x)
	near, offset := make([]neighbour, len(d.samples)), make([]float64, n)
	for j, sample := range d.samples {
		u := make([]float64, n)
		linalg.AddScaledTo(offset, sample.x, -1, d.at.x)
		linalg.MulVec(u, d.inverse.RawMatrix().Data, offset)
		linalg.DivideTo(u, u, d.radius)
		near[j] = neighbour{sample, u, linalg.Dot(u, u)}
	}
	slices.SortStableFunc(near, func(a, b neighbour) int { return cmp.Compare(a.square, b.square) })
	wanted := min((n+1)*(n+2)/2+n, 3*n+100)
	d.samples = d.samples[:0]
	for _, p := range near[:min(len(near), 2*wanted)] {
		d.samples = append(d.samples, p.sample)
	}
	near = slices.DeleteFunc(near, func(p neighbour) bool { return p.square < 1e-12 || p.square > 1e24 })
	return near[:min(len(near), wanted)]
}

// fit returns the quadratic whose Hessian is closest to the last one in the Frobenius norm, given
// that the values also hold a cubic term and a rest of the fourth order, of unknown sizes. Far points
// thus count for little, and points in a bad position do no harm. In dual form that is one
// linear system with the kernel w₁uᵀv + (uᵀv)² + w₃(uᵀv)³, plus w₄‖u‖⁸ on the diagonal.
func (d *descent) fit() (*fitted, bool) {
	near, n := d.neighbours(), len(d.at.x)
	m := len(near)
	if m == 0 {
		return nil, false
	}
	f := &fitted{linear: mat.NewDense(m, n, nil)}
	kernel, weights, residual := mat.NewSymDense(m, nil), make([]float64, m), mat.NewVecDense(m, nil)
	h, area := d.hessian.RawMatrix().Data, d.radius*d.radius
	forgetIfFarOff(h, area, near, d.at.f)
	kernelOf := func(dot float64) float64 { return dot * (gradientWeight + dot*(1+cubicWeight*dot)) }
	for j, p := range near {
		weights[j] = 1 / math.Sqrt(kernelOf(p.square)+restWeight*p.square*p.square*p.square*p.square)
		for k, q := range near[:j] {
			kernel.SetSym(k, j, weights[j]*weights[k]*kernelOf(linalg.Dot(p.u, q.u)))
		}
		kernel.SetSym(j, j, 1+1e-14)
		residual.SetVec(j, weights[j]*(p.f-d.at.f-area*linalg.Quadratic(h, p.u)/2))
		linalg.ScaleTo(f.linear.RawRowView(j), weights[j], p.u)
	}
	if !f.kernel.Factorize(kernel) {
		return nil, false
	}
	_ = f.kernel.SolveVecTo(residual, residual) // it only warns of the condition, which is poor by design
	f.G = make([]float64, n)
	for j, p := range near {
		multiplier := weights[j] * residual.AtVec(j)
		linalg.AddScaledTo(f.G, f.G, gradientWeight*multiplier/d.radius, p.u)
		linalg.AddOuter(h, 2*multiplier/area, p.u)
	}
	if !finite(linalg.Norm(h) + linalg.Norm(f.G)) {
		clear(h)
		return nil, false
	}
	f.H = h
	return f, true
}

// forgetIfFarOff clears a Hessian that foretells far more than the values show. It is left from a
// steeper place, and least change would take many iterations to be rid of it.
func forgetIfFarOff(h []float64, area float64, near []neighbour, least float64) {
	foretold, seen := 0.0, 0.0
	for _, p := range near {
		foretold = max(foretold, math.Abs(area*linalg.Quadratic(h, p.u)/2))
		seen = max(seen, p.f-least)
	}
	if foretold > 1e4*seen {
		clear(h)
	}
}

// leastKnown returns the direction in which the points say least about the gradient, and its
// variance there, in units in which one point on the boundary leaves about 1.
func (f *fitted) leastKnown() (direction []float64, variance float64) {
	var solved, explained mat.Dense
	_ = f.kernel.SolveTo(&solved, f.linear) // as in fit
	explained.Mul(f.linear.T(), &solved)
	var e linalg.Eigen
	e.Factorize(explained.RawMatrix().Data, len(f.G))
	return e.Vector(0), gradientWeight * (1 - gradientWeight*e.Values[0])
}
