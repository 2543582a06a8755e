package conjecture

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// Escapes are counted on a stretch of the ramp where ‖∇f‖ is 0.02 and sin x is near −1. There the eigenstep
// loses to the Cauchy step at the radius lastSafeRadius, and wins one level above it, for any γ ≥ 1.5.
const (
	stretchStart   = 4.2
	stretchEnd     = 5.0
	lastSafeRadius = 0.0195
	// mostPushes ends a run that would take too long over the stretch.
	mostPushes = 1000
)

// throttled describes runs on that stretch against a throttle of m levels.
type throttled struct {
	p, gamma float64
	m        int
}

// flags starts the runs at the highest radius at which the throttle pushes.
func (t throttled) flags() string {
	return fmt.Sprintf("--algorithm 5.1 --problem ramp --x0 %g,0 --bad throttle --throttle %d --gamma %g --delta0 %g "+
		"--delta-max 1 --tol 0 --iterations 20000 --p %g",
		stretchStart, t.m, t.gamma, short(lastSafeRadius*t.ratio()), t.p)
}

func (t throttled) ratio() float64 { return math.Pow(t.gamma, -float64(t.m)) }

// edge returns 1 − (p/q)ᵐ⁺². The rate of escapes is a power of γp/q divided by this, which tends to 1 as m grows.
func (t throttled) edge() float64 { return 1 - math.Pow(t.p/(1-t.p), float64(t.m+2)) }

// escapes follows one run, or sums up many. A push is a step below the throttle's line. After each one the radius
// either falls back below that line, or climbs until an eigenstep takes the iterate out of the valley.
type escapes struct {
	ratio float64
	over  bool

	pushes martingale.Tally // Heads are the pushes that were followed by an escape.
	length float64          // the distance that the pushes covered
}

func (t throttled) observer() *escapes { return &escapes{ratio: t.ratio()} }

func (w *escapes) Observe(it *algo.Iteration) {
	if it.Radius.Below(w.ratio * it.At.GradNorm) {
		w.over = it.At.X[0] > stretchEnd || w.pushes.N() == mostPushes
		if w.over {
			return
		}
		w.pushes.Tails++
		w.length += it.Next.X[0] - it.At.X[0]
	}
	if it.Next.X[1] != 0 {
		w.pushes.Tails--
		w.pushes.Heads++
		w.over = true
	}
}

func (w *escapes) Finished() bool { return w.over }

func (w *escapes) add(other *escapes) {
	w.pushes.Add(other.pushes)
	w.length += other.length
}

// rate estimates the escapes for each unit of length that the pushes cover.
func (w *escapes) rate(alpha float64) stats.Estimate {
	perPush := stats.Estimate{Value: w.pushes.Share(), Interval: w.pushes.Interval(alpha)}
	return perPush.Affine(0, float64(w.pushes.N())/w.length)
}

// factorPerLevel estimates the factor by which one more level multiplies the rate of escapes, from the rates at a
// shallow and a deep throttle. Its interval misses only if one of theirs does.
func factorPerLevel(shallow, deep throttled, shallowRate, deepRate stats.Estimate) stats.Estimate {
	from := shallowRate.Affine(0, shallow.edge())
	to := deepRate.Affine(0, deep.edge())
	root := func(x float64) float64 { return math.Pow(x, 1/float64(deep.m-shallow.m)) }
	return stats.Estimate{
		Value:    root(to.Value / from.Value),
		Interval: martingale.Interval{Low: root(to.Low / from.High), High: root(to.High / from.Low)},
	}
}
