package algo

import (
	"errors"
	"fmt"
)

// MaxJumpHorizon is the iteration up to which a run may jump. That far, a count of iterations is exact as a float64,
// and the exponent of the radius cannot overflow, whatever the factors by which it grows and shrinks.
const MaxJumpHorizon = 1_000_000_000_000_000

// ErrHorizon is wrapped by the error of a run that jumps beyond [MaxJumpHorizon]. The run ends as [Failed].
var ErrHorizon = errors.New("a run cannot be followed beyond iteration 1e15")

// CheckHorizon refuses a valid setup whose runs are apt to fail with [ErrHorizon]: their radius drifts to 0,
// nothing ends them as stalled, and their horizon is too far. A far horizon does no harm to other setups.
func (s Setup) CheckHorizon() error {
	if s.Stop.Iterations <= MaxJumpHorizon {
		return nil
	}
	s.Method = s.Method.Resolved()
	skipper := newSkipper(s)
	if skipper.applies && skipper.p < s.Method.Threshold() && !newStallBound(s).applies {
		return fmt.Errorf("%w, and these runs neither converge nor stall; iterations must be at most that, not %d",
			ErrHorizon, s.Stop.Iterations)
	}
	return nil
}
