package model

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

// A pair is a vector in two variables. Unlike a slice, it stays in registers and needs no loops, so the costliest
// adversaries use it in the plane. Its methods round exactly as the kernels of package linalg do.
type pair struct{ x, y float64 }

// pairOf returns the two entries of v.
func pairOf(v []float64) pair {
	v = v[:2]
	return pair{x: v[0], y: v[1]}
}

// store makes a the two entries of v.
func (a pair) store(v []float64) {
	v = v[:2]
	v[0] = a.x
	v[1] = a.y
}

// is reports whether a and b have the same bits, which tell 0 from −0.
func (a pair) is(b pair) bool {
	return math.Float64bits(a.x) == math.Float64bits(b.x) && math.Float64bits(a.y) == math.Float64bits(b.y)
}

// dot returns aᵀb.
func (a pair) dot(b pair) float64 { return a.x*b.x + a.y*b.y }

// times returns c·a. The conversions keep a compiler from fusing the products with a later sum.
func (a pair) times(c float64) pair { return pair{x: float64(c * a.x), y: float64(c * a.y)} }

// over returns a/c.
func (a pair) over(c float64) pair { return pair{x: a.x / c, y: a.y / c} }

// plus returns a + c·b.
func (a pair) plus(c float64, b pair) pair { return pair{x: a.x + c*b.x, y: a.y + c*b.y} }

// quadratic returns aᵀHa.
func (a pair) quadratic(h []float64) float64 {
	h = h[:4]
	return a.x*(h[0]*a.x+h[1]*a.y) + a.y*(h[2]*a.x+h[3]*a.y)
}

// hold returns a in scratch space.
func (s *Site) hold(a pair) []float64 {
	v := s.scratch.Take(2)
	a.store(v)
	return v
}

// normalize returns a scaled to unit length, unless it is zero, and its former norm.
func (s *Site) normalize(a pair) (unit pair, norm float64) {
	if square := a.dot(a); linalg.Moderate(square) {
		norm = math.Sqrt(square)
		return a.over(norm), norm
	}
	v := s.hold(a)
	norm = linalg.Normalize(v)
	return pairOf(v), norm
}
