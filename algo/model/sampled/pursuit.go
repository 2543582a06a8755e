package sampled

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// basisPursuit returns the solution of Ac = b of least ‖c‖₁, given any solution. It applies the
// predictor–corrector method of Mehrotra (1992) to the linear program
//
//	min Σ xⱼ  subject to  [A −A]x = b, x ≥ 0,
//
// whose dual has the slacks s = 1 − [A −A]ᵀy ≥ 0. Both start feasible and stay so. Where the
// equations become singular it stops early, with a solution whose norm is not yet the least.
// BenchmarkBasisPursuit compares it with gonum's simplex method.
func basisPursuit(a *mat.Dense, b, start []float64) []float64 {
	const (
		iterations = 50
		tolerance  = 1e-10 // on the duality gap, relative to ‖c‖₁
		shy        = 0.995 // the share of the way to the boundary that a step may go
	)
	p := newPursuit(a, b, start)
	size := len(p.x)
	target := make([]float64, size)
	for range iterations {
		gap := floats.Dot(p.x, p.s)
		if !(gap > tolerance*floats.Sum(p.x)) || !p.factorize() {
			break
		}
		clear(target)
		if !p.direction(target) {
			break
		}
		primal, dual := min(1, reach(p.x, p.dx)), min(1, reach(p.s, p.ds))
		predicted := 0.0
		for j := range size {
			predicted += (p.x[j] + primal*p.dx[j]) * (p.s[j] + dual*p.ds[j])
		}
		centre := math.Pow(predicted/gap, 3) * gap / float64(size)
		for j := range size {
			target[j] = centre - p.dx[j]*p.ds[j]
		}
		if !p.direction(target) {
			break
		}
		floats.AddScaled(p.x, min(1, shy*reach(p.x, p.dx)), p.dx)
		floats.AddScaled(p.s, min(1, shy*reach(p.s, p.ds)), p.ds)
	}
	return floats.SubTo(make([]float64, size/2), p.x[:size/2], p.x[size/2:])
}

// pursuit is the state of the method. The first half of each vector belongs to the positive
// part of c, and the second to the negative part.
type pursuit struct {
	a            *mat.Dense
	b            *mat.VecDense
	x, s, dx, ds []float64

	scaled  mat.Dense
	normal  mat.SymDense
	factor  mat.Cholesky
	rhs, dy mat.VecDense
	half    *mat.VecDense
}

func newPursuit(a *mat.Dense, b, start []float64) *pursuit {
	n := len(start)
	vector := func() []float64 { return make([]float64, 2*n) }
	p := &pursuit{a: a, b: mat.NewVecDense(len(b), b), x: vector(), s: vector(), dx: vector(), ds: vector(), half: mat.NewVecDense(n, nil)}
	margin := floats.Norm(start, 1) / float64(n)
	for j, c := range start {
		p.x[j], p.x[n+j] = max(c, 0)+margin, max(-c, 0)+margin
		p.s[j], p.s[n+j] = 1, 1
	}
	return p
}

// factorize prepares the normal equations [A −A]·diag(x/s)·[A −A]ᵀ.
func (p *pursuit) factorize() bool {
	m, n := p.a.Dims()
	roots := p.half.RawVector().Data
	for j := range roots {
		roots[j] = math.Sqrt(p.x[j]/p.s[j] + p.x[n+j]/p.s[n+j])
	}
	p.scaled.CloneFrom(p.a)
	for i := range m {
		floats.Mul(p.scaled.RawRowView(i), roots)
	}
	p.normal.SymOuterK(1, &p.scaled)
	return p.factor.Factorize(&p.normal)
}

// direction sets dx and ds to the Newton step towards xⱼsⱼ = targetⱼ, if it can be trusted.
func (p *pursuit) direction(target []float64) bool {
	half := p.half.RawVector().Data
	n := len(half)
	for j := range half {
		half[j] = target[j]/p.s[j] - target[n+j]/p.s[n+j]
	}
	p.rhs.MulVec(p.a, p.half)
	p.rhs.SubVec(p.b, &p.rhs)
	if p.factor.SolveVecTo(&p.dy, &p.rhs) != nil {
		return false
	}
	p.half.MulVec(p.a.T(), &p.dy)
	for j, v := range half {
		p.ds[j], p.ds[n+j] = -v, v
	}
	for j, x := range p.x {
		p.dx[j] = (target[j]-x*p.ds[j])/p.s[j] - x
	}
	return true
}

// reach returns the largest t with v + t·d ≥ 0.
func reach(v, d []float64) float64 {
	t := math.Inf(1)
	for j, dj := range d {
		if dj < 0 {
			t = min(t, -v[j]/dj)
		}
	}
	return t
}
