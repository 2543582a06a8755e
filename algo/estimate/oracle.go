package estimate

import (
	"math/rand/v2"

	"github.com/trustwalk/trustwalk/algo/internal/guard"
	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Oracle is a source that gives values: an estimate of f(x) for the given radius, and the number of samples that
// it took. It is called concurrently, and is repeatable if it takes all its randomness from rng. If it panics or
// gives NaN, the step is rejected.
//
// The method subtracts these values, so it cannot see a decrease below their last digit. A [Func] has no such limit.
type Oracle func(x []float64, radius wide.Float, rng *rand.Rand) (value, samples float64)

// Estimate implements [Source].
func (o Oracle) Estimate(at *Site) Estimate {
	x := at.Point.X
	if len(at.trial) != len(x) {
		at.trial = make([]float64, len(x))
		at.argument = make([]float64, len(x))
	}
	linalg.AddScaledTo(at.trial, x, at.Step.Length.Float64(), at.Step.Direction)

	var spent wide.Float
	ask := func(x []float64) float64 {
		value, samples := o(x, at.Radius, at.Rand())
		spent = spent.Add(wide.Of(samples))
		return value
	}
	before, _ := guard.Value(ask, at.argument, x)
	after, _ := guard.Value(ask, at.argument, at.trial)

	truth := wide.Of(at.Point.Value())
	seen := wide.Of(before - after).Add(wide.Of(at.Relax))
	return Estimate{
		AtIterate: wide.Of(before).Sub(truth),
		AtTrial:   wide.Of(after).Sub(truth).Add(at.Actual),
		Samples:   spent,
		staged:    true,
		rho:       seen.Div(at.Predicted).Float64(),
	}
}
