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
//   - When the region has shrunk to nothing it polls the axes, and starts again if that finds a lower value.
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
	// Observe, unless nil, is called after every evaluation, with NaN where f gave no value. It
	// may keep or change x.
	Observe func(x []float64, f float64)
}

// Result is the best point that was found, however the search ended.
type Result struct {
	// Status is one of these:
	//
	//   - [algo.Converged]: the trust region shrank to 10⁻¹² of its first size, and then a poll of
	//     the 2n points X ± hᵢeᵢ found f finite at all, lower at none and higher at some, beyond
	//     rounding. Here hᵢ = 10⁻⁴·max{|Xᵢ|, uᵢ}, and uᵢ is the first size of variable i (Delta0, or else
	//     |x₀ᵢ|) if that is in (0, 1), and 1 if not. A black box gives no proof of stationarity, so that
	//     is all that it means: a kink, noise or a very narrow valley can pass the test.
	//   - [algo.PrecisionExhausted]: the region shrank and the poll found nothing lower, but its
	//     values differ by rounding alone, as on a plateau, or f is undefined at some of its points.
	//   - [algo.Censored]: the budget or the context ended the search.
	//   - [algo.Failed]: see Err.
	Status algo.Status
	Err    error // the cause, if Status is Failed

	Iterations  int64 // models fitted
	Evaluations int64 // calls of f
	// X is the point with the least finite value F. If there was none, X is x₀ and F is NaN.
	X []float64
	F float64
}

// Minimize searches from x0, using values of f alone.
//
// A NaN, a +Inf or a panic marks a point to stay away from; at x0 it fails the search. A value below
// −10¹⁰⁰, or a best point beyond 10¹⁰⁰·max{1, ‖x₀‖∞}, fails it with [algo.ErrUnbounded]. If f has a
// method Err() error, as an external program has, an error from that fails it at once.
//
// The error returned is for invalid arguments, or is that of ctx; a search that fails says so in its result.
func Minimize(ctx context.Context, f problem.Function, x0 []float64, o Options) (Result, error) {
	if err := validate(f, x0, o); err != nil {
		return Result{}, err
	}
	f = problem.Unshared(f)
	o.Evaluations = cmp.Or(o.Evaluations, int64(100*(len(x0)+1)))
	s := &search{ctx: ctx, f: f, x0: slices.Clone(x0), options: o, rng: rand.New(rand.NewPCG(o.Seed, 0x7472757374))}
	s.X, s.F = slices.Clone(x0), math.NaN()
	s.run()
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
	return guard.Start(f.Dim(), x0)
}

func finite(x float64) bool    { return x-x == 0 }
func notFinite(x float64) bool { return !finite(x) }
