package check

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// A window is long enough for the walk to climb one level but for windowRisk, or else longestWindow.
const (
	windowRisk    = 0.03
	longestWindow = 1000
)

// window is the time that a small radius is given to climb one level.
type window struct {
	steps int64
	// risk is the probability that the radius needs longer, if every bad model is rejected.
	risk float64
}

// windowFor works out the law of the climb step by step, for any two factors.
func windowFor(c *claim.Constants) window {
	up, down := math.Log(c.Grow), -math.Log(c.Shrink)
	// climbing[h] is the probability of having had h heads and not having climbed yet.
	climbing := make([]float64, 1, longestWindow+1)
	climbing[0] = 1
	w := window{risk: 1}
	for w.risk > windowRisk && w.steps < longestWindow {
		w.steps++
		climbing = append(climbing, 0)
		for h := len(climbing) - 1; h >= 0; h-- {
			climbing[h] *= 1 - c.P
			if h > 0 {
				climbing[h] += c.P * climbing[h-1]
			}
			if float64(h-1)*up-float64(int(w.steps)-h)*down > -claim.Rounding/2 {
				climbing[h] = 0
			}
		}
		w.risk = floats.Sum(climbing)
	}
	return w
}

// climbs follows one run, and counts how often a small radius climbs a level within the window.
type climbs struct {
	c       *claim.Constants
	measure measure
	window  window
	// trials counts a trial as heads until it has failed.
	trials martingale.Tally

	// These describe the trial under way. The deadline is 0 if there is none.
	deadline int64
	target   wide.Float
	eps      float64
}

// small returns the radius below which a trial may begin, so that the coupling covers all of it.
func (w *climbs) small(eps float64) float64 {
	b := w.measure.safeRadius(w.c, eps)
	if math.Abs(w.c.Grow*w.c.Shrink-1) > 1e-12 {
		// With unequal factors a radius can pass its start without reaching the next level.
		return b / w.c.Grow
	}
	return b
}

// observe is given the measure before and after the iteration.
func (w *climbs) observe(it *algo.Iteration, before, after float64) {
	if w.deadline == 0 {
		if it.K+w.window.steps > w.c.Horizon || !it.Radius.Below(w.small(before/2)) {
			return
		}
		w.deadline = it.K + w.window.steps
		w.target = it.Radius.Scale(w.c.Grow * (1 - claim.Rounding))
		w.eps = before / 2
		w.trials.Heads++
	}
	switch {
	case w.target.Less(it.NextRadius), after < w.eps:
		w.deadline = 0
	case it.K+1 == w.deadline:
		w.deadline = 0
		w.trials.Heads--
		w.trials.Tails++
	}
}
