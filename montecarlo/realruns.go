package montecarlo

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// RealRuns counts how the runs ended that a [Search] made from one point at one p.
//
// Call a radius small if it is below 10⁻⁴ of the length of a useful step: the measure over the larger of η₂ and the
// curvature along ∇f, or δ_max if that is less. The runs start with a radius that is just small, so that early luck
// cannot carry them to a minimizer. They go on for 40,000 iterations, or until the measure has fallen by a factor
// of 10¹⁰⁰ or to the floor of float64: a run can get stuck at any scale, and a tolerance would hide that.
// The runs that are not counted below were slow, but their radius kept coming back.
type RealRuns struct {
	P    float64
	Runs int
	// Converged counts the runs that did not get stuck, and whose measure fell by a factor of 10⁶ or to the floor.
	Converged int
	// Stuck counts the runs whose radius stayed small for 20,000 iterations on end, or fell 300 levels below that.
	Stuck int
	// Failed counts the runs that ended in an error, as on a function that is unbounded below.
	Failed int
}

// At 0.05 above the threshold of a ±1 walk, either way of getting stuck has a chance below e⁻⁶⁰ in an excursion.
const (
	smallRadius = 1e-4
	patience    = 20_000
	deepestFall = 300
)

// realRuns makes real runs at p from x, or from X0 if that is nil, unless the budget is spent. It also returns
// the places at which they got stuck.
func (h *hunt) realRuns(ctx context.Context, p float64, x []float64) (RealRuns, []*place, error) {
	counts := RealRuns{P: p}
	if h.spent >= h.Budget {
		return counts, nil, nil
	}
	setup := h.Setup(p)
	if x != nil {
		setup.X0 = x
	}
	start := problem.NewPoint(problem.Unshared(setup.Problem), setup.X0)
	setup.Method.Delta0 = smallRadius * usefulStep(setup.Method, start)
	setup.Stop = algo.Stop{Iterations: 2 * patience, NoStall: true}
	first := measureAt(setup.Method, start)
	if start.Grad != nil {
		setup.Stop.Tol = 1e-100 * first
	}
	setup.Skip = algo.NoSkip
	counts.Runs = h.Runs

	var traps []*place
	err := Watch(ctx, h.batch(setup, counts.Runs), func() *sinking {
		return &sinking{method: setup.Method}
	}, func(_ int, run *sinking, result algo.Result) {
		h.spent += result.Iterations
		switch {
		case result.Status == algo.Failed:
			counts.Failed++
		case run.stuck, result.Collapsed:
			counts.Stuck++
			if trap := trapAt(result, run.small); trap != nil {
				traps = append(traps, trap)
			}
		case result.Measure <= 1e-6*first, result.Status == algo.PrecisionExhausted:
			counts.Converged++
		}
	})
	return counts, traps, err
}

// trapAt returns the place at which a run got stuck, or nil if its radius did not fall far enough to measure there.
//
// The run was heading for a limit point, and is about one radius away from it. At radii well above its last one,
// the last iterate cannot be told from that limit. At radii far below, it can look harmless. The radii must also be
// large enough to move x, or rounding would decide the drift.
func trapAt(r algo.Result, small float64) *place {
	floor := 1e3 * max(r.Radius.Float64(), 0x1p-52*floats.Norm(r.X, math.Inf(1)), 1e-20*small)
	if !(floor > 0 && floor < 1e-3*small) {
		return nil
	}
	return &place{x: r.X, floor: floor, radius: math.Sqrt(floor) * math.Sqrt(small), ceiling: small}
}

func measureAt(m algo.Method, p *problem.Point) float64 {
	if m.Algorithm == algo.Alg51 && p.Grad != nil {
		return p.Tau()
	}
	return p.GradNorm
}

// usefulStep returns the length of a useful step from p, as [RealRuns] defines it. Without derivatives it is δ_max.
func usefulStep(m algo.Method, p *problem.Point) float64 {
	if p.Grad == nil {
		return m.DeltaMax
	}
	curvature := m.Eta2
	if p.GradNorm > 0 && m.Algorithm != algo.Alg51 { // The measure τ has the curvature in it already.
		down := floats.ScaleTo(make([]float64, len(p.X)), -1/p.GradNorm, p.Grad)
		_, half := p.Difference(down, 0)
		if math.Abs(2*half) > curvature && !math.IsInf(half, 0) {
			curvature = math.Abs(2 * half)
		}
	}
	return min(measureAt(m, p)/curvature, m.DeltaMax)
}

// sinking watches a real run until it is stuck.
type sinking struct {
	method  algo.Method
	small   float64    // A radius below this is small.
	deepest wide.Float // A run whose radius is below this is stuck.
	moved   bool       // The iterate has moved since those two were worked out.
	since   int64      // The radius was last not small at this iteration.
	stuck   bool
}

func (s *sinking) Finished() bool { return s.stuck }

func (s *sinking) Observe(it *algo.Iteration) {
	s.moved = s.moved || it.Accepted
	if it.K == 0 || s.moved && it.K%16 == 0 {
		s.small = smallRadius * usefulStep(s.method, it.Next)
		s.deepest = wide.Exp(-deepestFall * largestChange(s.method)).Scale(s.small)
		s.moved = false
	}
	if !it.NextRadius.Below(s.small) {
		s.since = it.K
	}
	s.stuck = it.K-s.since >= patience || it.NextRadius.Less(s.deepest)
}
