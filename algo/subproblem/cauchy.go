package subproblem

import "github.com/trustwalk/trustwalk/algo/internal/linalg"

// Cauchy minimizes the model along −g. It meets Assumption 3.1 with κ_fcd = 1.
type Cauchy struct{}

// Solve implements [Solver].
func (Cauchy) Solve(p *Instance) Step {
	d := p.Vector()
	length, _ := linalg.Cauchy(d, p.G, p.H, p.GradNorm, p.Radius)
	return Step{Direction: d, Length: length}
}
