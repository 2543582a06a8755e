package check

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// Ascents finds the ascent pairs of a run for all ε = 2ʲ. A measure lies in (ε, 2ε] for just
// one of them, so only one pair can be under way at a time.
type Ascents struct {
	// These describe the last pair that began. eps is 0 until one has. If the measure falls back to ε, it cannot
	// pass 2ε without beginning a new pair.
	eps, way float64
}

// Step takes in a move of the measure and its length. If that completes pairs, it returns the ε
// and the summed length of the one with the largest ε, which asks the most. Otherwise eps is 0.
func (a *Ascents) Step(from, to, way float64) (eps, sum float64) {
	a.way += way
	if from == to {
		return 0, 0
	}
	fraction, exponent := math.Frexp(to)
	if fraction == 0.5 {
		exponent--
	}
	level := math.Ldexp(1, exponent-1) // level < to ≤ 2·level
	switch {
	case to > 0 && from <= level/2:
		eps, sum = level/2, way
	case a.eps > 0 && to > 2*a.eps:
		eps, sum = a.eps, a.way
	}
	if to > 0 && from <= level {
		*a = Ascents{eps: level, way: way}
	}
	return eps, sum
}

// Reach returns how far an iteration can have moved x: its radius, and the rounding of x if it did move.
func Reach(it *algo.Iteration) float64 {
	if it.Accepted {
		return it.Radius.Float64() + 0x1p-50*recompute.Norm(it.At.X)
	}
	return it.Radius.Float64()
}
