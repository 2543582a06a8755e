package martingale

import (
	"fmt"
	"math"
)

// DriftTest tests "this process is a submartingale" from its increments, which must lie
// in [−Bound, Bound] and may depend on each other in any way.
//
// It mixes the empirical-Bernstein supermartingales of Fan, Grama and Liu (2015), as used
// by Howard, Ramdas, McAuliffe and Sekhon (2021): for ξ = −increment/Bound and 0 < λ < 1,
//
//	exp(λ Σξ − ψ(λ) Σξ²),  ψ(λ) = −ln(1−λ) − λ.
//
// Its power thus follows the size of the increments that occur, not of the bound.
type DriftTest struct {
	Bound float64

	n            int64
	sum, squares float64
}

// Observe adds one increment. It returns an error, and adds nothing, if that is out of bounds.
func (d *DriftTest) Observe(increment float64) error { return d.Bet(1, increment) }

// Bet adds an increment with a stake in [0, 1], which must be chosen from the past alone.
// A submartingale stays one under such stakes, so they may be put where the history
// suggests that the drift is negative. The other methods then speak of the staked process.
func (d *DriftTest) Bet(stake, increment float64) error {
	if !(math.Abs(increment) <= d.Bound && stake >= 0 && stake <= 1) {
		return fmt.Errorf("the increment %g must be within ±%g and the stake %g in [0, 1]", increment, d.Bound, stake)
	}
	x := stake * increment / d.Bound
	d.n, d.sum, d.squares = d.n+1, d.sum+x, d.squares+x*x
	return nil
}

// Add appends the increments of e, which has the same Bound.
func (d *DriftTest) Add(e DriftTest) {
	d.n, d.sum, d.squares = d.n+e.n, d.sum+e.sum, d.squares+e.squares
}

// N returns the number of increments.
func (d *DriftTest) N() int64 { return d.n }

// Mean returns the average increment, or NaN if there is none.
func (d *DriftTest) Mean() float64 { return d.Bound * d.sum / float64(d.n) }

// Below returns the evidence against "the conditional means so far average at least
// drift". With drift = 0 that is evidence against a submartingale.
func (d *DriftTest) Below(drift float64) Evidence { return d.against(-1, drift) }

// Above returns the evidence against "… at most drift".
func (d *DriftTest) Above(drift float64) Evidence { return d.against(1, drift) }

func (d *DriftTest) against(side, drift float64) Evidence {
	excess := side * (d.sum - float64(d.n)*drift/d.Bound)
	return mix(func(size float64) float64 {
		lambda := 0.9 * size
		return lambda*excess + (math.Log1p(-lambda)+lambda)*d.squares
	})
}

// Interval returns a confidence sequence for the average conditional mean of the
// increments so far: with probability at least 1 − alpha it contains that average at all
// times at once.
func (d *DriftTest) Interval(alpha float64) Interval {
	if d.n == 0 {
		return Interval{-d.Bound, d.Bound}
	}
	return Interval{
		Low:  boundary(d.Mean(), -d.Bound, func(m float64) bool { return d.Above(m).Rejects(alpha / 2) }),
		High: boundary(d.Mean(), d.Bound, func(m float64) bool { return d.Below(m).Rejects(alpha / 2) }),
	}
}
