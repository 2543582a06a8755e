package martingale

import "math"

// Tally counts the outcomes of tosses that may depend on each other in any way, and
// whose number may depend on the outcomes. The zero value is empty.
type Tally struct{ Heads, Tails int64 }

// Observe adds one toss.
func (t *Tally) Observe(heads bool) {
	if heads {
		t.Heads++
	} else {
		t.Tails++
	}
}

// Add appends the tosses of u, which came after those of t or are independent of them.
func (t *Tally) Add(u Tally) { t.Heads, t.Tails = t.Heads+u.Heads, t.Tails+u.Tails }

// N returns the number of tosses.
func (t Tally) N() int64 { return t.Heads + t.Tails }

// Share returns the share of heads, or NaN if there was no toss.
func (t Tally) Share() float64 { return float64(t.Heads) / float64(t.N()) }

// Below returns the evidence against "each toss is heads with conditional probability at
// least p". It mixes, over λ > 0, the supermartingales
//
//	exp(−λ·heads) / (1 − p + p·e^(−λ))ⁿ.
//
// By Jensen's inequality it is equally valid against the weaker hypothesis that the
// conditional probabilities so far average at least p.
func (t Tally) Below(p float64) Evidence {
	if p >= 1 && t.Tails > 0 {
		return Evidence(math.Inf(1))
	}
	return mix(func(size float64) float64 {
		lambda := 6 * size
		return -lambda*float64(t.Heads) - float64(t.N())*math.Log1p(p*math.Expm1(-lambda))
	})
}

// Above returns the evidence against "… at most p".
func (t Tally) Above(p float64) Evidence { return Tally{t.Tails, t.Heads}.Below(1 - p) }

// Interval returns a confidence sequence for the average of the conditional
// probabilities of heads so far: with probability at least 1 − alpha it contains that
// average at all times at once.
func (t Tally) Interval(alpha float64) Interval {
	if t.N() == 0 {
		return Interval{0, 1}
	}
	return Interval{
		Low:  boundary(t.Share(), 0, func(p float64) bool { return t.Above(p).Rejects(alpha / 2) }),
		High: boundary(t.Share(), 1, func(p float64) bool { return t.Below(p).Rejects(alpha / 2) }),
	}
}

// CoinTest tests "each toss is heads with conditional probability at least p" and can bet
// on the history. Each toss is filed under a context, such as "the last toss was tails",
// which must be chosen before the outcome is known. One bet is made on all tosses and one
// on each context, so a coin that is short in one context is caught even if its overall
// share is right. Make one with make(CoinTest, contexts).
type CoinTest []Tally

// Observe adds one toss under a context in [0, len(c)).
func (c CoinTest) Observe(context int, heads bool) { c[context].Observe(heads) }

// Add appends the tosses of a test with the same contexts.
func (c CoinTest) Add(d CoinTest) {
	for i, t := range d {
		c[i].Add(t)
	}
}

// Total returns the tally over all contexts.
func (c CoinTest) Total() Tally {
	var total Tally
	for _, t := range c {
		total.Add(t)
	}
	return total
}

// Below returns the evidence against the hypothesis.
func (c CoinTest) Below(p float64) Evidence {
	bets := []Evidence{c.Total().Below(p)}
	for _, t := range c {
		bets = append(bets, t.Below(p))
	}
	return Average(bets...)
}

// Ceiling returns the largest p that is not refuted at level alpha. With probability at
// least 1 − alpha it never falls below the least conditional probability of the coin.
func (c CoinTest) Ceiling(alpha float64) float64 {
	return boundary(0, 1, func(p float64) bool { return c.Below(p).Rejects(alpha) })
}
