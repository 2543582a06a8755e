package martingale

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// CriticalP returns the p at which the logarithm of a geometric walk has no drift, if a
// step up multiplies it by grow > 1 and a step down by shrink < 1:
//
//	p₀ = ln(1/shrink) / ln(grow/shrink).
func CriticalP(grow, shrink float64) float64 {
	return math.Log(1/shrink) / math.Log(grow/shrink)
}

// LuckyCriticalP returns the p at which p + (1−p)·luck = p0: the threshold when a step
// that should have gone down still goes up with probability luck. It is 0 if luck ≥ p0.
func LuckyCriticalP(p0, luck float64) float64 {
	return max(0, (p0-luck)/(1-luck))
}

// CapProbability returns P(cos θ ≥ c), for 0 ≤ c < 1, where θ is the angle between a
// fixed and a uniformly random direction in n dimensions.
func CapProbability(n int, c float64) float64 {
	if n == 1 {
		return 0.5
	}
	return mathext.RegIncBeta(float64(n-1)/2, 0.5, 1-c*c) / 2
}
