package sampled

import (
	"cmp"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Subsample is the linear model from min{Terms, ⌈Batch/δ²⌉} terms of a [problem.FiniteSum], drawn
// without replacement. The error of its gradient is thus of the order δ/√Batch. Each term
// counts as one evaluation. On any other objective the run ends in an error.
type Subsample struct {
	Batch float64 // positive and finite; the default is 1
}

// Validate reports a batch that is out of range.
func (s Subsample) Validate() error {
	if s.Batch < 0 || !finite(s.Batch) {
		return fmt.Errorf("batch must be positive and finite, not %g", s.Batch)
	}
	return nil
}

// Model implements [model.Source].
func (s Subsample) Model(at *model.Site) model.Model {
	sum, ok := at.Point.Function().(problem.FiniteSum)
	if !ok {
		return model.Model{}
	}
	g, terms, delta := at.Vector(), sum.Terms(), at.Radius.Float64()
	size := int(min(max(1, math.Ceil(cmp.Or(s.Batch, 1)/(delta*delta))), float64(terms)))
	if !at.Spend(int64(size)) {
		return zeroModel(at)
	}
	// Floyd's algorithm (Bentley and Floyd, 1987) takes one draw for each term of the sample.
	taken := make([]uint64, terms/64+1)
	for last := terms - size; last < terms; last++ {
		i := last
		if size < terms {
			if j := at.Rand().IntN(last + 1); taken[j/64]>>(j%64)&1 == 0 {
				i = j
			}
			taken[i/64] |= 1 << (i % 64)
		}
		sum.AddTermGradient(g, at.Point.X, i)
	}
	if linalg.DivideTo(g, g, float64(size)); !finite(linalg.Norm(g)) {
		return zeroModel(at)
	}
	return model.Model{G: g}
}
