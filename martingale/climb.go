package martingale

import "math"

// ClimbProbability returns the probability min{1, (p/q)^m} that a walk with
// independent steps ever climbs m levels.
func ClimbProbability(p float64, m int) float64 {
	if p >= 0.5 || m <= 0 {
		return 1
	}
	return math.Pow(p/(1-p), float64(m))
}

// MeanClimbTime returns m/(2p−1), the mean time to climb m ≥ 1 levels. It is +Inf for p ≤ ½.
func MeanClimbTime(p float64, m int) float64 {
	if p <= 0.5 {
		return math.Inf(1)
	}
	return float64(m) / (2*p - 1)
}

// FairClimbTail returns m·√(2/(πk)), to which the probability that a fair walk has not
// climbed m levels in k steps is asymptotic as k → ∞.
func FairClimbTail(m int, k float64) float64 {
	return float64(m) * math.Sqrt(2/(math.Pi*k))
}

// ClimbSurvival returns P(T > k) for k = 0 … horizon, where T is the time to climb m ≥ 1
// levels with independent steps. It sums the hitting-time theorem,
// P(T = k) = (m/k)·P(X_k = m), in O(horizon) operations, to an absolute error of about 10⁻¹⁰.
func ClimbSurvival(p float64, m, horizon int) []float64 {
	survival := make([]float64, horizon+1)
	left, logMass := 1.0, float64(m)*math.Log(p)
	for k := range survival {
		if k >= m && (k-m)%2 == 0 {
			left = max(0, left-math.Exp(logMass))
			t, downs := float64(k), float64(k-m)/2
			logMass += math.Log(p * (1 - p) * t * (t + 1) / ((downs + 1) * (t - downs + 1)))
		}
		survival[k] = left
	}
	return survival
}

// Law is the distribution of a walk at one time, with absorption at a ceiling.
type Law struct {
	// Mass[j] is the probability of having made j steps up without being absorbed.
	// After k steps that is the position 2j − k.
	Mass []float64
	// Survival[i] is the probability of not having been absorbed by step i.
	Survival []float64
}

// Evolve computes the exact law after the given number of steps by dynamic programming,
// in O(steps²) operations. The chance of a step up may depend on the time k and the
// position x. The walk is absorbed on reaching the ceiling ≥ 1; one above steps is never met.
func Evolve(steps, ceiling int, chance func(k, x int) float64) Law {
	law := Law{Mass: make([]float64, steps+1), Survival: make([]float64, steps+1)}
	law.Mass[0], law.Survival[0] = 1, 1
	for k := range steps {
		law.Survival[k+1] = law.Survival[k]
		for j := k; j >= 0; j-- {
			if law.Mass[j] == 0 {
				continue
			}
			up := law.Mass[j] * chance(k, 2*j-k)
			law.Mass[j] -= up
			if 2*j-k+1 >= ceiling {
				law.Survival[k+1] -= up
			} else {
				law.Mass[j+1] += up
			}
		}
	}
	return law
}
