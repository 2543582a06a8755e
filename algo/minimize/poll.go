package minimize

import (
	"cmp"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
)

// pollStep is short enough to be local, and long enough for its square to show in a value of f.
const pollStep = 1e-4

// sizes returns the size of each variable at the best point: max{|Xᵢ|, uᵢ} in [Result].
func (s *search) sizes() []float64 {
	sizes := make([]float64, len(s.X))
	for i, x := range s.X {
		sizes[i] = max(math.Abs(x), min(1, cmp.Or(s.options.Delta0, math.Abs(s.x0[i]), 1)))
	}
	return sizes
}

// poll looks both ways along each axis, and ends the search unless it finds a lower value. It owes
// nothing to the models, so it catches a region that shrank because they were badly scaled, or
// because their steps kept leaving the domain of f.
func (s *search) poll() {
	centre, rounding := s.F, 0x1p-50*math.Abs(s.F)
	defined, rises := true, false
	for i, size := range s.sizes() {
		for _, sign := range [...]float64{1, -1} {
			value := s.descend(i, sign*pollStep*size)
			defined, rises = defined && finite(value), rises || value > centre+rounding
			if size < 0.01 { // a small start may say nothing of the variable's scale
				s.descend(i, sign*pollStep)
			}
		}
	}
	switch {
	case s.Status != "" || s.F < centre-rounding:
	case defined && rises:
		s.Status = algo.Converged
	default:
		s.Status = algo.PrecisionExhausted
	}
}

// descend steps from the best point along axis i, and on with doubled steps while f falls. It
// returns the last value.
func (s *search) descend(i int, step float64) float64 {
	for ; ; step *= 2 {
		x, before := slices.Clone(s.X), s.F
		x[i] += step
		if value := s.evaluate(x); value >= before {
			return value
		}
	}
}
