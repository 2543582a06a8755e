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
	cauchy := Cauchy{}.Solve(p)
	if p.GradNorm == 0 || cauchy.Length == p.Radius {
		return cauchy
	}
	// In units of ‖g‖ the gradient is a unit vector and nothing underflows.
	unit := wide.Of(p.GradNorm)
	radius := p.Radius.Div(unit).Float64()
	z, residual, d, hd := p.Vector(), p.Vector(), p.Vector(), p.Vector()
	clear(z)
	copy(d, cauchy.Direction)
	linalg.ScaleTo(residual, -1, d)
	square := 1.0
	for i := 0; i < 2*len(z) && square > cgTolerance*cgTolerance; i++ {
		linalg.MulVec(hd, p.H, d)
		curvature := linalg.Dot(d, hd)
		alpha := square / curvature
		linalg.AddScaledTo(hd, residual, alpha, hd)
		linalg.AddScaledTo(residual, z, alpha, d)
		if curvature <= 0 || linalg.Norm(residual) >= radius {
			toBoundary(z, d, radius)
			return p.better(cauchy, Step{z, p.Radius})
		}
		// The next point and residual were formed in the buffers that are now free.
		z, residual, hd = residual, hd, z
		next := linalg.Dot(residual, residual)
		for j := range d {
			d[j] = next/square*d[j] - residual[j]
		}
		square = next
	}
	length := unit.Scale(linalg.Normalize(z))
	return p.better(cauchy, Step{z, wide.Min(length, p.Radius)})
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
