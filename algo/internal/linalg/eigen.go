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
		e.Values = make([]float64, n)
		e.input = make([]float64, n*n)
		e.vectors = make([]float64, n*n)
		e.work = make([]float64, 34*n)
	}
	if n == 2 && e.factorize2(h) {
		return
	}
	e.factorizeAny(h, n)
}

// factorizeAny decomposes a matrix of any size with LAPACK.
func (e *Eigen) factorizeAny(h []float64, n int) {
	copy(e.input, h)
	largest := 0.0
	for _, v := range h {
		largest = max(largest, math.Abs(v))
	}
	finite := largest-largest == 0
	// gonum v0.17 returns wrong eigenvalues for a block of entries below 10⁻¹²². So scale the
	// matrix by a power of two, and drop what is far below the rounding of its largest entry.
	_, exponent := math.Frexp(largest)
	for i, v := range h {
		if e.vectors[i] = 0; math.Abs(v) > 1e-20*largest {
			e.vectors[i] = math.Ldexp(v, -exponent)
		}
	}
	var lib gonum.Implementation
	if !finite || !lib.Dsyev(lapack.EVCompute, blas.Upper, n, e.vectors, n, e.Values, e.work, len(e.work)) {
		for i := range e.Values {
			e.Values[i] = math.NaN()
		}
		return
	}
	for i := range n {
		e.Values[i] = math.Ldexp(e.Values[i], exponent)
		for j := range i {
			e.vectors[i*n+j], e.vectors[j*n+i] = e.vectors[j*n+i], e.vectors[i*n+j]
		}
	}
}

// factorize2 decomposes a 2×2 matrix if it is finite, and reports whether it has.
func (e *Eigen) factorize2(h []float64) bool {
	h = h[:4]
	if (h[0]-h[0])+(h[1]-h[1])+(h[2]-h[2])+(h[3]-h[3]) != 0 {
		return false
	}
	input := e.input[:4]
	input[0], input[1] = h[0], h[1]
	input[2], input[3] = h[2], h[3]
	first, second, c, s := gonum.Implementation{}.Dlaev2(h[0], h[1], h[3])
	if second < first {
		first, second = second, first
		c, s = -s, c
	}
	values, vectors := e.Values[:2], e.vectors[:4]
	values[0], values[1] = first, second
	vectors[0], vectors[1] = c, s
	vectors[2], vectors[3] = -s, c
	return true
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

// Extremes returns λ_min(H) and ‖H‖ for the n×n matrix h, which may be nil. It is faster than
// Factorize in two and three variables.
func (e *Eigen) Extremes(h []float64, n int) (least, norm float64) {
	if h == nil {
		return 0, 0
	}
	// The closed forms err by a few roundings of ‖H‖, so the sign of a small λ_min is left to LAPACK.
	if least, most := closedForm(h); math.Abs(least) > 1e-9*math.Abs(most) {
		return least, max(-least, most)
	}
	e.Factorize(h, n)
	return e.Values[0], e.Norm()
}

// closedForm returns the least and the greatest eigenvalue, or zeros where it has no accurate formula.
func closedForm(h []float64) (least, most float64) {
	switch len(h) {
	case 4:
		mean, half := (h[0]+h[3])/2, (h[0]-h[3])/2
		if square := half*half + h[1]*h[1]; square > 1e-200 && square < 1e200 {
			return mean - math.Sqrt(square), mean + math.Sqrt(square)
		}
	case 9:
		// Viète's solution of the characteristic polynomial of H − mean·I. It loses digits near a double root.
		mean := (h[0] + h[4] + h[8]) / 3
		a, b, c := h[0]-mean, h[4]-mean, h[8]-mean
		square := (a*a + b*b + c*c + 2*(h[1]*h[1]+h[2]*h[2]+h[5]*h[5])) / 6
		radius := math.Sqrt(square)
		determinant := a*(b*c-h[5]*h[5]) - h[1]*(h[1]*c-h[5]*h[2]) + h[2]*(h[1]*h[5]-b*h[2])
		if triple := determinant / (2 * square * radius); square > 1e-100 && square < 1e100 && math.Abs(triple) < 0.99 {
			sin, cos := math.Sincos(math.Acos(triple) / 3)
			return mean - radius*(cos+1.7320508075688772*sin), mean + 2*radius*cos
		}
	}
	return 0, 0
}

// Tau returns max{‖g‖/max{1, ‖H‖}, −λ_min(H)}.
func Tau(gradNorm, least, norm float64) float64 { return max(gradNorm/max(1, norm), -least) }
