package model

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// A valley is what [Sideways] knows of the land around an iterate. It does not depend on the radius, so it serves
// until the iterate moves.
type valley struct {
	// The valley was surveyed at this point, when it stood at x. The loop moves its points, so both must match.
	point *problem.Point
	x     []float64

	along     []float64 // It is the flat unit direction that leads to negative curvature soonest.
	down      []float64 // It is the steepest unit direction at right angles to that.
	slope     float64   // f falls at this rate along down. If it is not positive, there is no such direction.
	curvature float64   // It is that of f along down.

	// These are scratch space.
	tilted, probeX, probeHessian []float64
}

const (
	// An eigenvalue is flat if its size is within this share of ‖∇²f‖ of the least size.
	flatShare = 1e-3
	// The Hessian is probed at this distance along each flat eigenvector, but not along more than mostProbes of them.
	probeLength = 1e-4
	mostProbes  = 8
)

// isAt reports whether the valley is that of p.
func (v *valley) isAt(p *problem.Point) bool {
	if v.point != p {
		return false
	}
	for i, x := range p.X {
		if math.Float64bits(x) != math.Float64bits(v.x[i]) { // The bits tell 0 from −0.
			return false
		}
	}
	return true
}

// survey makes the valley that of p. It uses e to decompose the Hessian.
func (v *valley) survey(p *problem.Point, e *linalg.Eigen) {
	n := len(p.X)
	if len(v.x) != n {
		v.makeRoom(n)
	}
	e.Factorize(p.Hessian(), n)
	best, backwards := v.chooseEigenvector(p, e)
	if backwards {
		linalg.ScaleTo(v.along, -1, e.Vector(best))
	} else {
		linalg.ScaleTo(v.along, 1, e.Vector(best))
	}
	share := linalg.Dot(p.Grad, v.along)
	for i, partial := range p.Grad {
		v.down[i] = -partial + share*v.along[i]
		v.x[i] = p.X[i]
	}
	v.slope = linalg.Normalize(v.down)
	v.curvature = linalg.Quadratic(p.Hessian(), v.down)
	v.point = p
}

func (v *valley) makeRoom(n int) {
	var room linalg.Arena // An arena keeps clear of the cache lines of other workers.
	v.x = room.Take(n)
	v.along = room.Take(n)
	v.down = room.Take(n)
	v.tilted = room.Take(n)
	v.probeX = room.Take(n)
	v.probeHessian = room.Take(n * n)
}

// chooseEigenvector is given the decomposition of the Hessian at p. It returns the number of the flat eigenvector
// along which another eigenvalue turns negative soonest, and whether that happens against its direction.
func (v *valley) chooseEigenvector(p *problem.Point, e *linalg.Eigen) (best int, backwards bool) {
	flattest := math.Abs(e.Values[0])
	for i := 1; i < len(e.Values); i++ {
		if size := math.Abs(e.Values[i]); size < flattest {
			best = i
			flattest = size
		}
	}
	margin := flatShare * e.Norm()
	smooth, _ := p.Function().(problem.Smooth) // It has a Hessian.
	soonest := math.Inf(1)
	probes := 0
	for i, lambda := range e.Values {
		if math.Abs(lambda) > flattest+margin || probes == mostProbes {
			continue
		}
		probes++
		linalg.AddScaledTo(v.probeX, p.X, probeLength, e.Vector(i))
		smooth.Hessian(v.probeHessian, v.probeX)
		for j, other := range e.Values {
			if j == i {
				continue
			}
			change := linalg.Quadratic(v.probeHessian, e.Vector(j)) - other
			if distance := (max(other, 0) + margin) / math.Abs(change); distance < soonest {
				best = i
				backwards = change > 0
				soonest = distance
			}
		}
	}
	return best, backwards
}
