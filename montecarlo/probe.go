package montecarlo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
)

// Probe is what was measured at one value of p.
type Probe struct {
	P          float64
	Runs       int
	Iterations int64
	// Drift is the mean change of ln δ in an iteration, and Interval its confidence sequence.
	Drift    float64
	Interval martingale.Interval
}

// A place is where the drift is measured. Runs start at x, or at X0 if that is nil, with the given radius.
// Each goes on until its radius passes the ceiling, and counts while that is above the floor.
type place struct {
	x                      []float64
	floor, radius, ceiling float64
}

// A probe is a [Probe] that can take more runs.
type probe struct {
	Probe
	place *place
	alpha float64
	test  martingale.DriftTest
}

func (p *probe) rises() bool { return p.Interval.Low > 0 }
func (p *probe) falls() bool { return p.Interval.High < 0 }

const (
	probeHorizon = 4096
	// Each round of a bracket leaves at most ⅔ of it and adds two probes, so a width of 10⁻⁴ needs this many.
	probesInBracket = 47
	// mostTraps is the number of points that are compared in the search for a worse place.
	mostTraps = 24
)

// probe returns a new probe. The first bracket's get 1/50 of Alpha each, and all later ones share the other 3/50.
func (h *hunt) probe(at *place, p float64) *probe {
	h.probes++
	alpha := h.Alpha / 50
	if later := float64(h.probes - probesInBracket); later > 0 {
		alpha *= 3 / (later * (later + 1))
	}
	return &probe{Probe: Probe{P: p}, place: at, alpha: alpha}
}

// decide samples until one of the probes has a drift of known sign, or the search has spent the given budget.
func (h *hunt) decide(ctx context.Context, budget int64, probes ...*probe) (decided bool, err error) {
	for {
		for _, p := range probes {
			if err := h.sample(ctx, p); err != nil {
				return false, err
			}
			decided = decided || p.rises() || p.falls()
		}
		if decided || h.spent >= budget {
			return decided, nil
		}
	}
}

// worstOf returns the place that seems to have the least drift at p, or nil if there is none. It keeps the worse
// half and doubles their samples until one is left. These runs only choose; fresh ones must show the drift.
func (h *hunt) worstOf(ctx context.Context, places []*place, p float64) (*place, error) {
	var pilots []*probe
	for _, at := range places {
		pilots = append(pilots, &probe{Probe: Probe{P: p}, place: at, alpha: h.Alpha})
	}
	for iterations := int64(probeHorizon); len(pilots) > 1; iterations *= 2 {
		for _, pilot := range pilots {
			for pilot.Iterations < iterations && h.spent < h.Budget {
				if err := h.sample(ctx, pilot); err != nil {
					return nil, err
				}
			}
		}
		slices.SortStableFunc(pilots, func(a, b *probe) int { return cmp.Compare(a.Drift, b.Drift) })
		pilots = pilots[:len(pilots)/2]
	}
	if len(pilots) == 0 {
		return nil, nil
	}
	return pilots[0].place, nil
}

// sample gives a probe a quarter more runs.
func (h *hunt) sample(ctx context.Context, p *probe) error {
	setup := h.Setup(p.P)
	setup.Method.Delta0 = p.place.radius
	setup.Stop = algo.Stop{Iterations: probeHorizon}
	setup.Skip = algo.NoSkip
	if p.place.x != nil {
		setup.X0 = p.place.x
	}
	p.test.Bound = largestChange(setup.Method) * (1 + 1e-9)
	batch := h.batch(setup, max(2, p.Runs/4))
	var failure error
	err := Watch(ctx, batch, func() *increments {
		return &increments{test: martingale.DriftTest{Bound: p.test.Bound}, place: p.place}
	}, func(_ int, run *increments, result algo.Result) {
		p.test.Add(run.test)
		h.spent += result.Iterations
		failure = cmp.Or(failure, run.err, result.Err)
		if run.test.N() == 0 {
			failure = cmp.Or(failure, errors.New("x0 is stationary to rounding; start elsewhere"))
		}
	})
	p.Runs += batch.Runs
	p.Iterations = p.test.N()
	p.Drift = p.test.Mean()
	p.Interval = p.test.Interval(p.alpha)
	return cmp.Or(err, failure)
}

// largestChange returns the most by which ln δ may change in an iteration.
func largestChange(m algo.Method) float64 { return math.Log(max(m.Grow, 1/m.Shrink)) }

// longestAbsence is the number of iterations that a run may spend below the floor of its place. Ending it at the
// first would give too much weight to how it starts, with models that have a memory.
const longestAbsence = 400

// increments collects those of ln δ within the range of a place.
type increments struct {
	test   martingale.DriftTest
	place  *place
	absent int
	done   bool
	err    error
}

func (r *increments) Finished() bool { return r.done }

func (r *increments) Observe(it *algo.Iteration) {
	if it.Radius.Below(r.place.floor) {
		r.absent++
		r.done = r.absent >= longestAbsence
		return
	}
	r.done = it.NextRadius.Exceeds(r.place.ceiling)
	factor := it.NextRadius.Div(it.Radius)
	if err := r.test.Observe(factor.Log()); err != nil {
		r.done = true
		r.err = leapError{factor}
	}
}

// leapError says that a rule changed the radius by more than the test of the drift allows for.
type leapError struct{ factor wide.Float }

func (e leapError) change() float64 { return math.Abs(e.factor.Log()) }

func (e leapError) Error() string {
	return fmt.Sprintf("the rule multiplied the radius by %v in one iteration, so log δ is no walk with a drift", e.factor)
}
