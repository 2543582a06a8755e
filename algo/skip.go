package algo

import (
	"errors"
	"math"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Skip says how a run crosses a deep excursion of its radius.
//
// At p = ½ nearly all the time goes to rare runs whose radius is so small that x no longer
// moves. Call the zone the radii at which a step cannot change any coordinate of x, a good
// model is certain to enlarge the radius, and a bad one is certain to be rejected. With an
// independent coin, a run m levels inside the zone can make m iterations with one binomial
// draw. That is exact in law. It is done only where [model.Controlled.Walks] holds, with the
// paper's rule, one of this module's solvers and known constants.
type Skip int8

const (
	// NoSkip performs every iteration.
	NoSkip Skip = iota
	// Jump performs many at once, as one [Iteration] with Skipped set. Up to its first jump
	// a run is the same as with NoSkip.
	Jump
	// Retrace gives the same run as Jump, but fills each jump in with single iterations.
	Retrace
)

// shortestJump is the number of iterations below which a jump does not pay.
const shortestJump = 12

var errSkip = errors.New("a skipped excursion did not go as the constants promised")

// skipper holds what is needed to find the zone and to jump within it.
type skipper struct {
	applies            bool
	p                  float64
	logGrow, logShrink float64
	// Good steps succeed and bad ones fail while δ ≤ min{slope·μ, root·√μ} for the measure μ.
	slope, root float64
	// Below this measure τ may be rounding alone.
	resolution float64
	gate       float64 // See skipGate.
	evaluates  bool    // A bad model leads to a trial point where ∇f ≠ 0.

	zone    float64    // The upper end of the zone at the current iterate, as ln δ.
	known   bool       // The zone is up to date.
	until   int64      // The iteration at which the jump that is being retraced ends.
	landing wide.Float // The radius there.
}

func newSkipper(s Setup) skipper {
	p, rejected, ok := walks(s)
	c, g, m := s.Constants(), s.Guarantee(), s.Method
	k := skipper{p: p, root: math.Inf(1), logGrow: math.Log(m.Grow), logShrink: math.Log(m.Shrink)}
	// Both slopes are simple lower bounds on the b/ε of Theorems 4.2 and 5.1.
	if m.Algorithm == Alg51 {
		a := g.Quadratic
		etau := a.Eh + a.Eg*m.DeltaMax + a.Eh*c.Bfg
		k.slope = (1 - m.Eta1) / (8 * (1 + etau + m.Eta2 + a.Ef))
		k.root = math.Sqrt((1 - m.Eta1) / (8 * a.Ef))
		k.resolution = 1e-12 * c.Lg
		ok = ok && math.IsInf(rejected, 1)
	} else {
		k.slope = min(rejected, (1-m.Eta1)/(8*(g.Linear.Eg+g.Linear.Ef+g.Bhm+m.Eta2)))
	}
	k.applies = ok && s.Skip != NoSkip && s.Stop.Evaluations <= 0 && k.slope > 0 && p < 1
	if k.applies {
		controlled, _ := s.Models.(model.Controlled) // The function walks has checked the type.
		k.gate = 0x1p-55 * math.Pow(m.Grow, -shortestJump)
		k.evaluates = controlled.Bad != model.Zero{}
	}
	return k
}

// certain returns the radius up to which a good model enlarges the radius and a bad one is rejected.
func (k *skipper) certain(measure float64) float64 {
	return min(k.slope*measure, k.root*math.Sqrt(measure))
}

// skipGate returns a radius above which no jump is possible.
func (r *Runner) skipGate() float64 { return r.skipper.gate*math.Abs(r.site.Point.X[0]) + 1e-300 }

// findZone returns the upper end of the zone at the current iterate, as ln δ.
func (r *Runner) findZone() float64 {
	k, m := &r.skipper, &r.setup.Method
	measure := r.measure()
	if measure <= max(k.resolution, 1e-140) {
		return math.Inf(-1)
	}
	// A step below a quarter of an ulp is rounded away, and one below 2⁻¹⁰⁷⁶ is 0.
	vanishing := wide.Of(0x1p-1000).Scale(0x1p-76)
	still := wide.Of(m.DeltaMax / m.Grow)
	for _, x := range r.site.Point.X {
		still = wide.Min(still, wide.Max(wide.Of(math.Abs(x)).Scale(0x1p-55), vanishing))
	}
	return min(still.Log(), math.Log(k.certain(measure)))
}

// reach returns the number of iterations that can be made at once.
func (r *Runner) reach() int64 {
	k, at := &r.skipper, &r.site
	if !k.known {
		k.zone = r.findZone()
		k.known = true
	}
	level := at.Radius.Log()
	pause := min(NextCheckpoint(at.K), r.stopper.Iterations)
	steps := min((k.zone-level)/k.logGrow, float64(pause-at.K))
	if r.stopper.stall.applies { // A jump must not pass over the radius at which the run would end.
		steps = min(steps, (r.stopper.stallRadius.Log()-level)/k.logShrink-1)
	}
	if !(steps >= shortestJump) {
		return 0
	}
	return min(int64(steps), r.stopper.Iterations-at.K)
}

// jump makes a jump, or begins to retrace one, if it can. It reports whether it has jumped.
func (r *Runner) jump() bool {
	k, at, m := &r.skipper, &r.site, &r.setup.Method
	if at.K < k.until {
		return false
	}
	steps := r.reach()
	if steps == 0 {
		return false
	}
	heads := at.TossMany(steps, k.p)
	tails := steps - heads
	k.landing = at.Radius.Mul(wide.Of(m.Grow).Pow(heads)).Mul(wide.Of(m.Shrink).Pow(tails))
	if r.setup.Skip == Retrace {
		k.until = at.K + steps
		at.Deal(steps, heads)
		return false
	}
	r.it = Iteration{
		K:          at.K,
		Skipped:    steps,
		At:         at.Point,
		Next:       at.Point,
		Radius:     at.Radius,
		NextRadius: k.landing,
		Walk:       at.Walk + heads - tails,
		Rho:        math.NaN(),
	}
	at.K += steps
	at.Walk = r.it.Walk
	at.Radius = k.landing
	at.Evaluations += heads
	if k.evaluates && at.Point.GradNorm > 0 {
		at.Evaluations += tails
	}
	if at.K > MaxJumpHorizon {
		r.fail(ErrHorizon)
	}
	r.checkProspects()
	return true
}

// land ends a retraced jump. The single iterations reach its radius up to rounding, and it
// takes the jump's own so that the two runs stay the same to the last bit.
func (r *Runner) land() {
	if math.Abs(r.it.NextRadius.Div(r.skipper.landing).Log()) > 1e-6 {
		r.fail(errSkip)
	}
	r.it.NextRadius = r.skipper.landing
}
