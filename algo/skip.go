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

type skipper struct {
	applies            bool
	p                  float64
	logGrow, logShrink float64
	// Good steps succeed and bad ones fail while δ ≤ min{slope·μ, root·√μ} for the measure μ.
	slope, root float64
	// Below this measure τ may be rounding alone.
	resolution float64
	gate       float64 // see skipGate
	evaluates  bool    // whether a bad model leads to a trial point where ∇f ≠ 0

	zone    float64 // its upper end at the current iterate, as ln δ
	known   bool    // whether zone is up to date
	until   int64   // the end of the jump being retraced
	landing wide.Float
}

func newSkipper(s Setup) skipper {
	p, rejected, ok := walks(s)
	c, g, m := s.Constants(), s.Guarantee(), s.Method
	k := skipper{p: p, root: math.Inf(1), logGrow: math.Log(m.Grow), logShrink: math.Log(m.Shrink)}
	// Both slopes are simple lower bounds on the b/ε of Theorems 4.2 and 5.1.
	if a := g.Quadratic; m.Algorithm == Alg51 {
		etau := a.Eh + a.Eg*m.DeltaMax + a.Eh*c.Bfg
		k.slope, k.root = (1-m.Eta1)/(8*(1+etau+m.Eta2+a.Ef)), math.Sqrt((1-m.Eta1)/(8*a.Ef))
		k.resolution, ok = 1e-12*c.Lg, ok && math.IsInf(rejected, 1)
	} else {
		k.slope = min(rejected, (1-m.Eta1)/(8*(g.Linear.Eg+g.Linear.Ef+g.Bhm+m.Eta2)))
	}
	if k.applies = ok && s.Skip != NoSkip && s.Stop.Evaluations <= 0 && k.slope > 0 && p < 1; k.applies {
		controlled, _ := s.Models.(model.Controlled) // walks has checked
		k.gate, k.evaluates = 0x1p-55*math.Pow(m.Grow, -shortestJump), controlled.Bad != model.Zero{}
	}
	return k
}

// skipGate returns a radius above which no jump is possible.
func (r *Runner) skipGate() float64 { return r.skipper.gate*math.Abs(r.site.Point.X[0]) + 1e-300 }

// reach returns the number of iterations that can be made at once.
func (r *Runner) reach() int64 {
	k, at, m := &r.skipper, &r.site, &r.setup.Method
	if !k.known {
		measure, zone := r.measure(), wide.Of(m.DeltaMax/m.Grow)
		for _, x := range at.Point.X {
			// A step below a quarter of an ulp is rounded away, and one below 2⁻¹⁰⁷⁶ is 0.
			zone = wide.Min(zone, wide.Max(wide.Of(math.Abs(x)).Scale(0x1p-55), wide.Of(0x1p-1000).Scale(0x1p-76)))
		}
		k.zone, k.known = min(zone.Log(), math.Log(min(k.slope*measure, k.root*math.Sqrt(measure)))), true
		if measure <= max(k.resolution, 1e-140) {
			k.zone = math.Inf(-1)
		}
	}
	level := at.Radius.Log()
	steps := min((k.zone-level)/k.logGrow, float64(min(NextCheckpoint(at.K), r.stopper.Iterations)-at.K))
	if r.stopper.stall.applies { // a jump must not pass over the radius at which the run would end
		steps = min(steps, (r.stopper.stallRadius.Log()-level)/k.logShrink-1)
	}
	if !(steps >= shortestJump) {
		return 0
	}
	return min(int64(steps), r.stopper.Iterations-at.K)
}

// skip makes a jump, or begins to retrace one, if it can. It reports whether it has jumped.
func (r *Runner) skip() bool {
	k, at, m := &r.skipper, &r.site, &r.setup.Method
	if !k.applies || at.K < k.until {
		return false
	}
	steps := r.reach()
	if steps == 0 {
		return false
	}
	heads := at.TossMany(steps, k.p)
	k.landing = at.Radius.Mul(wide.Of(m.Grow).Pow(heads)).Mul(wide.Of(m.Shrink).Pow(steps - heads))
	if r.setup.Skip == Retrace {
		k.until = at.K + steps
		at.Deal(steps, heads)
		return false
	}
	r.it = Iteration{
		K: at.K, Skipped: steps, At: at.Point, Next: at.Point, Radius: at.Radius, NextRadius: k.landing,
		Walk: at.Walk + 2*heads - steps, Rho: math.NaN(),
	}
	at.K, at.Walk, at.Radius, at.Evaluations = at.K+steps, r.it.Walk, k.landing, at.Evaluations+heads
	if k.evaluates && at.Point.GradNorm > 0 {
		at.Evaluations += steps - heads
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
