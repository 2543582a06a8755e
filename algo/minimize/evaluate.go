package minimize

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/internal/guard"
)

// runaway is the size of −f, or of x relative to x₀, that is taken for infinite.
const runaway = 1e100

type sample struct {
	x []float64
	f float64
}

// evaluate returns f(x), or +Inf where that is undefined or the search has ended. It keeps x,
// moves to it if it is the best point, and ends the search if it must.
func (s *search) evaluate(x []float64) float64 {
	if s.Status == "" && (s.Evaluations >= s.options.Evaluations || s.ctx.Err() != nil) {
		s.Status = algo.Censored
	}
	if s.Status != "" || slices.ContainsFunc(x, notFinite) {
		return math.Inf(1)
	}
	if s.Evaluations > 0 && slices.Equal(x, s.X) { // the step was lost in rounding
		return s.F
	}
	s.Evaluations++
	value, panicked := guard.Value(s.f.Value, make([]float64, len(x)), x)
	var broken error
	if fallible, ok := s.f.(interface{ Err() error }); ok {
		if broken = fallible.Err(); broken != nil {
			value = math.NaN()
		}
	}
	if finite(value) {
		if s.samples = append(s.samples, sample{x, value}); !(value >= s.F) {
			s.X, s.F = x, value
		}
	}
	if s.options.Observe != nil {
		s.options.Observe(slices.Clone(x), value)
	}
	switch {
	case !finite(value) && s.ctx.Err() != nil: // cancelling may be what broke f
		s.Status = algo.Censored
	case broken != nil:
		s.fail(broken)
	case value < -runaway:
		s.fail(fmt.Errorf("%w: it has fallen to %.3g", algo.ErrUnbounded, value))
	case math.IsNaN(s.F):
		s.fail(guard.First(value, panicked))
	case largest(s.X) > runaway*max(1, largest(s.x0)):
		s.fail(fmt.Errorf("%w or has no minimizer: it is still falling at ‖x‖∞ = %.3g", algo.ErrUnbounded, largest(s.X)))
	}
	if !finite(value) {
		return math.Inf(1)
	}
	return value
}

func (s *search) fail(err error) { s.Status, s.Err = algo.Failed, err }

// largest returns ‖x‖∞.
func largest(x []float64) float64 { return floats.Norm(x, math.Inf(1)) }
