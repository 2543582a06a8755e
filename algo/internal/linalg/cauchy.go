package linalg

import "github.com/trustwalk/trustwalk/algo/wide"

// Cauchy minimizes gᵀs + ½sᵀHs along −g within the radius, given norm = ‖g‖. It leaves the unit direction of the
// step in d, and returns its length and the curvature dᵀHd. If g = 0, then d and the length are 0.
func Cauchy(d, g, h []float64, norm float64, radius wide.Float) (length wide.Float, curvature float64) {
	if norm == 0 {
		clear(d)
		return wide.Float{}, Quadratic(h, d)
	}
	if len(h) == 4 && len(g) == 2 && len(d) == 2 { // This keeps the direction in registers.
		x := g[0] / -norm
		y := g[1] / -norm
		d[0] = x
		d[1] = y
		curvature = quadratic2(h, x, y)
	} else {
		DivideTo(d, g, -norm)
		curvature = Quadratic(h, d)
	}
	if curvature <= 0 {
		return radius, curvature
	}

	// Far from the ends of float64 its arithmetic gives the same bits as the wide one, and costs less.
	// A radius that underflows does no harm, since its product with the curvature is then far below the norm.
	if delta := radius.Float64(); delta < 0x1p99 && Moderate(norm) && curvature < 0x1p500 {
		if delta*curvature > norm {
			return wide.Of(norm / curvature), curvature
		}
		return radius, curvature
	}
	bend := wide.Of(curvature)
	if radius.Mul(bend).Exceeds(norm) {
		return wide.Of(norm).Div(bend), curvature
	}
	return radius, curvature
}
