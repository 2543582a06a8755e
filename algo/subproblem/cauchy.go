package subproblem

import (
	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Cauchy minimizes the model along −g. It meets Assumption 3.1 with κ_fcd = 1.
type Cauchy struct{}

// Solve implements [Solver].
func (Cauchy) Solve(p *Instance) Step { return stepOf(p.cauchy()) }

// cauchy returns the direction and the length of the Cauchy step.
func (p *Instance) cauchy() (d []float64, t wide.Float) {
	d = p.Vector()
	t, _ = linalg.Cauchy(d, p.G, p.H, p.GradNorm, p.Radius)
	return d, t
}
