package theory

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
)

func ascentPairs() Claim {
	return monitored(Claim{
		ID: "ascent-pairs", Title: "A rise of the gradient takes a long way", Predicted: "Σδ > ε/κ_Lg",
		Statement: "If ‖∇f‖ ≤ ε at iteration k′, exceeds 2ε at k″ and lies in (ε, 2ε] between, then δₖ′ + … + δₖ″₋₁ > ε/κ_Lg. This is what " +
			"turns Lemma 4.2 into Theorem 4.3.",
		Method: "Every such pair is found, for ε ranging over the powers of 2. The sum is allowed the rounding of x at each move.",
		Monitor: func(c Constants) Monitor {
			var a ascents
			return MonitorFunc(func(it *algo.Iteration) Check {
				way := it.Radius.Float64()
				if it.Accepted {
					way += 0x1p-50 * norm(it.At.X)
				}
				eps, sum := a.step(it.At.GradNorm, it.Next.GradNorm, way)
				if eps == 0 || math.IsInf(c.Lg, 1) {
					return NotApplicable()
				}
				return AtMost("ε/κ_Lg ≤ Σδ", eps/c.Lg, sum)
			})
		},
	}, firstOrder())
}

// ascents finds the ascent pairs for all ε = 2ʲ. A measure lies in (ε, 2ε] for just one of
// them, so only one pair can be under way at a time.
type ascents struct {
	eps, way float64 // of the pair under way; eps is 0 if there is none
}

// step takes in a move of the measure and its length. If that completes pairs it returns
// the one with the largest ε, which asks the most, and otherwise 0.
func (a *ascents) step(from, to, way float64) (eps, sum float64) {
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
		*a = ascents{level, way}
	} else if a.eps != level {
		a.eps = 0
	}
	return eps, sum
}
