package sampled

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// solve fits gᵀu + ½uᵀHu to the values at the rows u of offsets. g is nil if the points are degenerate.
func solve(kind Kind, n int, offsets, values []float64) (g, h []float64) {
	m := len(values)
	if m == 0 {
		return nil, nil
	}
	linear, y := mat.NewDense(m, n, offsets), mat.NewVecDense(m, values)
	if kind != Linear && m > n {
		if h = curvature(kind, linear, y); h == nil {
			return nil, nil
		}
		for j := range m {
			values[j] -= mat.Inner(linear.RowView(j), mat.NewDense(n, n, h), linear.RowView(j)) / 2
		}
	}
	var slope mat.VecDense
	if slope.SolveVec(linear, y) != nil {
		return nil, nil
	}
	return slope.RawVector().Data, h
}

// curvature fits H to what no linear function can explain.
func curvature(kind Kind, linear *mat.Dense, y *mat.VecDense) []float64 {
	m, n := linear.Dims()
	// With off-diagonal entries scaled by √2, the Euclidean norm of the coefficients is H's Frobenius norm.
	scale := math.Sqrt2
	if kind == Sparse {
		scale = 1
	}
	terms := mat.NewDense(m, n*(n+1)/2, nil)
	for row := range m { // appending fills the row in place
		u, to := linear.RawRowView(row), terms.RawRowView(row)[:0]
		for i := range n {
			for j := range i {
				to = append(to, u[i]*u[j]/scale)
			}
			to = append(to, u[i]*u[i]/2)
		}
	}
	var qr mat.QR
	var q, a mat.Dense
	var b, c mat.VecDense
	qr.Factorize(linear)
	qr.QTo(&q)
	rest := q.Slice(0, m, n, m).T()
	a.Mul(rest, terms)
	b.MulVec(rest, y)
	if c.SolveVec(&a, &b) != nil {
		return nil
	}
	if kind == Sparse && m-n < c.Len() {
		sparsify(&c, &a, &b)
	}
	h, next := make([]float64, n*n), 0
	for i := range n {
		for j := range i {
			h[i*n+j], h[j*n+i] = c.AtVec(next+j)/scale, c.AtVec(next+j)/scale
		}
		h[i*n+i], next = c.AtVec(next+i), next+i+1
	}
	return h
}

// sparsify moves a solution of Ac = b towards the one of least ℓ₁ norm, by iteratively reweighted
// least squares (Daubechies, DeVore, Fornasier and Güntürk, 2010). Every iterate interpolates.
func sparsify(c *mat.VecDense, a *mat.Dense, b *mat.VecDense) {
	var weighted mat.Dense
	var gram mat.SymDense
	var factor mat.Cholesky
	var dual mat.VecDense
	roots, size := make([]float64, c.Len()), mat.Norm(c, math.Inf(1))
	for smoothing := size; smoothing > 1e-7*size; smoothing *= 0.9 {
		for i := range roots {
			roots[i] = math.Sqrt(math.Hypot(c.AtVec(i), smoothing))
		}
		weighted.Apply(func(_, j int, v float64) float64 { return v * roots[j] }, a)
		if gram.SymOuterK(1, &weighted); !factor.Factorize(&gram) || factor.SolveVecTo(&dual, b) != nil {
			return
		}
		c.MulVec(weighted.T(), &dual)
		c.MulElemVec(c, mat.NewVecDense(len(roots), roots))
	}
}
