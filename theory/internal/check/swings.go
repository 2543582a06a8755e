package check

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// swings follows one run, and checks each rise of the measure from ε to above 2ε, for ε a power of 2.
//
// A measure whose liminf is 0 but whose limit is not must make such swings for ever. The proofs exclude
// that with two facts, which a liminf does not need. A swing takes a long way, which a small radius
// cannot go without climbing. And f never rises again, so the decrease that pays for the climbs is
// spent only once.
type swings struct {
	lipschitz float64
	// Below floor the measure may be rounding alone.
	floor   float64
	ascents Ascents
	// value is f at the end of the last swing, or at the start, plus its rounding error.
	value float64

	count int64
	// closest is the check of the swing that came nearest to failing, or first failed, and k its iteration.
	closest claim.Check
	k       int64
}

// observe is given the measure before and after the iteration.
func (w *swings) observe(it *algo.Iteration, before, after float64) {
	if it.K == 0 {
		w.value = it.At.Value() + recompute.ValueNoise(it.At)
	}
	eps, way := w.ascents.Step(before, after, Reach(it))
	if eps <= w.floor {
		return
	}
	w.count++
	value := it.Next.Value()
	outcome := claim.AtMost("ε ≤ κ·Σδ over a swing of the measure from ε to 2ε", eps, w.lipschitz*way).
		And(claim.That("f is no higher after a swing of the measure than after the one before", value <= w.value))
	w.value = value + recompute.ValueNoise(it.Next)
	if !w.closest.Violated() {
		w.closest = w.closest.And(outcome)
		w.k = it.K
	}
}
