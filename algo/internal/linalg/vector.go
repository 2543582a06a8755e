// Package linalg holds the small dense kernels of the iteration. They allocate
// nothing, and for the few variables of a typical experiment they cost less than
// the call into a general library would (see the benchmarks).
//
// A symmetric n×n matrix is a slice of n² values, row after row. A nil matrix is zero.
package linalg

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// Dot returns aᵀb.
func Dot(a, b []float64) float64 {
	if len(a) == 2 {
		return a[0]*b[0] + a[1]*b[1]
	}
	sum := 0.0
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

// Norm returns ‖a‖, also where its square would underflow or overflow.
func Norm(a []float64) float64 {
	if square := Dot(a, a); hasRoot(square) {
		return math.Sqrt(square)
	}
	for _, v := range a {
		if v != 0 {
			return floats.Norm(a, 2)
		}
	}
	return 0 // Zero models are common, and gonum is slow to find their norm.
}

// hasRoot reports whether a sum of squares is so far from underflow and overflow that its root is the norm.
func hasRoot(square float64) bool { return square > 1e-280 && square < 1e280 }

// ScaleTo sets dst = c·a.
func ScaleTo(dst []float64, c float64, a []float64) {
	dst = dst[:len(a)]
	for i, v := range a {
		dst[i] = c * v
	}
}

// DivideTo sets dst = a/c. Unlike a product with 1/c, it is safe for a subnormal c.
func DivideTo(dst, a []float64, c float64) {
	dst = dst[:len(a)]
	for i, v := range a {
		dst[i] = v / c
	}
}

// AddScaledTo sets dst = a + c·b.
func AddScaledTo(dst, a []float64, c float64, b []float64) {
	dst, b = dst[:len(a)], b[:len(a)]
	for i, v := range a {
		dst[i] = v + c*b[i]
	}
}

// Normalize scales a to unit length, unless it is zero, and returns its former norm.
func Normalize(a []float64) float64 {
	if len(a) == 2 { // This spares a call and a loop.
		if square := Dot(a, a); hasRoot(square) {
			norm := math.Sqrt(square)
			a[0] /= norm
			a[1] /= norm
			return norm
		}
	}
	norm := Norm(a)
	if norm > 0 {
		DivideTo(a, a, norm)
	}
	return norm
}

// RandomUnit fills dst with a direction drawn uniformly from the unit sphere.
func RandomUnit(dst []float64, rng *rand.Rand) {
	for {
		for i := range dst {
			dst[i] = rng.NormFloat64()
		}
		if Normalize(dst) > 0 {
			return
		}
	}
}

// MulVec sets dst = H·v for a matrix H that is not nil.
func MulVec(dst, h, v []float64) {
	n := len(v)
	for i := range dst {
		dst[i] = Dot(v, h[i*n:])
	}
}

// Quadratic returns vᵀHv.
func Quadratic(h, v []float64) float64 {
	if len(h) == 4 {
		return quadratic2(h, v[0], v[1])
	}
	if h == nil {
		return 0
	}
	sum, n := 0.0, len(v)
	for i, vi := range v {
		sum += vi * Dot(v, h[i*n:])
	}
	return sum
}

// quadratic2 is Quadratic for v = (x, y).
func quadratic2(h []float64, x, y float64) float64 { return x*(h[0]*x+h[1]*y) + y*(h[2]*x+h[3]*y) }

// AddOuter adds c·vvᵀ to H, which stays exactly symmetric.
func AddOuter(h []float64, c float64, v []float64) {
	n := len(v)
	for i, vi := range v {
		for j, vj := range v {
			h[i*n+j] += c * (vi * vj)
		}
	}
}
