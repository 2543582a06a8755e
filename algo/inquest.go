package algo

import (
	"errors"
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

// An inquest is what f near the last iterate says about the end of a run.
type inquest struct {
	held      bool
	collapsed bool
	obstacle  error
}

var (
	errInfinite = errors.New("f is infinite just downhill of the last iterate: it overflows there, or has a barrier")
	errNaN      = errors.New("f is NaN just downhill of the last iterate: it overflows there, or its domain ends")
)

// holdInquest looks at f near the last iterate, once the run has ended.
func (r *Runner) holdInquest() {
	if !r.ended() || r.status == Failed || r.inquest.held {
		return
	}
	r.inquest.held = true
	// An objective with exact differences is checked for noise nowhere else in a run.
	r.confirmValue(r.site.Point)
	if r.status != Converged && r.status != Failed {
		r.inquest.collapsed = r.collapsed()
		r.inquest.obstacle = r.obstacle()
	}
}

// obstacle returns the cause if the run is pinned against the edge of the region where f has a value.
func (r *Runner) obstacle() error {
	p := r.site.Point
	if !r.stopper.mayBreak || !(p.GradNorm > 0) {
		return nil
	}
	x := make([]float64, len(p.X))
	linalg.DivideTo(x, p.Grad, p.GradNorm)
	linalg.AddScaledTo(x, p.X, -64*0x1p-52*linalg.Norm(p.X), x)
	value, _ := r.look(x)
	switch {
	case math.IsInf(value, 0):
		return errInfinite
	case math.IsNaN(value):
		return errNaN
	}
	return nil
}

// A radius has collapsed if the values of f still show a way down from the iterate. Rounding can fake one lower
// value, but not a decrease that keeps pace with the step while that grows by a factor of 4⁸ = 65,536.
const (
	pollFactor = 4
	pollStreak = 8
)

// collapsed reports whether the run has exhausted the precision of its radius far from stationarity.
func (r *Runner) collapsed() bool {
	if r.status != PrecisionExhausted || !r.sampled || !r.radiusExhausted() {
		return false
	}
	p := r.site.Point
	n := len(p.X)
	d := make([]float64, n)
	if r.blackBox {
		return r.fallsAlongAnAxis(d)
	}
	if p.GradNorm > 0 {
		linalg.DivideTo(d, p.Grad, -p.GradNorm)
		if r.fallsAlong(d) {
			return true
		}
	}
	if !r.secondOrder || p.LeastCurvature() >= 0 {
		return false
	}
	var eigen linalg.Eigen
	eigen.Factorize(p.Hessian(), n)
	return r.fallsAlong(eigen.Vector(0))
}

// fallsAlongAnAxis polls both ways along each axis. It is given zeros as room for the direction.
func (r *Runner) fallsAlongAnAxis(d []float64) bool {
	for i := range d {
		for _, d[i] = range [...]float64{1, -1} {
			if r.fallsAlong(d) {
				return true
			}
		}
		d[i] = 0
	}
	return false
}

// fallsAlong reports whether f falls along d in proportion to the step, or in Algorithm 5.1 also to its square.
func (r *Runner) fallsAlong(d []float64) bool {
	p := r.site.Point
	slowest, fastest := pollFactor/2.0, pollFactor*2.0
	if r.secondOrder {
		fastest *= pollFactor
	}
	x := make([]float64, len(d))
	streak, previous := 0, math.NaN()
	for t := r.leastRadius(); t <= max(r.setup.Method.DeltaMax, 1) && streak < pollStreak; t *= pollFactor {
		linalg.AddScaledTo(x, p.X, t, d)
		value, ok := r.look(x)
		if !ok {
			return false
		}
		decrease := p.Value() - value
		if previous > 0 && decrease >= slowest*previous && decrease <= fastest*previous {
			streak++
		} else {
			streak = 0
		}
		previous = decrease
	}
	return streak == pollStreak
}
