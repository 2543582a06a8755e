package linalg

import "github.com/trustwalk/trustwalk/algo/wide"

// Cauchy minimizes gᵀs + ½sᵀHs along −g within the radius, given norm = ‖g‖. It leaves the unit direction of the
// step in d, and returns its length and the curvature dᵀHd. If g = 0, then d and the length are 0.
func Cauchy(d, g, h []float64, norm float64, radius wide.Float) (length wide.Float, curvature float64) {
	if norm == 0 {
		clear(d)
		return wide.Float{}, Quadratic(h, d)
	}
	DivideTo(d, g, -norm)
	curvature = Quadratic(h, d)
	bend := wide.Of(curvature)
	if radius.Mul(bend).Exceeds(norm) {
		return wide.Of(norm).Div(bend), curvature
	}
	return radius, curvature
}
