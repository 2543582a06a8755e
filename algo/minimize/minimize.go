// Package minimize is the practical derivative-free method: a trust-region method on quadratic
// models that are fitted to the values seen so far, with a random sample point whenever those
// leave the gradient in doubt.
//
// It departs from Algorithm 3.1 for speed. It moves to any better point, ties the radius to the
// length of the step in place of the test against η₂, and shapes the region by the curvature
// that it has learnt. The paper's theorems therefore do not cover it.
package minimize

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// MaxDim is the largest number of variables. An iteration costs about (n + the points fitted)³.
const MaxDim = 200

// Options are those of [Minimize]. The zero value is the default for every problem.
type Options struct {
	// Evaluations is the budget, which is never exceeded. The default is 100(n+1).
	Evaluations int64
	Seed        uint64
}

// Result is the best point that was found, however the search ended.
type Result struct {
	// Status is Censored if the budget ended the search, and Converged if the trust region
	// shrank to 10⁻¹² of its first size with no better point in it. A black box gives no proof
	// of stationarity, so that is all that Converged means here.
	Status algo.Status
	Err    error // the cause, if Status is Failed

	Iterations, Evaluations int64
	X                       []float64
	F                       float64
}

// Minimize searches from x0, using values of f alone. A NaN or +Inf marks a point to stay away
// from. If f has a method Err() error, as an external program has, an error from it ends the
// search. The error returned is for invalid arguments, or is that of ctx.
func Minimize(ctx context.Context, f problem.Function, x0 []float64, o Options) (Result, error) {
	n := f.Dim()
	if n < 1 || n > MaxDim || len(x0) != n || o.Evaluations < 0 {
		return Result{}, fmt.Errorf("the dimension (%d) must be from 1 to %d and that of x0 (%d), and the budget (%d) not negative", n, MaxDim, len(x0), o.Evaluations)
	}
	s := &search{ctx: ctx, f: f, budget: cmp.Or(o.Evaluations, int64(100*(n+1))), rng: rand.New(rand.NewPCG(o.Seed, 0x7472757374))}
	s.X, s.F = slices.Clone(x0), math.NaN()
	if s.evaluate(x0); s.Status == "" && math.IsNaN(s.F) {
		s.Status, s.Err = algo.Failed, fmt.Errorf("f must be finite at x0 = %v", x0)
	}
	if s.Status == "" {
		s.run()
	}
	return s.Result, ctx.Err()
}

type sample struct {
	x []float64
	f float64
}

// evaluate returns f(x), or +Inf where that is undefined, and ends the search if it must.
func (s *search) evaluate(x []float64) float64 {
	if s.Status != "" {
		return math.Inf(1)
	}
	s.Evaluations++
	value := s.f.Value(x)
	if fallible, ok := s.f.(interface{ Err() error }); ok && fallible.Err() != nil {
		s.Status, s.Err = algo.Failed, fallible.Err()
		return math.Inf(1)
	}
	if value-value == 0 {
		if s.samples = append(s.samples, sample{x, value}); !(value >= s.F) {
			s.X, s.F = slices.Clone(x), value
		}
	}
	if value < -1e100 {
		s.Status, s.Err = algo.Failed, fmt.Errorf("%w: it has fallen to %.3g", algo.ErrUnbounded, value)
	} else if s.Evaluations >= s.budget || s.ctx.Err() != nil {
		s.Status = algo.Censored
	}
	if math.IsNaN(value) {
		return math.Inf(1)
	}
	return value
}
