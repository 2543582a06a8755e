package problem

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

// shortStep is the length below which values of f are never subtracted. An objective
// can lose digits inside, as 1 − cos x does, without its value showing it.
const shortStep = 1e-5

// Difference returns a and b such that f(X + t·d) − f(X) = a·t + b·t², for a unit
// vector d and a [Smooth] f. It asks f if that is [Exact].
//
// Otherwise it subtracts values of f while that leaves eight digits, and integrates the
// slope along the step where it does not. For a step shorter than 10⁻⁵ it takes
// a = ∇f(X)ᵀd and b = ½dᵀ∇²f(X + td/3)d. That is exact for cubics, so unlike the
// Hessian at X it does not force ρ = 1 on a Taylor model.
func (p *Point) Difference(d []float64, t float64) (a, b float64) {
	if p.exact != nil {
		return p.exact.Difference(p.X, p.Grad, d, t)
	}
	return p.differenceOfValues(d, t)
}

func (p *Point) differenceOfValues(d []float64, t float64) (a, b float64) {
	linalg.AddScaledTo(p.probeX, p.X, t, d)
	p.lastTrial = p.valueAt(p.probeX)
	change := p.lastTrial - p.Value()
	if math.IsNaN(change) || math.IsInf(change, 0) {
		return change, 0
	}
	if t <= shortStep {
		return linalg.Dot(p.Grad, d), p.curvature(d, t/3) / 2
	}
	// Rounding X + td moves f too, by up to ‖∇f‖·ulp(X).
	noise := epsilon * (math.Abs(p.Value()) + p.GradNorm*linalg.Norm(p.X))
	if max(math.Abs(change), t*p.GradNorm) <= 1e8*noise {
		return p.meanSlope(d, t), 0
	}
	return change / t, 0
}

// LastTrialValue returns the value f(X + t·d) that the last call of [Point.Difference] took, unless f is [Exact].
// The loop compares it with a second value there, to see that f is deterministic.
func (p *Point) LastTrialValue() float64 { return p.lastTrial }

// curvature returns dᵀ∇²f(X + td)d.
func (p *Point) curvature(d []float64, t float64) float64 {
	if p.probeHessian == nil {
		p.probeHessian = make([]float64, len(d)*len(d))
	}
	linalg.AddScaledTo(p.probeX, p.X, t, d)
	p.hessianAt(p.probeHessian, p.probeX)
	return linalg.Quadratic(p.probeHessian, d)
}

// meanSlope averages ∇fᵀd over the step by three-point Gauss–Legendre quadrature.
func (p *Point) meanSlope(d []float64, t float64) float64 {
	const offset = 0.38729833462074168852 // √0.15
	mean := 0.0
	for _, node := range [...]struct{ at, weight float64 }{{0.5 - offset, 5. / 18}, {0.5, 8. / 18}, {0.5 + offset, 5. / 18}} {
		linalg.AddScaledTo(p.probeX, p.X, node.at*t, d)
		p.gradientAt(p.probeGrad, p.probeX)
		mean += node.weight * linalg.Dot(p.probeGrad, d)
	}
	return mean
}
