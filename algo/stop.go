package algo

import (
	"errors"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// stopper holds what is needed to decide cheaply whether a run has ended.
type stopper struct {
	Stop
	stall stallBound
	// stallRadius is the radius below which a run at the current iterate has stalled.
	stallRadius wide.Float
	// The floor is looked for only where the measure is below floorGate·‖x‖.
	floorGate float64
	// abyss is the value of f that is taken for −∞, or NaN if f has a lower bound.
	abyss float64
	// mayBreak is set unless f is known to be smooth wherever a run can go.
	mayBreak bool
}

// newStopper is given first = f(x₀).
func newStopper(s Setup, first float64) stopper {
	c := s.Constants()
	st := stopper{Stop: s.Stop, stall: newStallBound(s), abyss: math.NaN(), mayBreak: !finite(c.Lg)}
	if c.Unbounded {
		st.abyss = -1e9 * (1 + math.Abs(first))
	} else if !finite(c.Lower) {
		st.abyss = -1e100
	}
	curvature := c.Lg
	if !finite(curvature) {
		curvature = 1e9
	}
	st.floorGate = 8 * 0x1p-52 * max(curvature, s.Method.Eta2)
	return st
}

// arrive applies the tests that depend on the iterate alone.
func (r *Runner) arrive() {
	s, p, measure := &r.stopper, r.site.Point, r.measure()
	r.skipper.known, r.least, r.peak = false, min(r.least, measure), max(r.peak, measure)
	switch {
	case s.abyss < 0 && p.Value() < s.abyss:
		r.fail(fmt.Errorf("%w: it has fallen to %.3g", ErrUnbounded, p.Value()))
	case r.blackBox:
	case !finite(measure):
		r.fail(errors.New("the derivatives of f are not finite at the new iterate: " +
			"they overflow float64 or have no finite value"))
	case measure <= s.Tol && s.Tol > 0:
		r.status = Converged
	case (measure < 1e-130 || measure*measure <= s.floorGate*s.floorGate*linalg.Dot(p.X, p.X)) &&
		!s.PastFloor && r.atFloor(measure):
		r.status = PrecisionExhausted
	case s.stall.applies:
		s.stallRadius = s.stall.radius(measure)
	}
}

func (r *Runner) atFloor(measure float64) bool {
	// The radius test keeps δ near ‖∇f‖/η₂, so x also stops moving when that is an ulp.
	p := r.site.Point
	resolution := p.Resolution(r.setup.Method.Eta2)
	return p.GradNorm <= resolution && measure <= resolution
}

// leastRadius returns the radius of a ball on which values of f differ by rounding alone.
func (r *Runner) leastRadius() float64 { return 0x1p-52*linalg.Norm(r.site.Point.X) + 1e-140 }

func (r *Runner) radiusExhausted() bool { return r.site.Radius.Below(r.leastRadius()) }

// mayEnd is false only if checkProspects would find nothing. Unlike that, it is small enough to be inlined.
func (r *Runner) mayEnd() bool {
	return r.stopper.stall.applies || r.sampled || r.site.K >= r.stopper.Iterations || r.site.Budget > 0
}

// checkProspects applies the tests that depend on the radius or the clock.
func (r *Runner) checkProspects() {
	switch {
	case r.status != "":
	case r.stopper.stall.applies && r.site.Radius.Less(r.stopper.stallRadius):
		r.status = Stalled
	case r.sampled && !r.stopper.PastFloor && r.radiusExhausted():
		r.status = PrecisionExhausted
	case r.site.K >= r.stopper.Iterations, r.site.Spent():
		r.status = Censored
	}
}
