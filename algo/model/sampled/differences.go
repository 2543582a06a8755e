package sampled

import (
	"cmp"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/model"
)

// Differences is the linear model gᵢ = (f(x + δeᵢ) − f(x))/δ, where each of the n evaluations
// may be faulty. At small radii it is thus fully linear with probability (1 − Fault)ⁿ. A
// quotient that is not finite is taken as 0.
type Differences struct {
	// Fault, in [0, 1], is the probability that an evaluation is wrong.
	Fault float64
	// Size is positive and finite; the default is 1. A wrong value is off by between ½·Size and
	// 1½·Size, up or down.
	Size float64
}

// Validate reports a field that is out of range.
func (d Differences) Validate() error {
	switch {
	case !(d.Fault >= 0 && d.Fault <= 1):
		return fmt.Errorf("fault must be a probability in [0, 1], not %g", d.Fault)
	case d.Size < 0 || !finite(d.Size):
		return fmt.Errorf("the size of a fault must be positive and finite, not %g", d.Size)
	}
	return nil
}

// Model implements [model.Source].
func (d Differences) Model(at *model.Site) model.Model {
	g, x := at.Vector(), at.Vector()
	for i, xi := range at.Point.X {
		copy(x, at.Point.X)
		x[i] += at.Radius.Float64()
		step := x[i] - xi
		change := at.Evaluate(x) - at.Point.Value()
		if at.Rand().Float64() < d.Fault {
			u := 2*at.Rand().Float64() - 1
			change += cmp.Or(d.Size, 1) * (u + math.Copysign(0.5, u))
		}
		if slope := change / step; finite(slope) {
			g[i] = slope
		}
	}
	return model.Model{G: g}
}
