package recompute

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// Spectrum finds the extreme eigenvalues of a symmetric matrix and remembers the last answer.
type Spectrum struct {
	matrix      []float64
	least, norm float64
}

// Of returns λ_min(H) and ‖H‖.
func (s *Spectrum) Of(h []float64) (least, norm float64) {
	if slices.Equal(h, s.matrix) {
		return s.least, s.norm
	}
	s.matrix = append(s.matrix[:0], h...)
	least, most := extremes(h)
	s.least = least
	s.norm = max(-least, most)
	return s.least, s.norm
}

// extremes returns the least and the greatest eigenvalue.
func extremes(h []float64) (least, most float64) {
	if len(h) == 0 {
		return 0, 0
	}
	if len(h) == 4 {
		mean := (h[0] + h[3]) / 2
		radius := math.Hypot((h[0]-h[3])/2, h[1])
		return mean - radius, mean + radius
	}
	// In v0.17 gonum fails on a block of entries below 10⁻¹²². The matrix is therefore given a
	// largest entry of 1, and entries far below its rounding are dropped.
	largest := floats.Norm(h, math.Inf(1))
	scaled := make([]float64, len(h))
	for i, v := range h {
		if math.Abs(v) > 1e-20*largest {
			scaled[i] = v / largest
		}
	}
	var e mat.EigenSym
	n := int(math.Sqrt(float64(len(h))))
	if floats.HasNaN(h) || !e.Factorize(mat.NewSymDense(n, scaled), false) {
		return math.NaN(), math.NaN()
	}
	return largest * e.RawValues()[0], largest * e.RawValues()[n-1]
}

// Tau returns max{‖g‖/max{1, ‖H‖}, −λ_min(H)}, and a bound on its rounding error.
func (s *Spectrum) Tau(g, h []float64) (tau, slack float64) {
	least, size := s.Of(h)
	tau = Norm(g) / max(1, size)
	slack = 1e-14 * size
	if -least+slack < tau {
		return tau, 1e-14 * tau
	}
	return max(tau, -least), slack
}

// ModelMeasure returns ‖g‖, or τᵐ in Algorithm 5.1, and a bound on its rounding error.
func (s *Spectrum) ModelMeasure(c *claim.Constants, it *algo.Iteration) (measure, slack float64) {
	if c.SecondOrder() {
		return s.Tau(it.Model.G, it.Model.H)
	}
	return normWithSlack(it.Model.G)
}
