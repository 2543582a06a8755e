package model

import (
	"errors"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/problem"
)

// Controlled offers the Good model when the Coin shows heads, and what the adversary
// makes of it otherwise. It needs a [problem.Smooth] objective.
type Controlled struct {
	P    float64 // in [0, 1]; at 1 no model is bad, whatever the coin
	Coin Coin    // the default is [Independent]
	Good Source  // must not be [Stateful]
	Bad  Adversary
}

// Validate reports the first field that is out of range.
func (c Controlled) Validate() error {
	if !(c.P >= 0 && c.P <= 1) {
		return fmt.Errorf("p must be in [0, 1], not %g", c.P)
	}
	if c.Good == nil || c.Bad == nil {
		return errors.New("a controlled model needs both a good source and an adversary")
	}
	if _, ok := c.Good.(Stateful); ok {
		return errors.New("the good source of a controlled model must not keep state")
	}
	return nil
}

// Model implements [Source].
func (c Controlled) Model(at *Site) Model { return modelOf(c.Offer(at)) }

// Offer tosses the coin and returns the two parts of the model. The loop calls it in place of [Controlled.Model]:
// two slices stay in registers, whereas the compiler copies a Model through memory at each call, and the
// processor waits for that. For the same reason it asks this package's good models and adversaries for parts too.
func (c *Controlled) Offer(at *Site) (g, h []float64) {
	var heads bool
	if _, independent := c.Coin.(Independent); independent || c.Coin == nil || !(c.P < 1) {
		heads = at.Toss(c.P)
	} else if coin, ok := c.Coin.(Unconditional); ok {
		heads = coin.toss(c.P, at)
	} else if coin, ok := c.Coin.(Adaptive); ok {
		heads = at.Toss(coin.Chance(c.P, at))
	} else {
		heads = at.Toss(c.Coin.Chance(c.P, at))
	}

	// The commonest good models have no noise, and are the iterate's own derivatives.
	delta := at.Radius.Float64()
	if taylor, ok := c.Good.(Taylor); ok && taylor.Noise*delta <= smallestNoise {
		h = at.Point.Hessian()
		g = at.Point.Grad
	} else if linear, ok := c.Good.(Linear); ok && linear.Noise*delta <= smallestNoise {
		g = at.Point.Grad
	} else {
		g, h = c.offerGood(at)
	}
	if heads {
		return g, h
	}

	switch bad := c.Bad.(type) { // The types are named because a user's adversary may embed one of them.
	case Flip:
		return bad.mislead(g, h, at)
	case Zero:
		return bad.mislead(g, h, at)
	case Random:
		return bad.mislead(g, h, at)
	case Orthogonal:
		return bad.mislead(g, h, at)
	case Coordinate:
		return bad.mislead(g, h, at)
	case Stale:
		return bad.mislead(g, h, at)
	case Worst:
		return bad.mislead(g, h, at)
	case Hide:
		return bad.mislead(g, h, at)
	case Invent:
		return bad.mislead(g, h, at)
	case Huge:
		return bad.mislead(g, h, at)
	case Sideways:
		return bad.mislead(g, h, at)
	case Throttle:
		return bad.mislead(g, h, at)
	}
	bad := c.Bad.Mislead(Model{G: g, H: h}, at)
	return bad.G, bad.H
}

// offerGood returns the two parts of the good model.
func (c *Controlled) offerGood(at *Site) (g, h []float64) {
	switch good := c.Good.(type) {
	case Linear:
		return noisyGradient(at, good.Noise*at.Radius.Float64()), nil
	case Taylor:
		return noisyGradient(at, good.Noise*at.Radius.Float64()), at.Point.Hessian()
	case FullyQuadratic:
		return good.derivatives(at)
	}
	m := c.Good.Model(at)
	return m.G, m.H
}

// Guarantee implements [Guaranteed]. It takes the coin at its word.
func (c Controlled) Guarantee(k problem.Constants, deltaMax float64) Guarantee {
	g := GuaranteeOf(c.Good, k, deltaMax)
	g.P *= c.P
	if _, ok := c.Bad.(UnboundedHessian); ok && c.P < 1 {
		g.Bhm = math.Inf(1)
	}
	return g
}

// Walks reports whether log δ is a plain random walk at small radii: the coin is
// [Independent], the good model is one of this package, and the bad model is rejected
// whenever δ ≤ ratio·‖∇f‖. An infinite ratio means that it is always rejected.
func (c Controlled) Walks(k problem.Constants, deltaMax float64) (ratio float64, ok bool) {
	if _, independent := c.Coin.(Independent); c.Coin != nil && !independent {
		return 0, false
	}
	switch c.Good.(type) {
	case Linear, Taylor, FullyQuadratic:
	default:
		return 0, false
	}
	switch c.Bad.(type) {
	case Zero, Worst:
		return math.Inf(1), true
	case Flip:
		// On a flipped model, actual + predicted decrease ≤ κ_ef δ², and Cauchy decrease
		// predicts at least ½(‖∇f‖ − κ_eg δ)δ. Up to this radius f therefore does not fall.
		a := GuaranteeOf(c.Good, k, deltaMax).Linear
		ratio = 1 / (2*a.Ef + a.Eg)
		return ratio, ratio > 0
	}
	return 0, false
}
