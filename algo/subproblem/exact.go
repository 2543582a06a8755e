package subproblem

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Exact finds the global minimizer from an eigendecomposition of H, at a cost of
// O(n³). It handles the hard case, in which g is orthogonal to the eigenvectors of
// a negative λ_min (Moré and Sorensen, 1983). It meets Assumptions 3.1 and 5.2 with
// κ_fcd = κ_fod = 1.
type Exact struct{}

// Solve implements [Solver].
func (Exact) Solve(p *Instance) Step {
	down, cauchy := p.cauchy()
	if p.H == nil {
		return stepOf(down, cauchy)
	}
	p.eigen.Factorize(p.H, len(p.G))
	lambda := p.eigen.Values
	if p.eigen.Norm() == 0 || p.GradNorm == 0 && lambda[0] >= 0 {
		return stepOf(down, cauchy)
	}
	// c is g/‖g‖, and u the step, in the basis of eigenvectors.
	c, u := p.Vector(), p.Vector()
	for i := range c {
		c[i] = -linalg.Dot(p.eigen.Vector(i), down)
	}
	length, inside := p.newton(u, c)
	if !inside {
		length = wide.Min(p.Radius, p.Radius.Scale(p.shifted(u, c)))
	}
	d := p.Vector()
	clear(d)
	for i, ui := range u {
		linalg.AddScaledTo(d, d, ui, p.eigen.Vector(i))
	}
	linalg.Normalize(d)
	// An eigenvalue at the level of rounding can mislead; the Cauchy step cannot.
	return stepOf(p.better(down, cauchy, d, length))
}

// newton leaves in u the direction of the unconstrained minimizer, if there is one,
// and reports whether that lies in the trust region.
func (p *Instance) newton(u, c []float64) (length wide.Float, inside bool) {
	lambda := p.eigen.Values
	if lambda[0] < 0 {
		return length, false
	}
	scale := p.eigen.Norm()
	for i := range u {
		u[i] = 0
		if c[i] != 0 {
			u[i] = -c[i] / (lambda[i] / scale)
		}
	}
	length = wide.Of(p.GradNorm).Scale(linalg.Normalize(u)).Div(wide.Of(scale))
	return length, length.IsFinite() && !p.Radius.Less(length)
}

// shifted solves the problem on the unit ball, where uᵢ = −cᵢ/(gapᵢ + t) with
// gapᵢ = λᵢ − λ_min. Solving for t = μ + λ_min and not for the multiplier μ keeps all
// digits next to the hard case. It overwrites c and returns ‖u‖.
func (p *Instance) shifted(u, c []float64) float64 {
	lambda, gap := p.eigen.Values, p.Vector()
	scale := wide.Max(wide.Of(p.GradNorm), p.Radius.Scale(p.eigen.Norm()))
	linear, quadratic := wide.Of(p.GradNorm).Div(scale).Float64(), p.Radius.Div(scale)
	t := max(0, quadratic.Scale(lambda[0]).Float64())
	for i := range c {
		c[i] *= linear
		if math.Abs(c[i]) < 0x1p-900 {
			c[i] = 0
		}
		gap[i] = quadratic.Scale(lambda[i] - lambda[0]).Float64()
		t = max(t, math.Abs(c[i])-gap[i])
	}
	// 1/‖u(t)‖ is concave and increasing, so Newton's method climbs to its root from the left.
	norm := 0.0
	for range 200 {
		weighted := 0.0
		for i := range u {
			u[i] = 0
			if c[i] != 0 {
				u[i] = -c[i] / (gap[i] + t)
				weighted += u[i] * u[i] / (gap[i] + t)
			}
		}
		norm = linalg.Norm(u)
		next := t + (norm-1)*norm*norm/weighted
		if !(norm > 1 && next > t) {
			break
		}
		t = next
	}
	if t == 0 && norm < 1 && lambda[0] < 0 { // the hard case
		u[0] = math.Sqrt(1 - norm*norm)
		return 1
	}
	if norm > 1-1e-14 {
		return 1
	}
	return norm
}
