package minimize

import (
	"crypto/sha256"
	"encoding/binary"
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

// digest stands for a point, in a space that does not grow with the dimension.
type digest [16]byte

func digestOf(x []float64) digest {
	bytes := make([]byte, 0, 8*len(x))
	for _, xi := range x {
		bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(xi+0)) // adding 0 turns −0 into 0
	}
	sum := sha256.Sum256(bytes)
	return digest(sum[:])
}

// evaluate returns f(x), or +Inf where that is undefined or the search has ended. It may keep x as the
// best point, and ends the search if it must.
func (s *search) evaluate(x []float64) float64 {
	if s.Status == "" && s.ctx.Err() != nil {
		s.Status = algo.Censored
	}
	if s.Status != "" || slices.ContainsFunc(x, notFinite) {
		return math.Inf(1)
	}
	value, seen := s.seen[digestOf(x)]
	unused := s.unusedKnown()
	switch {
	case seen:
	case len(unused) > 0 && slices.Equal(x, unused[0].X):
		value = unused[0].F
		s.record(x, value)
		s.judge(value, nil)
	case len(unused) > 0 || s.Evaluations >= s.options.Evaluations:
		s.Status = algo.Censored // in the first case only until Minimize has taken in the other known values
		return math.Inf(1)
	default:
		value = s.call(x)
	}
	if !finite(value) {
		return math.Inf(1)
	}
	return value
}

// unusedKnown returns the values of an earlier search that this one has not come to yet.
func (s *search) unusedKnown() []Evaluation {
	known := s.options.Known
	return known[min(s.Evaluations, int64(len(known))):]
}

// call pays for a value of f.
func (s *search) call(x []float64) float64 {
	value, panicked := guard.Value(s.f.Value, make([]float64, len(x)), x)
	broken := guard.Err(s.f)
	if broken != nil {
		value = math.NaN()
	}
	cancelled := !finite(value) && s.ctx.Err() != nil // cancelling may be what broke f
	if broken == nil && !cancelled && s.options.Save != nil {
		broken = s.options.Save(Evaluation{X: slices.Clone(x), F: value})
	}
	s.record(x, value)
	switch {
	case cancelled:
		s.Status = algo.Censored
	case broken != nil:
		s.fail(broken)
	default:
		s.judge(value, panicked)
	}
	return value
}

// record counts a value, and moves the best point to it if it is the lowest.
func (s *search) record(x []float64, value float64) {
	s.Evaluations++
	s.seen[digestOf(x)] = value
	if finite(value) && !(value >= s.F) {
		s.X, s.F = x, value
	}
	if s.options.Observe != nil {
		s.options.Observe(slices.Clone(x), value)
	}
}

// judge fails the search if a new value shows that it cannot begin, or cannot end.
func (s *search) judge(value float64, panicked error) {
	switch {
	case value < -runaway:
		s.fail(fmt.Errorf("%w: it has fallen to %.3g", algo.ErrUnbounded, value))
	case math.IsNaN(s.F):
		s.fail(guard.First(value, panicked))
	case largest(s.X) > runaway*max(1, largest(s.start.x)):
		s.fail(fmt.Errorf("%w or has no minimizer: it is still falling at ‖x‖∞ = %.3g", algo.ErrUnbounded, largest(s.X)))
	}
}

func (s *search) fail(err error) { s.Status, s.Err = algo.Failed, err }

// largest returns ‖x‖∞.
func largest(x []float64) float64 { return floats.Norm(x, math.Inf(1)) }
