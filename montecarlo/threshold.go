package montecarlo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
)

// Search looks for the critical p of a family of setups: the p at which log δ has no
// drift while δ is tiny beside the stationarity measure. Above it the radius always comes
// back and the proof of convergence applies. Below it the radius can fall for good with
// the iterate short of a stationary point. Unlike the share of runs that converge by some
// horizon, this drift changes sign sharply.
//
// The search assumes that the drift does not fall as p rises. It measures it at X0.
type Search struct {
	// Setup returns the setup for a value of p. Its Stop, Skip and Delta0 are replaced. Its
	// rule may change the radius by no more than the larger of Grow and 1/Shrink at a time.
	Setup func(p float64) algo.Setup
	Seed  uint64

	Width float64 // of the interval wanted; the default is 0.01
	Alpha float64 // the chance that the interval misses; the default is 0.001
	// Radius is where each run starts; the default is 1e-100. A run counts until its
	// radius has risen halfway from there to 1, on a logarithmic scale.
	Radius float64
	// Budget caps the iterations of all runs together; the default is 10⁹.
	Budget int64

	Workers  int            // see [Batch]
	Progress func(runs int) // see [Batch]
}

// Threshold is the outcome of a [Search].
type Threshold struct {
	// Exists is false if log δ was not shown to rise even at p = 1.
	Exists bool
	// Interval contains the critical p. The drift was shown to be negative at its lower
	// end, unless that is 0, and positive at its upper end.
	Interval martingale.Interval
	// Estimate is the zero of the line through the drifts measured at the two ends.
	Estimate float64
	// Narrow reports whether the wanted width was reached within the budget.
	Narrow bool
	Probes []Probe // in order of p
}

// Probe is what was measured at one value of p.
type Probe struct {
	P          float64
	Runs       int
	Iterations int64
	// Drift is the mean change of ln δ in an iteration, and Interval its confidence sequence.
	Drift    float64
	Interval martingale.Interval
}

const (
	probeHorizon = 4096
	// Each round leaves at most ⅔ of the bracket and adds two probes, so a width of 10⁻⁴
	// needs fewer than this many. They share Alpha.
	maxProbes = 50
)

// Run carries out the search. It keeps two probes at the thirds of the bracket and gives
// each a growing number of runs until the sign of one drift is certain. At least one of
// the two is well away from the threshold, so it never waits on a drift of 0.
func (s Search) Run(ctx context.Context) (Threshold, error) {
	s.Width, s.Alpha = cmp.Or(s.Width, 0.01), cmp.Or(s.Alpha, 0.001)
	s.Radius, s.Budget = cmp.Or(s.Radius, 1e-100), cmp.Or(s.Budget, 1e9)
	if !(s.Width >= 1e-4 && s.Width < 1 && s.Alpha > 0 && s.Alpha < 1 && s.Radius > 0 && s.Radius < 1) {
		return Threshold{}, fmt.Errorf("the width (%g) must be in [0.0001, 1), and alpha (%g) and the radius (%g) in (0, 1)",
			s.Width, s.Alpha, s.Radius)
	}
	h := hunt{Search: s}
	low, high := &probe{Probe: Probe{Drift: math.NaN()}}, h.probe(1)
	// At p = 1 a method that can grow at all shows it at once.
	_, err := h.decide(ctx, min(s.Budget, 1e6), high)
	t := Threshold{Exists: high.Interval.Low > 0, Narrow: true}
	for err == nil && t.Exists && t.Narrow && high.P-low.P > s.Width {
		third := (high.P - low.P) / 3
		left, right := h.probe(low.P+third), h.probe(high.P-third)
		t.Narrow, err = h.decide(ctx, s.Budget, left, right)
		for _, p := range []*probe{left, right} {
			if p.Interval.High < 0 && p.P < high.P {
				low = p
			} else if p.Interval.Low > 0 && p.P < high.P {
				high = p
			} else if p.Interval.High < 0 {
				err = fmt.Errorf("the drift of log δ is positive at p = %g but negative at p = %g", high.P, p.P)
			}
		}
	}
	t.Interval, t.Estimate = martingale.Interval{Low: low.P, High: high.P}, (low.P+high.P)/2
	if low.Drift < 0 {
		t.Estimate = low.P + (high.P-low.P)*low.Drift/(low.Drift-high.Drift)
	}
	for _, p := range h.probes {
		t.Probes = append(t.Probes, p.Probe)
	}
	slices.SortFunc(t.Probes, func(a, b Probe) int { return cmp.Compare(a.P, b.P) })
	return t, err
}

type probe struct {
	Probe
	test martingale.DriftTest
}

type hunt struct {
	Search
	probes []*probe
	runs   int // every run has a number of its own, so later probes do not depend on earlier luck
	spent  int64
}

func (h *hunt) probe(p float64) *probe {
	h.probes = append(h.probes, &probe{Probe: Probe{P: p}})
	return h.probes[len(h.probes)-1]
}

// decide samples until one of the probes has a drift of known sign, or the budget is spent.
func (h *hunt) decide(ctx context.Context, budget int64, probes ...*probe) (decided bool, err error) {
	for {
		for _, p := range probes {
			if err := h.sample(ctx, p); err != nil {
				return false, err
			}
			decided = decided || !p.Interval.Contains(0)
		}
		if decided || h.spent >= budget {
			return decided, nil
		}
	}
}

func (h *hunt) sample(ctx context.Context, p *probe) error {
	setup := h.Setup(p.P)
	setup.Method.Delta0, setup.Stop, setup.Skip = h.Radius, algo.Stop{Iterations: probeHorizon}, algo.NoSkip
	p.test.Bound = math.Log(max(setup.Method.Grow, 1/setup.Method.Shrink)) * (1 + 1e-9)
	batch := Batch{Setup: setup, Seed: h.Seed, First: h.runs, Runs: max(2, p.Runs/4), Workers: h.Workers, Progress: h.Progress}
	var failure error
	err := Watch(ctx, batch, func() *riser {
		return &riser{test: martingale.DriftTest{Bound: p.test.Bound}, ceiling: math.Sqrt(h.Radius)}
	}, func(_ int, r *riser, result algo.Result) {
		p.test.Add(r.test)
		h.spent += result.Iterations
		if failure = cmp.Or(failure, r.err, result.Err); r.test.N() == 0 {
			failure = cmp.Or(failure, errors.New("x0 is stationary to rounding; start elsewhere"))
		}
	})
	h.runs, p.Runs = h.runs+batch.Runs, p.Runs+batch.Runs
	p.Iterations, p.Drift, p.Interval = p.test.N(), p.test.Mean(), p.test.Interval(h.Alpha/maxProbes)
	return cmp.Or(err, failure)
}

// riser collects the increments of ln δ until the radius first passes the ceiling.
type riser struct {
	test    martingale.DriftTest
	ceiling float64
	done    bool
	err     error
}

func (r *riser) Finished() bool { return r.done }

func (r *riser) Observe(it *algo.Iteration) {
	r.done = it.NextRadius.Exceeds(r.ceiling)
	if factor := it.NextRadius.Div(it.Radius); r.test.Observe(factor.Log()) != nil {
		r.done, r.err = true, fmt.Errorf("the rule multiplied the radius by %v, which the method's factors do not allow", factor)
	}
}
