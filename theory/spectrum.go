package theory

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// The monitors have linear algebra of their own, so that a fault in the algorithm's cannot hide itself.

func norm(v []float64) float64 { return floats.Norm(v, 2) }

// bend returns ½dᵀHd.
func bend(h, d []float64) float64 {
	sum := 0.0
	for i := 0; h != nil && i < len(d); i++ {
		sum += d[i] * floats.Dot(h[i*len(d):(i+1)*len(d)], d)
	}
	return sum / 2
}

// decrease returns −(gᵀs + ½sᵀHs) for the step of an iteration.
func decrease(g, h []float64, it *algo.Iteration) wide.Float {
	d, t := it.Step.Direction, it.Step.Length
	return t.Scale(floats.Dot(g, d)).Add(t.Mul(t).Scale(bend(h, d))).Neg()
}

// predicted returns m(x) − m(x+s).
func predicted(it *algo.Iteration) wide.Float { return decrease(it.Model.G, it.Model.H, it) }

// spectrum finds the extreme eigenvalues of a symmetric matrix and remembers the last answer.
type spectrum struct {
	matrix      []float64
	least, norm float64
}

// of returns λ_min(H) and ‖H‖.
func (s *spectrum) of(h []float64) (least, norm float64) {
	if slices.Equal(h, s.matrix) {
		return s.least, s.norm
	}
	s.matrix = append(s.matrix[:0], h...)
	most := 0.0
	switch len(h) {
	case 0:
		s.least = 0
	case 4:
		mean, radius := (h[0]+h[3])/2, math.Hypot((h[0]-h[3])/2, h[1])
		s.least, most = mean-radius, mean+radius
	default:
		s.least, most = extremes(h)
	}
	s.norm = max(-s.least, most)
	return s.least, s.norm
}

// extremes asks gonum, which in v0.17 fails on a block of entries below 10⁻¹²². The matrix is
// therefore given a largest entry of 1, and entries far below its rounding are dropped.
func extremes(h []float64) (least, most float64) {
	largest, scaled := floats.Norm(h, math.Inf(1)), make([]float64, len(h))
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

// tau returns max{‖g‖/max{1, ‖H‖}, −λ_min(H)}, and a bound on its rounding error.
func (s *spectrum) tau(g, h []float64) (tau, slack float64) {
	least, size := s.of(h)
	tau = norm(g) / max(1, size)
	if slack = 1e-14 * size; -least+slack < tau {
		return tau, 1e-14 * tau
	}
	return max(tau, -least), slack
}

// modelMeasure returns ‖g‖, or τᵐ in Algorithm 5.1, and a bound on its rounding error.
func (s *spectrum) modelMeasure(c *Constants, it *algo.Iteration) (measure, slack float64) {
	if c.secondOrder() {
		return s.tau(it.Model.G, it.Model.H)
	}
	measure = norm(it.Model.G)
	return measure, 1e-14 * measure
}
