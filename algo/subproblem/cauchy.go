package subproblem

import (
	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Cauchy minimizes the model along −g. It meets Assumption 3.1 with κ_fcd = 1.
type Cauchy struct{}

// Solve implements [Solver].
func (Cauchy) Solve(p *Instance) Step {
	if p.GradNorm == 0 {
		return p.stay()
	}
	d := p.Vector()
	linalg.DivideTo(d, p.G, -p.GradNorm)
	if curvature := linalg.Quadratic(p.H, d); p.Radius.Scale(curvature).Exceeds(p.GradNorm) {
		return Step{d, wide.Of(p.GradNorm).Div(wide.Of(curvature))}
	}
	return Step{d, p.Radius}
}
