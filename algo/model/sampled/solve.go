package sampled

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

// singular is the relative size below which a singular value counts as zero.
const singular = 1e-11

// solve fits gᵀu + ½uᵀHu to the values at the rows u of offsets. It overwrites values.
func solve(kind Kind, n int, offsets, values []float64) (g, h []float64) {
	linear := mat.NewDense(len(values), n, offsets)
	if kind != Linear && len(values) > n {
		h = curvature(kind, linear, values)
		for j := range values {
			values[j] -= linalg.Quadratic(h, linear.RawRowView(j)) / 2
		}
	}
	return leastSquares(linear, values), h
}

// curvature fits H to what no linear function can explain.
func curvature(kind Kind, linear *mat.Dense, values []float64) []float64 {
	// The unknowns are the lower triangle of H, with the entries off the diagonal times a weight
	// that makes the norm of the unknowns that of H.
	weight := math.Sqrt2
	if kind == Sparse {
		weight = 2
	}
	a, b := curvatureSystem(linear, values, weight)
	c := leastSquares(a, b)
	if kind == Sparse && len(b) < len(c) {
		c = basisPursuit(a, b, c)
	}
	_, n := linear.Dims()
	h := make([]float64, n*n)
	for i := range n {
		for j := range i {
			h[i*n+j], h[j*n+i] = c[j]/weight, c[j]/weight
		}
		h[i*n+i], c = c[i], c[i+1:]
	}
	return h
}

// curvatureSystem returns the interpolation conditions Ac = b that remain when g is eliminated,
// by projecting them on the complement of the range of linear.
func curvatureSystem(linear *mat.Dense, values []float64, weight float64) (a *mat.Dense, b []float64) {
	m, n := linear.Dims()
	unknowns := n * (n + 1) / 2
	entries := make([]float64, 0, m*(unknowns+1))
	for row, value := range values {
		u := linear.RawRowView(row)
		for i := range n {
			for j := range i {
				entries = append(entries, u[i]*u[j]/weight)
			}
			entries = append(entries, u[i]*u[i]/2)
		}
		entries = append(entries, value)
	}
	system := mat.NewDense(m, unknowns+1, entries)
	// mat.QR would form all m² entries of Q.
	qr, tau, work := mat.DenseCopyOf(linear).RawMatrix(), make([]float64, n), make([]float64, unknowns+1)
	lapack64.Geqrf(qr, tau, work, len(work))
	lapack64.Ormqr(blas.Left, blas.Trans, qr, tau, system.RawMatrix(), work, len(work))
	return mat.DenseCopyOf(system.Slice(n, m, 0, unknowns)), mat.Col(nil, unknowns, system)[n:]
}

// leastSquares returns the c of least norm among those that minimize ‖Ac − b‖.
func leastSquares(a *mat.Dense, b []float64) []float64 {
	m, n := a.Dims()
	// Orthogonal factors serve unless A is close to singular, and cost far less than the SVD.
	factors, c, work := mat.DenseCopyOf(a).RawMatrix(), mat.NewDense(max(m, n), 1, nil), make([]float64, 2*max(m, n))
	copy(c.RawMatrix().Data, b)
	if lapack64.Gels(blas.NoTrans, factors, c.RawMatrix(), work, len(work)) {
		triangle := mat.NewTriDense(min(m, n), m >= n, nil).RawTriangular()
		triangle.Data, triangle.Stride = factors.Data, factors.Stride
		if lapack64.Trcon(mat.CondNorm, triangle, make([]float64, 3*triangle.N), make([]int, triangle.N)) > singular {
			return c.RawMatrix().Data[:n]
		}
	}
	var svd mat.SVD
	solution := mat.NewVecDense(n, nil)
	if svd.Factorize(a, mat.SVDThin) && svd.Rank(singular) > 0 {
		svd.SolveVecTo(solution, mat.NewVecDense(m, slices.Clone(b)), svd.Rank(singular))
	}
	return solution.RawVector().Data
}
