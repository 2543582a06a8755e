package montecarlo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/martingale"
)

// Search looks for the critical p of a family of setups: the p at which log δ has no
// drift while δ is tiny beside the stationarity measure. Above it the radius always comes
// back and the proof of convergence applies. Below it the radius can fall for good with
// the iterate short of a stationary point. Unlike the share of runs that converge by some
// horizon, this drift changes sign sharply. The search assumes that it does not fall as p rises.
//
// The drift can depend on x, and runs can drive themselves to where it is least. So the search first brackets the
// critical p at X0, and then makes real runs at the top of the bracket and above it. If the drift is negative at a
// point where one of them got stuck, it brackets the critical p there, and so on. Last, real runs on both sides of
// the bracket confirm it or not. A point that no real run reaches is not seen.
type Search struct {
	// Setup returns the setup for a value of p. Its Stop, Skip and Delta0 are replaced. The test of the
	// drift needs a bound on the change of ln δ. If a rule of one's own exceeds that of Grow and Shrink, the
	// search begins again with a wider one.
	Setup func(p float64) algo.Setup
	Seed  uint64

	Width float64 // That of the interval wanted; the default is 0.01.
	Alpha float64 // The chance that the interval misses; the default is 0.001.
	// Radius is where each run that measures the drift at X0 starts; the default is 1e-100. A run counts until
	// its radius has risen halfway from there to 1, on a logarithmic scale. Where a useful step from X0, as
	// [RealRuns] defines it, is below the fourth root of Radius, that range is scaled down with it.
	Radius float64
	// Runs is the number of real runs at each p. The default is 0.5/Width, but from 10 to 200.
	Runs int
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
	Probes []Probe // They were all made at one point, and are in order of p.

	// At is that point if real runs led to it, and nil if it is X0.
	At []float64
	// Above and Below are real runs from X0, at 0.05 beyond each end of the interval. Their p is at most 1, and at
	// least half the lower end. There are none below an interval that begins at 0, and none once the budget is
	// spent. If no threshold exists, Below is at p = 1.
	Above, Below RealRuns
	// BelowAt is as Below, for runs that start from At. They are made only if none of Below got stuck, which
	// happens if few runs find their way to At.
	BelowAt RealRuns
	// Confirmed reports whether the real runs agree: some of those below got stuck, and none of those above.
	Confirmed bool
}

// confirmationMargin is the distance in p from the interval to the runs that confirm it.
const confirmationMargin = 0.05

// Run carries out the search.
func (s Search) Run(ctx context.Context) (Threshold, error) {
	s.Width = cmp.Or(s.Width, 0.01)
	s.Alpha = cmp.Or(s.Alpha, 0.001)
	s.Radius = cmp.Or(s.Radius, 1e-100)
	s.Budget = cmp.Or(s.Budget, 1e9)
	if !(s.Width >= 1e-4 && s.Width < 1 && s.Alpha > 0 && s.Alpha < 1 && s.Radius > 0 && s.Radius < 1) {
		return Threshold{}, fmt.Errorf("the width (%g) must be in [0.0001, 1), and alpha (%g) and the radius (%g) in (0, 1)",
			s.Width, s.Alpha, s.Radius)
	}
	s.Runs = cmp.Or(s.Runs, min(max(int(0.5/s.Width), 10), 200))
	if s.Setup(1).Method.Rule != nil {
		// The search may have to begin again. Each attempt gets half of what is left of Alpha.
		s.Alpha /= 2
	}
	var spent int64
	for {
		h := &hunt{Search: s, spent: spent}
		t, err := h.search(ctx)
		var leap leapError
		if !errors.As(err, &leap) || leap.change() > widestChange {
			return t, err
		}
		spent = h.spent
		s = s.allowing(1.25 * leap.change())
	}
}

// widestChange is the greatest change of ln δ in one iteration that a search allows for.
const widestChange = 500

// allowing returns a fresh search with a wider bound on the change of ln δ. The setup has a rule of its own, so
// its Shrink serves only as that bound.
func (s Search) allowing(change float64) Search {
	setupAt := s.Setup
	s.Setup = func(p float64) algo.Setup {
		setup := setupAt(p)
		setup.Method.Shrink = math.Exp(-change)
		return setup
	}
	s.Alpha /= 2
	return s
}

// search is [Search.Run] with its defaults filled in, and one bound on the change of ln δ.
func (h *hunt) search(ctx context.Context) (Threshold, error) {
	low := &probe{Probe: Probe{Drift: math.NaN()}, place: h.start()}
	for {
		b, err := h.bracket(ctx, low)
		t := b.threshold()
		if err != nil {
			return t, err
		}
		if t.Exists {
			t.Above, low, err = h.lookAbove(ctx, b.high)
			if err != nil {
				return t, err
			}
			if low != nil { // Real runs have found a worse place.
				continue
			}
		}
		err = h.confirm(ctx, &t)
		return t, err
	}
}

// start returns the place at X0. Its radii must be tiny beside a useful step, or even good models would shrink them.
func (s Search) start() *place {
	setup := s.Setup(1)
	ceiling := math.Sqrt(s.Radius)
	scale := 1.0
	setup.Method.Delta0 = setup.Method.DeltaMax
	setup.Stop = algo.Stop{Iterations: 1}
	// A setup that is invalid or stationary is refused at its first run.
	if _, err := algo.NewRunner(setup); err == nil {
		useful := usefulStep(setup.Method, problem.NewPoint(problem.Unshared(setup.Problem), setup.X0))
		if shorter := useful / math.Sqrt(ceiling); shorter < 1 && shorter*s.Radius > 0 {
			scale = shorter
		}
	}
	return &place{radius: scale * s.Radius, ceiling: scale * ceiling}
}

