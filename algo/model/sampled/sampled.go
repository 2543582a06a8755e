// Package sampled holds random models that are made from values of f, or from some of its
// terms, as a real method would make them. Their p is not known: package audit measures it.
package sampled

import (
	"cmp"
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Subsample is the linear model from min{all, ⌈Batch/δ²⌉} terms of a [problem.FiniteSum], drawn
// without replacement. The error of its gradient is thus of the order δ/√Batch. Each term
// counts as one evaluation. On any other objective the run ends in an error.
type Subsample struct {
	Batch float64 // positive; the default is 1
}

// Model implements [model.Source].
func (s Subsample) Model(at *model.Site) model.Model {
	sum, ok := at.Point.Function().(problem.FiniteSum)
	if !ok {
		return model.Model{}
	}
	g, terms, delta := at.Vector(), sum.Terms(), at.Radius.Float64()
	size := int(min(math.Ceil(cmp.Or(s.Batch, 1)/(delta*delta)), float64(terms)))
	for i, wanted := 0, size; wanted > 0; i++ {
		if at.Rand().IntN(terms-i) < wanted {
			sum.AddTermGradient(g, at.Point.X, i)
			wanted--
		}
	}
	at.Evaluations += int64(size)
	linalg.DivideTo(g, g, float64(size))
	return model.Model{G: g}
}

// Differences is the linear model from forward differences with step δ, where each of the n
// evaluations is off by a standard normal error with probability Fault. At small radii it is
// thus fully linear with probability (1 − Fault)ⁿ.
type Differences struct {
	Fault float64 // in [0, 1]
}

// Model implements [model.Source].
func (d Differences) Model(at *model.Site) model.Model {
	g, x := at.Vector(), at.Vector()
	copy(x, at.Point.X)
	for i, xi := range at.Point.X {
		x[i] = xi + at.Radius.Float64()
		change := at.Evaluate(x) - at.Point.Value()
		if at.Rand().Float64() < d.Fault {
			change += at.Rand().NormFloat64()
		}
		if slope := change / (x[i] - xi); slope-slope == 0 {
			g[i] = slope
		}
		x[i] = xi
	}
	return model.Model{G: g}
}
