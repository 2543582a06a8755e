package algo

import (
	"errors"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/guard"
	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// ErrNoisy is the cause for refusing an objective that gave two values, or two gradients, at one point.
// Differences in the last four bits count as rounding.
//
// [NewRunner] compares values at x₀. A run takes each value that decides a step twice, and the value at its last
// iterate too. With derivatives these repeats are the simulator's, and are not counted. Without them they count as
// evaluations, so a run with a budget makes only the last, and only if the budget has room for it.
var ErrNoisy = errors.New("f is not deterministic")

const (
	// roundingJitter is the relative difference that another order of summation can explain.
	roundingJitter = 0x1p-48
	// repeatsAtStart is the number of further values that are taken at x₀.
	repeatsAtStart = 3
)

// firstValue returns f(x₀), or the reason why no run can start there.
func firstValue(s Setup) (float64, error) {
	argument := make([]float64, len(s.X0))
	first, panicked := guard.Value(s.Problem.Value, argument, s.X0)
	if err := guard.Err(s.Problem); err != nil {
		return 0, err
	}
	if err := guard.First(first, panicked); err != nil {
		return 0, err
	}
	for range repeatsAtStart {
		again, _ := guard.Value(s.Problem.Value, argument, s.X0)
		if err := compareValues(s.Problem, first, again); err != nil {
			return 0, fmt.Errorf("at x0: %w", err)
		}
	}
	return first, nil
}

// checkFirstGradient is given two points that were made at x₀.
func checkFirstGradient(p, again *problem.Point) error {
	if p.Grad == nil {
		return nil
	}
	if !finite(p.GradNorm) {
		return fmt.Errorf("the gradient of f must be finite at x0, but its norm is %g there: "+
			"it overflows float64 or has no finite value; choose another x0", p.GradNorm)
	}
	difference := make([]float64, len(p.Grad))
	linalg.AddScaledTo(difference, p.Grad, -1, again.Grad)
	distance := linalg.Norm(difference)
	if !(distance <= roundingJitter*p.GradNorm) {
		return fmt.Errorf("at x0: %w: it gave two gradients at one point, which are %.3g apart", ErrNoisy, distance)
	}
	return nil
}

// compareValues returns an error unless two values of f at one point agree.
func compareValues(f problem.Function, first, second float64) error {
	rounding := roundingJitter * min(math.Abs(first), math.Abs(second))
	near := finite(first) && math.Abs(first-second) <= rounding
	if first == second || near || math.IsNaN(first) && math.IsNaN(second) {
		return nil
	}
	if err := guard.Err(f); err != nil {
		return err
	}
	return fmt.Errorf("%w: it gave two values at one point, %v and %v; these methods allow for random models, "+
		"but need exact values of f, so fix its seed or use minimize", ErrNoisy, first, second)
}

// agree ends the run unless two values of f at one point agree.
func (r *Runner) agree(first, second float64) {
	if err := compareValues(r.setup.Problem, first, second); err != nil {
		r.fail(err)
	}
}

// checkObjective ends the run if f has broken down.
func (r *Runner) checkObjective() {
	if err := guard.Err(r.setup.Problem); err != nil {
		r.fail(err)
	}
}

// confirmTrial compares the value that [problem.Point.Difference] took with that of the trial point, which is
// formed already. An accepted step needs the second value anyway.
func (r *Runner) confirmTrial() {
	r.agree(r.site.Point.LastTrialValue(), r.trial.Value())
	if math.IsNaN(r.trial.Value()) {
		r.checkObjective()
	}
}

// confirmValue takes the value at p a second time.
func (r *Runner) confirmValue(p *problem.Point) {
	again, ok := r.look(p.X)
	if ok {
		r.agree(p.Value(), again)
	}
}

// look returns a value of f that the method itself has no use for. Without derivatives every call of f is counted,
// and ok is false if the budget does not allow this one.
func (r *Runner) look(x []float64) (value float64, ok bool) {
	if r.blackBox && !r.site.Spend(1) {
		return math.NaN(), false
	}
	value, _ = guard.Value(r.setup.Problem.Value, r.argument, x)
	return value, true
}
