package audit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// probeBall returns the largest errors that it finds on the edge of the trust region: that of the
// value over δ², that of the gradient over δ and, for Definition 5.1, that of the Hessian.
func (a *Auditor) probeBall(it *algo.Iteration) model.Accuracy {
	var found model.Accuracy
	for _, direction := range [...][]float64{a.gradientError, it.Step.Direction, largestRow(a.hessianError, len(a.d))} {
		size := recompute.Norm(direction)
		if !(size > 0) {
			continue
		}
		for _, sign := range [...]float64{1, -1} {
			for i, v := range direction {
				a.d[i] = sign * v / size
			}
			found.Ef = max(found.Ef, definedOrZero(a.valueErrorAtEdge(it)))
			gradient, hessian := a.derivativeErrorsAtEdge(it)
			found.Eg = max(found.Eg, definedOrZero(gradient))
			found.Eh = max(found.Eh, definedOrZero(hessian))
		}
	}
	return found
}

// largestRow returns a direction in which a symmetric matrix is large.
func largestRow(matrix []float64, n int) []float64 {
	best := matrix[:n]
	for row := range slices.Chunk(matrix, n) {
		if recompute.Norm(row) > recompute.Norm(best) {
			best = row
		}
	}
	return best
}

// valueErrorAtEdge returns a lower bound on |f − m|/δ² at x + δd.
func (a *Auditor) valueErrorAtEdge(it *algo.Iteration) float64 {
	p, delta := it.At, it.Radius.Float64()
	noise := 1e-13 * (recompute.Norm(p.Hessian()) + recompute.Norm(it.Model.H))
	slope, rest := p.Difference(a.d, delta)
	extra := slope - floats.Dot(p.Grad, a.d)
	_, exact := p.Function().(problem.Exact)
	if delta > 0 && (!exact || math.Abs(extra) > 1e-13*p.GradNorm) {
		// Over a long step, or a kink, the whole change may be in the slope, with eight digits or more.
		rest += extra / delta
		noise += 1e-7 * (p.GradNorm + math.Abs(slope)) / delta
	}
	linear := recompute.Per(floats.Dot(a.gradientError, a.d), it.Radius)
	linearNoise := recompute.Per(1e-15*recompute.Norm(a.gradientError), it.Radius)
	return math.Abs(linear+recompute.Bend(it.Model.H, a.d)-rest) - noise - linearNoise
}

// derivativeErrorsAtEdge returns lower bounds on ‖∇f − ∇m‖/δ and, for Definition 5.1, on ‖∇²f − H‖
// at x + δd. They are 0 for a radius so small that rounding would swamp them.
func (a *Auditor) derivativeErrorsAtEdge(it *algo.Iteration) (gradient, hessian float64) {
	p, h, n := it.At, it.Model.H, len(a.d)
	delta := it.Radius.Float64()
	scale := 1 + recompute.Norm(p.X)
	f, smooth := p.Function().(problem.Smooth)
	if !smooth || delta < 1e-6*scale {
		return 0, 0
	}
	f.Gradient(a.gradient, floats.AddScaledTo(a.x, p.X, delta, a.d))
	noise := 1e-13 * (recompute.Norm(a.gradient) + p.GradNorm + recompute.Norm(p.Hessian())*scale)
	floats.Sub(a.gradient, it.Model.G)
	for i := range len(h) / n {
		a.gradient[i] -= delta * floats.Dot(h[i*n:(i+1)*n], a.d)
	}
	gradient = (recompute.Norm(a.gradient) - noise) / delta
	if !a.Quadratic {
		return gradient, 0
	}

	f.Hessian(a.hessian, floats.AddScaledTo(a.x, p.X, delta, a.d))
	noise = 1e-13 * (recompute.Norm(a.hessian) + recompute.Norm(h))
	if h != nil {
		floats.Sub(a.hessian, h)
	}
	// A row, and the curvature along d, are each no larger than the spectral norm, and cost far less.
	size := max(recompute.Norm(largestRow(a.hessian, n)), 2*math.Abs(recompute.Bend(a.hessian, a.d)))
	// The probe lies up to 10⁻⁹ of δ outside the ball, since x + δd is rounded.
	return gradient, size*(1-1e-9) - noise
}

// definedOrZero discards a probe that fell outside the domain of f.
func definedOrZero(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return max(x, 0)
}
