package linalg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
)

// Eigen is a reusable eigendecomposition of a symmetric matrix. It remembers its
// last input, since a rejected step is often followed by the same Hessian.
// The zero value is ready for use.
type Eigen struct {
	// Values holds the eigenvalues in ascending order. They are NaN if the matrix
	// is not finite.
	Values []float64

	input, vectors, work []float64
}

// Factorize decomposes the n×n matrix h, which must not be nil.
func (e *Eigen) Factorize(h []float64, n int) {
	if slices.Equal(h, e.input) {
		return
	}
	if len(e.Values) != n {
		e.Values, e.vectors, e.work = make([]float64, n), make([]float64, n*n), make([]float64, 34*n)
	}
	e.input = append(e.input[:0], h...)
	copy(e.vectors, h)
	finite := !slices.ContainsFunc(h, func(v float64) bool { return v-v != 0 })
	if finite && n == 2 {
		e.factorize2(h)
		return
	}
	if !finite || !(gonum.Implementation{}).Dsyev(lapack.EVCompute, blas.Upper, n, e.vectors, n, e.Values, e.work, len(e.work)) {
		for i := range e.Values {
			e.Values[i] = math.NaN()
		}
		return
	}
	for i := range n {
		for j := range i {
			e.vectors[i*n+j], e.vectors[j*n+i] = e.vectors[j*n+i], e.vectors[i*n+j]
		}
	}
}

func (e *Eigen) factorize2(h []float64) {
	first, second, c, s := gonum.Implementation{}.Dlaev2(h[0], h[1], h[3])
	if second < first {
		first, second, c, s = second, first, -s, c
	}
	e.Values[0], e.Values[1] = first, second
	e.vectors[0], e.vectors[1], e.vectors[2], e.vectors[3] = c, s, -s, c
}

// Vector returns the unit eigenvector of Values[i].
func (e *Eigen) Vector(i int) []float64 {
	n := len(e.Values)
	return e.vectors[i*n : (i+1)*n]
}

// Norm returns the spectral norm of the matrix.
func (e *Eigen) Norm() float64 {
	return max(-e.Values[0], e.Values[len(e.Values)-1])
}

// Tau returns max{‖g‖/max{1, ‖H‖}, −λ_min(H)} for the n×n matrix h, given ‖g‖.
func (e *Eigen) Tau(gradNorm float64, h []float64, n int) float64 {
	if h == nil {
		return gradNorm
	}
	e.Factorize(h, n)
	return max(gradNorm/max(1, e.Norm()), -e.Values[0])
}
