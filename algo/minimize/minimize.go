// Package minimize is the practical derivative-free method: a trust-region method on quadratic
// models that are fitted to the values seen so far, with a random sample point whenever those
// leave the gradient in doubt. Each model changes the last Hessian as little as it can in the
// Frobenius norm, and each step solves the trust-region subproblem exactly.
//
// It departs from Algorithm 3.1 for speed, so the paper's theorems do not cover it:
//
//   - It moves to any better point, a sample included, whatever ρ is.
//   - The radius follows the length of the step. There is no test against η₂ and no δ_max, and a
//     failed step shrinks the radius little while the gradient is in doubt.
//   - The region is an ellipsoid, shaped by x₀ and then by the curvature of the models.
//   - The models reuse old points, and are not known to be fully linear with any probability.
//   - A value that jumps far above its neighbours is taken for a penalty, and kept out of the models.
//   - When a descent ends or crawls, a survey measures the scale of each variable and the direction of any
//     valley, and the next descent starts from what that found.
//
// The method is local and has no constraints. It avoids points where f is undefined, but is slow to
// follow the edge of such a set.
package minimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/internal/guard"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// MaxDim is the largest number of variables. An iteration costs about (n + the points fitted)³,
// and at most 3n + 100 points are fitted.
const MaxDim = 200

// Options are those of [Minimize]. The zero value is the default for every problem.
type Options struct {
	// Evaluations ≥ 0 is the budget, which is never exceeded. The default, 0, stands for 100(n+1).
	Evaluations int64
	// Seed decides the random sample points. The same seed gives the same search.
	Seed uint64
	// Delta0 ≥ 0 makes the first trust region a ball of that radius. The default, 0, stands for
	// an ellipsoid with the semi-axes |x₀ᵢ|/2. With s = max{1, ‖x₀‖∞}, a coordinate of at most 10⁻⁸s gets s/2.
	Delta0 float64
	// Observe, unless nil, is called after every evaluation, a known one included, with NaN where f
	// gave no value. It may keep or change x.
	Observe func(x []float64, f float64)

	// Save, unless nil, is given each new value as soon as f returns it, a NaN or an infinity included.
	// It is not called if f broke down or was cancelled. An error from it fails the search.
	Save func(Evaluation) error
	// Known holds values of the same f, in the order in which Save got them. They all count as evaluations,
	// even beyond the budget, and f is not asked for them again. With the same x₀, Seed and Delta0 the
	// search is the one that would have been made without a break. If it asks for other points than the
	// earlier one did, it goes on from the best of them.
	Known []Evaluation
}

// Evaluation is a point with the value of f there.
type Evaluation struct {
	X []float64
	F float64
}

// Result is the best point that was found, however the search ended.
type Result struct {
	// Status is one of these:
	//
	//   - [algo.Converged]: f rises along n conjugate steps from X, each scaled to f itself, and a new
	//     descent from one such step away, in a random direction, came back to X or to a value as low.
	//     Neither found a value lower by more than rounding, noise, 10⁻¹⁰|F| or 10⁻¹⁵. That is
	//     evidence of a local minimizer; a black box gives no proof.
	//   - [algo.PrecisionExhausted]: nothing lower was found, but X could not be confirmed. See Reason.
	//   - [algo.Censored]: the budget or the context ended the search.
	//   - [algo.Failed]: see Err.
	Status algo.Status
	Err    error  // the cause, if Status is Failed
	Reason string // why X could not be confirmed, if Status is PrecisionExhausted

	Iterations  int64 // models fitted
	Evaluations int64 // values of f, each at a point of its own
	// X is the point with the least finite value F. If there was none, X is x₀ and F is NaN.
	X []float64
	F float64
}

// Minimize searches from x0, using values of f alone.
//
// A NaN, a +Inf or a panic marks a point to stay away from; at x0 it fails the search. A value below
// −10¹⁰⁰, or a best point beyond 10¹⁰⁰·max{1, ‖x₀‖∞}, fails it with [algo.ErrUnbounded], and so does
// rounding that stops it after both −f and x have grown 10¹²-fold. If f has a method Err() error, as an
// external program has, an error from that fails it at once.
//
// The error returned is for invalid arguments, or is that of ctx; a search that fails says so in its result.
func Minimize(ctx context.Context, f problem.Function, x0 []float64, o Options) (Result, error) {
	if err := validate(f, x0, o); err != nil {
		return Result{}, err
	}
	o.Evaluations = cmp.Or(o.Evaluations, int64(100*(len(x0)+1)))
	s := &search{
		Result:  Result{X: slices.Clone(x0), F: math.NaN()},
		ctx:     ctx,
		f:       problem.Unshared(f),
		options: o,
		rng:     rand.New(rand.NewPCG(o.Seed, 0x7472757374)),
		seen:    map[digest]float64{},
	}
	s.run(s.X)
	unused := s.unusedKnown()
	if len(unused) > 0 {
		for _, e := range unused {
			s.record(slices.Clone(e.X), e.F)
		}
		s.Status, s.Err, s.Reason = "", nil, ""
		s.run(s.X)
	}
	if s.Status == algo.Censored {
		return s.Result, ctx.Err()
	}
	return s.Result, nil
}

func validate(f problem.Function, x0 []float64, o Options) error {
	switch {
	case f == nil:
		return errors.New("there is no function to minimize")
	case f.Dim() > MaxDim:
		return fmt.Errorf("the dimension must be at most %d, not %d", MaxDim, f.Dim())
	case o.Evaluations < 0:
		return fmt.Errorf("evaluations must be 0 or more, not %d", o.Evaluations)
	case o.Delta0 < 0 || !finite(o.Delta0):
		return fmt.Errorf("delta0 must be finite and 0 or more, not %g", o.Delta0)
	}
	for i, e := range o.Known {
		if len(e.X) != f.Dim() || slices.ContainsFunc(e.X, notFinite) {
			return fmt.Errorf("known point %d must have %d finite coordinates, but is %v", i+1, f.Dim(), e.X)
		}
	}
	return guard.Start(f.Dim(), x0)
}

func finite(x float64) bool    { return x-x == 0 }
func notFinite(x float64) bool { return !finite(x) }
