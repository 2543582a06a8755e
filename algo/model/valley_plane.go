package model

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/problem"
)

// A planeValley is a [valley] in two variables. It gives the same bits, but keeps its vectors as pairs.
type planeValley struct {
	point            *problem.Point
	x, along, down   pair
	slope, curvature float64

	// These are scratch space.
	heading, probeX [2]float64
	probeHessian    [4]float64
}

// headingInPlane is [Sideways.heading] in two variables.
func (s Sideways) headingInPlane(at *Site, delta float64) []float64 {
	v := &at.planeValley
	if v.point != at.Point || !v.x.is(pairOf(at.Point.X)) {
		v.survey(at)
	}
	u := v.along
	if v.slope > 0 {
		keep, tilt := s.weights(delta*v.curvature, v.slope)
		u, _ = at.normalize(u.times(keep).plus(tilt, v.down))
	}
	u.store(v.heading[:])
	return v.heading[:]
}

// survey makes the valley that of the site's iterate.
func (v *planeValley) survey(at *Site) {
	p, e := at.Point, &at.eigen
	v.x = pairOf(p.X)
	e.Factorize(p.Hessian(), 2)
	steep := e.Values[1]
	margin := flatShare * steep
	if math.Abs(e.Values[0])+margin < steep {
		// The first eigenvector alone is flat. If the steep eigenvalue rises along it, that turns negative backwards.
		v.along = pairOf(e.Vector(0))
		v.x.plus(probeLength, v.along).store(v.probeX[:])
		smooth, _ := p.Function().(problem.Smooth) // It has a Hessian.
		smooth.Hessian(v.probeHessian[:], v.probeX[:])
		across := pair{x: -v.along.y, y: v.along.x}
		change := across.quadratic(v.probeHessian[:]) - steep
		if change > 0 && (steep+margin)/change < math.Inf(1) {
			v.along = v.along.times(-1)
		}
	} else {
		at.valley.survey(p, e)
		v.along = pairOf(at.valley.along)
	}
	grad := pairOf(p.Grad)
	v.down, v.slope = at.normalize(grad.times(-1).plus(grad.dot(v.along), v.along))
	v.curvature = v.down.quadratic(p.Hessian())
	v.point = p
}
