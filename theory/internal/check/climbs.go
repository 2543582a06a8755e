package check

import (
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// Failure rates: of the walk, which sets the window, and allowed for a halving of the measure.
const (
	windowRisk  = 0.03
	halvingRisk = 0.01
)

// window returns the number of steps in which the walk climbs one level but for windowRisk,
// and the exact probability that it does not.
func window(p float64) (steps int64, risk float64) {
	survival := martingale.ClimbSurvival(p, 1, 1000)
	k := slices.IndexFunc(survival, func(s float64) bool { return s <= windowRisk })
	return int64(k), survival[k]
}

// climbs follows one run. It counts how often a small radius climbs a level in time, and notes what the measure did.
type climbs struct {
	c      claim.Constants
	l      *Convergence
	window int64
	tol    float64

	trials   martingale.Tally // A trial counts as heads until it has failed.
	deadline int64            // It is 0 between trials.
	target   wide.Float
	eps      float64

	ascents   Ascents
	rebounds  int64
	lastAbove int64
}

func (w *climbs) measure(p *problem.Point) float64 {
	if w.l.Gradient {
		return p.GradNorm
	}
	return w.c.Measure(p)
}

// small returns the radius below which a trial may begin.
func (w *climbs) small(eps float64) float64 {
	c := &w.c
	b := c.B(eps)
	lipschitz := c.Lg
	switch {
	case !c.SecondOrder():
	case eps < 1e-12*c.Lg:
		return 0
	case w.l.Gradient:
		b = c.B(eps / max(1, c.Lg)) // τ is at least ‖∇f‖/max{1, κ_bhf}.
	default:
		lipschitz = c.Ltau()
	}
	if !w.l.Lim {
		return b
	}
	// The radii of a trial have a mean sum of at most (γ−1)δ/c; apply Markov's inequality.
	return min(b, halvingRisk*RadiusDrift(c)*eps/((c.Grow-1)*lipschitz))
}

func (w *climbs) Observe(it *algo.Iteration) {
	before := w.measure(it.At)
	after := w.measure(it.Next)
	eps, _ := w.ascents.Step(before, after, 0)
	if eps > 1e-12 {
		w.rebounds++
	}
	if after > w.tol {
		w.lastAbove = it.K + 1
	}
	if w.deadline == 0 && it.K+w.window <= w.c.Horizon && it.Radius.Below(w.small(before/2)) {
		w.deadline = it.K + w.window
		w.target = it.Radius.Scale(w.c.Grow * (1 - claim.Rounding))
		w.eps = before / 2
		w.trials.Heads++
	}
	halved := after < w.eps
	switch {
	case w.deadline == 0:
	case w.target.Less(it.NextRadius), halved && !w.l.Lim:
		w.deadline = 0
	case halved, it.K+1 == w.deadline:
		w.deadline = 0
		w.trials.Heads--
		w.trials.Tails++
	}
}
