package algo

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// fused is a second way through the loop, for the parts that most long experiments use: the
// paper's rules, the Cauchy step, an independent coin, exact linear or Taylor models, and
// flipped or zero bad ones, on any smooth problem in any dimension. In Algorithm 5.1 it takes
// the iterates without negative curvature. It calls no part
// through an interface, keeps no record, and finds the direction once for each iterate. The
// benchmarks show what that saves. It performs the same floating-point operations as
// [Runner.Step], so a run is the same to the last bit either way.
type fused struct {
	applies      bool
	p            float64
	taylor, flip bool
	down, up     []float64
}

// The fused loop works in plain float64, and leaves to Step whatever is not well inside its range.
const (
	fusedLow  = 0x1p-100
	fusedHigh = 0x1p100
)

func newFused(s Setup) fused {
	c, ok := s.Models.(model.Controlled)
	m := s.Method
	if !ok || m.Rule != nil || s.Noisy() || m.Algorithm == Storm || s.Stop.Evaluations > 0 || s.Skip == Retrace ||
		max(m.DeltaMax, m.Grow, m.Eta2) > fusedHigh || min(m.Shrink, m.Eta3) < fusedLow {
		return fused{}
	}
	secondOrder := m.Algorithm == Alg51
	if e, ok := m.Solver.(subproblem.Eigenstep); ok && secondOrder {
		m.Solver = e.Or
	}
	f := fused{p: c.P, flip: c.Bad == model.Flip{}, taylor: c.Good == model.Taylor{} || c.Good == model.FullyQuadratic{}}
	f.applies = (m.Solver == nil || m.Solver == subproblem.Cauchy{}) && (c.Coin == nil || c.Coin == model.Independent{}) &&
		(f.flip || c.Bad == model.Zero{}) && (f.taylor || c.Good == model.Linear{} && !secondOrder)
	n := len(s.X0)
	store := make([]float64, 2*n+16) // padded, as the scratch space of all workers is
	f.down, f.up = store[:n], store[n:2*n]
	return f
}

// sprint makes iterations until the given one, or until Step must take over.
func (r *Runner) sprint(until int64) {
	at, m, f := &r.site, &r.setup.Method, &r.fused
	if at.Radius.Below(fusedLow) {
		return
	}
	k, walk, evaluations, delta := at.K, at.Walk, at.Evaluations, at.Radius.Float64()
	for moved := true; moved && r.status == ""; {
		p := at.Point
		norm, measure := p.GradNorm, r.measure()
		if !(norm > fusedLow && norm < fusedHigh) || r.secondOrder && p.LeastCurvature() < 0 {
			break
		}
		var h []float64
		if f.taylor {
			h = p.Hessian()
		}
		linalg.DivideTo(f.down, p.Grad, -norm)
		curvature := linalg.Quadratic(h, f.down)
		if !(math.Abs(curvature) < fusedHigh) {
			break
		}
		slope, floor := linalg.Dot(p.Grad, f.down), r.fusedFloor()
		for moved = false; !moved && k < until && delta > floor; k++ {
			d, t, radius := f.down, delta, delta
			delta *= m.Shrink
			if at.Toss(f.p) {
				walk++
			} else if walk--; f.flip {
				d = f.up
				linalg.ScaleTo(d, -1, f.down)
			} else {
				continue
			}
			if radius*curvature > norm {
				t = norm / curvature
			}
			a, b := p.Difference(d, t)
			evaluations++
			if r.subtracts {
				at.K = k
				r.trial.Step(p, d, t)
				r.confirmTrial()
				if r.ended() { // The iteration does not count.
					walk -= int64(at.Side)
					delta = radius
					break
				}
			}
			rho := shallowRate(a, b, t) / shallowRate(slope, curvature/2, t)
			if moved = rho >= m.Eta0; !moved {
				continue
			}
			if rho >= m.Eta1 && radius*m.Eta2 <= measure {
				if delta = radius * m.Grow; delta > m.DeltaMax {
					delta = m.DeltaMax
				}
			} else if radius*m.Eta3 <= measure {
				delta = radius
			}
			if !r.subtracts {
				r.trial.Step(p, d, t)
			}
			at.K = k + 1
			r.move()
		}
	}
	at.K, at.Walk, at.Evaluations, at.Radius = k, walk, evaluations, wide.Of(delta)
	if at.Side != model.NoToss {
		at.Last, at.Side = at.Side, model.NoToss
	}
	r.checkProspects()
}

// fusedFloor returns the radius at or below which the run might stall, skip or underflow.
func (r *Runner) fusedFloor() float64 {
	floor := fusedLow
	if gate := r.skipGate(); gate > floor {
		floor = gate
	}
	if r.stopper.stall.applies && r.stopper.stallRadius.Exceeds(floor) {
		floor = r.stopper.stallRadius.Float64()
	}
	return floor
}
