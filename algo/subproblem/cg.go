package subproblem

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// CG is the truncated conjugate-gradient method of Steihaug and Toint. It starts
// from the Cauchy step, so it meets Assumption 3.1 with κ_fcd = 1, and stops at the
// boundary, at negative curvature, or at a relative residual of 10⁻¹⁰.
type CG struct{}

const cgTolerance = 1e-10

// Solve implements [Solver].
func (CG) Solve(p *Instance) Step {
	down, cauchy := p.cauchy()
	if p.GradNorm == 0 || cauchy == p.Radius {
		return stepOf(down, cauchy)
	}
	d, t := p.conjugateGradients(down)
	return stepOf(p.better(down, cauchy, d, t))
}

// conjugateGradients is given down = −g/‖g‖, and returns the direction and the length of its step.
func (p *Instance) conjugateGradients(down []float64) ([]float64, wide.Float) {
	// In units of ‖g‖ the gradient is a unit vector and nothing underflows.
	unit := wide.Of(p.GradNorm)
	radius := p.Radius.Div(unit).Float64()
	n := len(down)
	room := p.vectors.Take(4 * n)
	z, residual, d, hd := room[:n:n], room[n:][:n:n], room[2*n:][:n:n], room[3*n:][:n:n]
	for j, v := range down {
		z[j] = 0
		d[j] = v
		residual[j] = -v
	}
	square := 1.0
	for range 2 * n {
		linalg.MulVec(hd, p.H, d)
		curvature := linalg.Dot(d, hd)
		alpha := square / curvature
		for j, v := range d {
			hd[j] = residual[j] + alpha*hd[j]
			residual[j] = z[j] + alpha*v
		}
		if curvature <= 0 || linalg.Norm(residual) >= radius {
			toBoundary(z, d, radius)
			return z, p.Radius
		}
		// The next point and residual were formed in the buffers that are now free.
		z, residual, hd = residual, hd, z
		next := linalg.Dot(residual, residual)
		if !(next > cgTolerance*cgTolerance) {
			break
		}
		beta := next / square
		for j, v := range d {
			d[j] = beta*v - residual[j]
		}
		square = next
	}
	length := unit.Scale(linalg.Normalize(z))
	return z, wide.Min(length, p.Radius)
}

// toBoundary follows d from z to the sphere of the given radius and leaves the
// direction of that point in z.
func toBoundary(z, d []float64, radius float64) {
	linalg.DivideTo(z, z, radius)
	linalg.Normalize(d)
	along := linalg.Dot(z, d)
	linalg.AddScaledTo(z, z, math.Sqrt(max(0, along*along+1-linalg.Dot(z, z)))-along, d)
	linalg.Normalize(z)
}
