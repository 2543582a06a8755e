package own

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// Reweigh returns the evidence in the light of one more run, which is one that has violated a claim. That run may
// have gone where the search of [Weigh] did not, and met a place at which a constant that the user gave is too
// small. It is then the hypothesis that fails, and not the claim.
//
// The constants are tried along each trial step, and in the trust region of the last iteration. So the setup
// should end the run with the iteration in question.
func Reweigh(
	ctx context.Context, evidence []Evidence, given problem.Constants, s algo.Setup, seed uint64, run int,
) []Evidence {
	inDoubt := func(e Evidence) bool {
		isLipschitz := e.Assumption == claim.LipschitzGradient || e.Assumption == claim.LipschitzHessian
		return isLipschitz && e.Standing == Supported
	}
	f, smooth := problem.Unshared(s.Problem).(problem.Smooth)
	if !smooth || !slices.ContainsFunc(evidence, inDoubt) || math.IsInf(min(given.Lg, given.Lh, given.Bfg), 1) {
		return evidence
	}
	seen := ratesAlong(ctx, f, s, seed, run)
	evidence = slices.Clone(evidence)
	for i, e := range evidence {
		if excess := seen.beyond(given, e.Assumption); inDoubt(e) && excess != "" {
			evidence[i].Standing = Fails
			evidence[i].Detail = excess + " in a run that broke the claim"
		}
	}
	return evidence
}

// rates has the least constants that agree with what has been seen of f.
type rates struct {
	f           problem.Smooth
	lg, lh, bfg float64
}

// ratesAlong makes a run, and measures f wherever its constants must hold: within δ_max of the level set of x₀.
func ratesAlong(ctx context.Context, f problem.Smooth, s algo.Setup, seed uint64, run int) rates {
	const directions = 100
	seen := rates{f: f}
	s.Skip = algo.NoSkip
	runner, err := algo.NewRunner(s)
	if err != nil {
		return seen
	}
	level := f.Value(slices.Clone(s.X0))
	_, _ = runner.Run(ctx, seed, run, func(it *algo.Iteration) { // The caller looks at ctx.
		if !(it.At.Value() <= level) {
			return
		}
		if s.Method.Algorithm == algo.Alg51 { // No other algorithm assumes a bound on ‖∇f‖.
			seen.bfg = max(seen.bfg, it.At.GradNorm)
		}
		if length := it.Step.Length.Float64(); length > 0 {
			seen.add(it.At, it.Step.Direction, min(length, s.Method.DeltaMax))
		}
		if it.K+1 == s.Stop.Iterations {
			rng := rand.New(rand.NewPCG(1, 1))
			for range directions {
				seen.add(it.At, randomDirection(len(s.X0), rng), min(it.Radius.Float64(), s.Method.DeltaMax))
			}
		}
	})
	return seen
}

// add takes in the straight line from a point. Its ends can have one gradient although f has a cliff between them,
// so the rise of f above its tangent counts too.
func (r *rates) add(from *problem.Point, direction []float64, length float64) {
	line := segment{centre: from.X, direction: direction, length: length}
	line.centre = line.point(length / 2)
	if seen, ok := gradientOf(r.f).look(line); ok {
		r.lg = max(r.lg, seen.ratio)
	}
	if seen, ok := hessianOf(r.f).look(line); ok {
		r.lh = max(r.lh, seen.ratio)
	}
	to := problem.NewPoint(r.f, line.point(length/2))
	remainder := math.Abs(to.Value() - from.Value() - length*floats.Dot(from.Grad, direction))
	remainder -= recompute.ValueNoise(from) + recompute.ValueNoise(to)
	if rate := 2 * remainder / (length * length); rate > r.lg { // This is false for a NaN, from outside the domain.
		r.lg = rate
	}
}

// beyond names a given constant of the assumption that is too small, or returns "".
func (r rates) beyond(given problem.Constants, a claim.Assumption) string {
	switch {
	case exceeds(r.lg, given.Lg):
		return fmt.Sprintf("κ_Lg = %g is given, but ∇f changes at a rate of %.3g", given.Lg, r.lg)
	case a == claim.LipschitzGradient:
		return ""
	case exceeds(r.lh, given.Lh):
		return fmt.Sprintf("κ_Lh = %g is given, but ∇²f changes at a rate of %.3g", given.Lh, r.lh)
	case exceeds(r.bfg, given.Bfg):
		return fmt.Sprintf("κ_bfg = %g is given, but ‖∇f‖ is %.3g", given.Bfg, r.bfg)
	}
	return ""
}

// exceeds reports whether a rate is above a given constant by more than the rounding of a difference.
func exceeds(rate, constant float64) bool { return rate > constant*(1+1e-6) }
