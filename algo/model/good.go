package model

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Linear is the good model g = ∇f + e, H = 0. The error e has a random direction and
// the largest norm that the guarantee allows, ‖e‖ = Noise·δ.
type Linear struct{ Noise float64 }

// Model implements [Source].
func (l Linear) Model(at *Site) Model {
	return Model{G: noisyGradient(at, l.Noise*at.Radius.Float64())}
}

// Guarantee implements [Guaranteed].
func (l Linear) Guarantee(c problem.Constants, _ float64) Guarantee {
	return Guarantee{P: 1, Linear: fullyLinear(l.Noise, c.Lg, 0), Quadratic: noAccuracy()}
}

// Taylor is [Linear] with the true Hessian.
type Taylor struct{ Noise float64 }

// Model implements [Source].
func (t Taylor) Model(at *Site) Model {
	return Model{G: noisyGradient(at, t.Noise*at.Radius.Float64()), H: at.Point.Hessian()}
}

// Guarantee implements [Guaranteed].
func (t Taylor) Guarantee(c problem.Constants, deltaMax float64) Guarantee {
	if t.Noise == 0 {
		return FullyQuadratic{}.Guarantee(c, deltaMax)
	}
	return Guarantee{P: 1, Bhm: c.Lg, Linear: fullyLinear(t.Noise, c.Lg, c.Lg), Quadratic: noAccuracy()}
}

// FullyQuadratic is the good model of the second-order theory: g = ∇f + e and
// H = ∇²f + E, with ‖e‖ = Noise·δ² and a random E of rank one with ‖E‖ = Noise·δ.
type FullyQuadratic struct{ Noise float64 }

// Model implements [Source].
func (q FullyQuadratic) Model(at *Site) Model { return modelOf(q.derivatives(at)) }

func (q FullyQuadratic) derivatives(at *Site) (g, h []float64) {
	delta := at.Radius.Float64()
	g = noisyGradient(at, q.Noise*delta*delta)
	h = at.Point.Hessian()
	if size := q.Noise * delta; size > smallestNoise {
		if at.Rand().IntN(2) == 0 {
			size = -size
		}
		e := at.Matrix()
		linalg.AddOuter(e, size, at.direction())
		// An entry-wise rounding could raise the spectral norm, so drop an error that
		// is too close to the last digits of H to be represented.
		if math.Abs(size) > 1e-5*linalg.Norm(h) {
			linalg.AddScaledTo(e, e, 1, h)
			h = e
		}
	}
	return g, h
}

// Guarantee implements [Guaranteed].
func (q FullyQuadratic) Guarantee(c problem.Constants, deltaMax float64) Guarantee {
	a := q.Noise
	bhm := c.Lg + a*deltaMax
	return Guarantee{
		P: 1, Bhm: bhm,
		Linear:    fullyLinear(a*deltaMax, c.Lg, bhm),
		Quadratic: Accuracy{Eh: a + c.Lh, Eg: 2*a + c.Lh/2, Ef: 1.5*a + c.Lh/6},
	}
}

// fullyLinear returns the constants of a model with ‖g − ∇f‖ ≤ aδ and ‖H‖ ≤ bhm.
func fullyLinear(a, lg, bhm float64) Accuracy {
	return Accuracy{Eg: a + lg + bhm, Ef: a + (lg+bhm)/2}
}

// smallestNoise keeps errors clear of the subnormal numbers, whose rounding is not relative.
const smallestNoise = 1e-290

func noisyGradient(at *Site, size float64) []float64 {
	if size <= smallestNoise {
		return at.Point.Grad
	}
	return perturbedGradient(at, size)
}

func perturbedGradient(at *Site, size float64) []float64 {
	g := at.direction()
	for i, exact := range at.Point.Grad {
		// Round towards the truth, so that the stored error never exceeds the stated one.
		g[i] = addAtMost(exact, size*g[i])
	}
	return g
}

// addAtMost returns x + e, or its neighbour towards x if rounding has taken that further from x than |e|. Both are
// equally likely, so it chooses between their bits, which needs no branch for the processor to mispredict.
func addAtMost(x, e float64) float64 {
	sum := x + e
	bits := math.Float64bits(sum)
	// The way back is towards 0 if e has the sign of the sum.
	back := bits - 1 + 2*((bits^math.Float64bits(e))>>63)
	if math.Abs(sum-x) > math.Abs(e) {
		bits = back
	}
	return math.Float64frombits(bits)
}
