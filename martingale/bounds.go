package martingale

import "math"

// Azuma returns the Azuma–Hoeffding bound exp(−t²/(2n·c²)) on the probability that a
// submartingale with increments in [−c, c] falls t or more below its start at some time
// within n steps. By symmetry it also bounds the rise of a supermartingale.
func Azuma(t, n, c float64) float64 {
	if t <= 0 {
		return 1
	}
	return math.Exp(-t * t / (2 * n * c * c))
}

// Ville returns Ville's bound min{1, start/level} on the probability that a nonnegative
// supermartingale ever reaches the level.
func Ville(start, level float64) float64 { return min(1, start/level) }

// ClimbDeadline returns a number of steps within which a ±1 walk climbs m levels with
// probability at least 1 − risk, if each step is up with conditional probability at least
// p. It comes from [Azuma], and is +Inf for p ≤ ½.
func ClimbDeadline(p, m, risk float64) float64 {
	if p <= 0.5 {
		return math.Inf(1)
	}
	// Solve (2p−1)k − √(2k·ln(1/risk)) = m for √k.
	drift, spread := 2*p-1, math.Sqrt(-2*math.Log(risk))
	root := (spread + math.Sqrt(spread*spread+4*drift*m)) / (2 * drift)
	return math.Ceil(root * root)
}