// A hunt is a search under way.
type hunt struct {
	Search
	probes int // It counts the probes, which share Alpha.
	runs   int // Every run has a number of its own, so that later probes do not depend on earlier luck.
	spent  int64
}

// batch returns the next runs of the search.
func (h *hunt) batch(setup algo.Setup, runs int) Batch {
	h.runs += runs
	return Batch{Setup: setup, Seed: h.Seed, First: h.runs - runs, Runs: runs, Workers: h.Workers, Progress: h.Progress}
}

// A bracket holds the critical p of one place between two probes.
type bracket struct {
	low, high *probe
	probes    []*probe
	narrow    bool
}

// bracket narrows the interval from the given probe to 1, at that probe's place. It keeps two probes at the thirds
// of the interval and gives each a growing number of runs until the sign of one drift is certain. At least one of
// the two is well away from the threshold, so it never waits on a drift of 0.
func (h *hunt) bracket(ctx context.Context, low *probe) (bracket, error) {
	b := bracket{low: low, high: h.probe(low.place, 1), narrow: true}
	b.probes = []*probe{low, b.high}
	// At p = 1 a method that can grow at all shows it at once.
	_, err := h.decide(ctx, min(h.Budget, h.spent+1e6), b.high)
	for err == nil && b.high.rises() && b.narrow && b.high.P-b.low.P > h.Width {
		third := (b.high.P - b.low.P) / 3
		left, right := h.probe(low.place, b.low.P+third), h.probe(low.place, b.high.P-third)
		b.probes = append(b.probes, left, right)
		b.narrow, err = h.decide(ctx, h.Budget, left, right)
		switch {
		case left.rises() && right.falls():
			err = fmt.Errorf("the drift of log δ is positive at p = %g but negative at p = %g", left.P, right.P)
		case left.rises():
			b.high = left
		case right.falls():
			b.low = right
		default:
			if left.falls() {
				b.low = left
			}
			if right.rises() {
				b.high = right
			}
		}
	}
	return b, err
}

func (b bracket) threshold() Threshold {
	low, high := b.low, b.high
	t := Threshold{
		Exists:   high.rises(),
		Interval: martingale.Interval{Low: low.P, High: high.P},
		Estimate: (low.P + high.P) / 2,
		Narrow:   b.narrow,
		At:       low.place.x,
	}
	if t.Exists && low.Drift < 0 {
		t.Estimate = low.P + (high.P-low.P)*low.Drift/(low.Drift-high.Drift)
	}
	for _, p := range b.probes {
		if p.Runs > 0 {
			t.Probes = append(t.Probes, p.Probe)
		}
	}
	slices.SortStableFunc(t.Probes, func(a, b Probe) int { return cmp.Compare(a.P, b.P) })
	return t
}

// lookAbove makes real runs at the top of a bracket and above it, and returns the latter. If the drift at the top
// is negative where one of them got stuck, it also returns the probe that shows it.
func (h *hunt) lookAbove(ctx context.Context, top *probe) (above RealRuns, worse *probe, err error) {
	above, traps, err := h.realRuns(ctx, min(top.P+confirmationMargin, 1), nil)
	if err != nil {
		return above, nil, err
	}
	// Runs that start from the present place have a head start on the way to a worse one. Those at the top of the
	// bracket find one that is only a little worse, and those somewhat above it see more places.
	for _, p := range []float64{min(top.P+confirmationMargin/4, 1), top.P} {
		if len(traps) >= mostTraps {
			break
		}
		_, more, err := h.realRuns(ctx, p, top.place.x)
		if err != nil {
			return above, nil, err
		}
		traps = append(traps, more...)
	}
	worst, err := h.worstOf(ctx, traps[:min(len(traps), mostTraps)], top.P)
	if worst == nil || err != nil {
		return above, nil, err
	}
	// A place like the present one is decided about as soon as that was.
	challenge := h.probe(worst, top.P)
	_, err = h.decide(ctx, min(h.Budget, h.spent+2*top.Iterations+1e5), challenge)
	if !challenge.falls() {
		return above, nil, err
	}
	return above, challenge, err
}

// confirm makes the real runs below the threshold, and judges both sides.
func (h *hunt) confirm(ctx context.Context, t *Threshold) (err error) {
	recovers := t.Above.Runs > 0 && t.Above.Stuck == 0
	if t.Exists && t.Interval.Low == 0 {
		t.Confirmed = recovers
		return nil
	}
	p := 1.0
	if t.Exists {
		p = max(t.Interval.Low-confirmationMargin, t.Interval.Low/2)
	}
	t.Below, _, err = h.realRuns(ctx, p, nil)
	if err == nil && t.Below.Stuck == 0 && t.At != nil {
		t.BelowAt, _, err = h.realRuns(ctx, p, t.At)
	}
	sinks := t.Below.Stuck+t.BelowAt.Stuck > 0
	t.Confirmed = sinks && (recovers || !t.Exists)
	return err
}
