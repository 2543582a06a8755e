package algo

import (
	"context"
	"math"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// longestSink is the number of iterations for which [Runner.Sink] follows a run whose good models promise nothing.
const longestSink = 1 << 16

// Sink goes on with a run that has ended as [Stalled], up to iteration k or the horizon, so that
// [Runner.Snapshot] shows how its radius falls. It does nothing to any other run. Take the [Runner.Result] first:
// afterwards that describes the later state, and does not count all of its evaluations.
//
// It makes real iterations until the radius is so small that, but for a chance of [StallRisk], every later good
// model enlarges it, every bad one is rejected, and the measure changes by less than 1 %. From there on log δ is
// a free walk, and a call costs one binomial draw whatever k is. If the good models have no known accuracy there
// is no such radius, and Sink stops short of any k beyond 65,536.
func (r *Runner) Sink(ctx context.Context, k int64) error {
	k = min(k, r.stopper.Iterations)
	if !(r.skipper.slope > 0) {
		k = min(k, longestSink)
	}
	for r.status == Stalled && r.site.K < k {
		r.free = r.free || r.site.Radius.Less(r.freeRadius())
		if r.free {
			r.walkFreely(k)
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		r.status = ""
		r.Step()
		if !r.ended() { // The radius has risen above that of a stall for a moment.
			r.status = Stalled
		}
	}
	return nil
}

// freeRadius returns the radius below which log δ is a free walk for ever. It is the bound of a stall, with a
// smaller limit L on the sum of all further radii.
func (r *Runner) freeRadius() wide.Float {
	stall, m := &r.stopper.stall, &r.setup.Method
	measure := r.measure()
	limit := min(stall.limit(measure)/100, r.skipper.certain(measure/2), m.DeltaMax/m.Grow)
	return stall.fraction.Scale(limit)
}

// walkFreely tosses the coins up to iteration k, and moves the radius as they say.
func (r *Runner) walkFreely(k int64) {
	at, s := &r.site, &r.skipper
	steps := k - at.K
	heads := at.TossMany(steps, s.p)
	tails := steps - heads
	radius := at.Radius.Mul(wide.Exp(float64(heads)*s.logGrow + float64(tails)*s.logShrink))
	if !radius.Positive() || math.IsInf(radius.Log(), 0) { // Not even a wide.Float can hold it.
		return
	}
	at.K = k
	at.Walk += heads - tails
	at.Radius = radius
}
