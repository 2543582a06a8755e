package estimate

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// Bounded estimates have errors of at most Bound, whatever the radius. The method needs a relaxation of twice that.
type Bounded struct {
	Bound float64 // ε_f ≥ 0
	// Bad uses the whole of both errors to move ρ̃ its way. If it is nil, they are independent and uniform.
	Bad Adversary
}

// Validate reports a bound that is out of range.
func (b Bounded) Validate() error { return checkError(b.Bound) }

// Estimate implements [Source].
func (b Bounded) Estimate(at *Site) Estimate {
	bound := wide.Of(b.Bound)
	e := Estimate{Samples: oneSampleEach}
	switch {
	case b.Bad == nil:
		e.AtIterate = bound.Scale(2*at.Rand().Float64() - 1)
		e.AtTrial = bound.Scale(2*at.Rand().Float64() - 1)
	case b.Bad.Favours(at):
		e.AtIterate = bound
		e.AtTrial = bound.Neg()
	default:
		e.AtIterate = bound.Neg()
		e.AtTrial = bound
	}
	return e
}

// Guarantee implements [Guaranteed].
func (b Bounded) Guarantee() Guarantee {
	if b.Bound == 0 {
		return Exact{}.Guarantee()
	}
	return Guarantee{Accuracy: math.Inf(1), Bound: b.Bound}
}
