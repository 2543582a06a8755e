package martingale

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Evidence is the logarithm of an e-value: the wealth of a gambler who started with 1 and
// made bets that are at best fair if the hypothesis is true. By Ville's inequality that
// wealth ever reaches 1/α with probability at most α. One may therefore look after every
// observation, and stop whenever one likes.
type Evidence float64

// Rejects reports whether the evidence refutes the hypothesis at level alpha.
func (e Evidence) Rejects(alpha float64) bool { return float64(e) >= -math.Log(alpha) }

// PValue returns min{1, 1/e}, a p-value that is valid at any stopping time.
func (e Evidence) PValue() float64 { return min(1, math.Exp(-float64(e))) }

// Average returns the evidence of a gambler who splits the stake evenly among several
// bets against one hypothesis. It is valid however they depend on each other.
func Average(bets ...Evidence) Evidence {
	logs := make([]float64, len(bets))
	for i, e := range bets {
		logs[i] = float64(e)
	}
	return Evidence(floats.LogSumExp(logs) - math.Log(float64(len(bets))))
}

// stakes is the number of bet sizes that a test mixes. They fall by factors of √2, so one
// of them grows at 97 % or more of the best rate, for effects down to about 10⁻⁴.
const stakes = 32

func mix(bet func(size float64) float64) Evidence {
	var bets [stakes]Evidence
	for i := range bets {
		bets[i] = Evidence(bet(math.Exp2(-float64(i) / 2)))
	}
	return Average(bets[:]...)
}

// Interval is a closed interval of real numbers.
type Interval struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// Contains reports whether x lies in the interval.
func (i Interval) Contains(x float64) bool { return i.Low <= x && x <= i.High }

// Width returns High − Low.
func (i Interval) Width() float64 { return i.High - i.Low }

// boundary bisects between a value that is kept and one that may be refuted.
func boundary(kept, far float64, refuted func(float64) bool) float64 {
	if !refuted(far) {
		return far
	}
	for range 48 {
		if middle := (kept + far) / 2; refuted(middle) {
			far = middle
		} else {
			kept = middle
		}
	}
	return far
}
