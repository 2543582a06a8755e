package subproblem

import (
	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

// Eigenstep takes the better of another solver's step and the step to the boundary
// along an eigenvector of a negative λ_min(H). If the other solver gives Cauchy
// decrease, the result meets Assumption 5.2 with κ_fod = 1.
type Eigenstep struct {
	// Or is the other solver. The default is [Cauchy].
	Or Solver
}

// Solve implements [Solver].
func (e Eigenstep) Solve(p *Instance) Step {
	if e.Or == nil {
		e.Or = Cauchy{}
	}
	other := e.Or.Solve(p)
	if least, _ := p.eigen.Extremes(p.H, len(p.G)); least >= 0 {
		return other
	}
	p.eigen.Factorize(p.H, len(p.G))
	d, sign := p.Vector(), 1.0
	if linalg.Dot(p.G, p.eigen.Vector(0)) > 0 {
		sign = -1
	}
	linalg.ScaleTo(d, sign, p.eigen.Vector(0))
	return stepOf(p.better(other.Direction, other.Length, d, p.Radius))
}
