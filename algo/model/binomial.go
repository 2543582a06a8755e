package model

import (
	"math"
	"math/rand/v2"
)

// rareHeads draws the number of heads in n tosses from the waiting times between them. Its cost grows
// with that number, and not with n.
func rareHeads(n int64, chance float64, rng *rand.Rand) int64 {
	rate := -math.Log1p(-chance)
	for heads := int64(0); ; heads++ {
		tails := math.Floor(rng.ExpFloat64() / rate)
		if !(tails < float64(n)) {
			return heads
		}
		n -= int64(tails) + 1
	}
}

// manyHeads draws the number of heads in n tosses, of which over 100 are expected and at most half. It draws
// by rejection, and works with the distance from the mean, so that no two large numbers are subtracted.
func manyHeads(n int64, chance float64, rng *rand.Rand) int64 {
	mean := float64(n) * chance
	deviation := math.Sqrt(mean * (1 - chance))
	centre := int64(mean)
	for {
		// At z deviations from the centre, a count is at most exp(1 − z) times as likely as the centre. The
		// normal curve stays below exp(½ − z), and the other ½ is room for the skew and for rounding to a count.
		z := rng.ExpFloat64()
		distance := int64(math.Round(z * deviation))
		if rng.Uint64()&1 == 0 {
			distance = -distance
		}
		if distance < -centre || distance > n-centre {
			continue
		}
		if math.Log(rng.Float64())+1-z < logOdds(n, centre, distance, chance) {
			return centre + distance
		}
	}
}

// logOdds returns ln P(centre + distance) − ln P(centre) for the number of heads in n tosses.
func logOdds(n, centre, distance int64, chance float64) float64 {
	heads, tails, d := float64(centre)+1, float64(n-centre)+1, float64(distance)
	slope := math.Log(tails * chance / (heads * (1 - chance)))
	return d*slope - logGammaBend(heads, d) - logGammaBend(tails, -d)
}

// logGammaBend returns ln Γ(a + d) − ln Γ(a) − d ln a, by Stirling's series.
func logGammaBend(a, d float64) float64 {
	remainder := func(x float64) float64 { return 1/(12*x) - 1/(360*x*x*x) }
	return (a+d-0.5)*math.Log1p(d/a) - d + remainder(a+d) - remainder(a)
}
