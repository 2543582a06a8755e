package algo

import (
	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// solve records the step for the recorded model. It also notes the model's curvature along that step, and its measure.
//
// Where the step is the Cauchy step, it calls the kernel of [subproblem.Cauchy] itself. That spares the copies of a
// Model and a Step, and lets it reuse what is known of the iterate.
func (r *Runner) solve() {
	it := &r.it
	if !r.cauchy {
		r.askSolver()
		return
	}
	norm := it.At.GradNorm
	if !same(it.Model.G, it.At.Grad) {
		norm = linalg.Norm(it.Model.G)
	}
	r.modelMeasure = norm
	if r.secondOrder {
		// A model with the iterate's ‖∇f‖ and ∇²f has its τ, and needs no eigenstep unless the iterate does.
		known := norm == it.At.GradNorm && same(it.Model.H, it.At.Hessian())
		if !known || !(it.At.LeastCurvature() >= 0) {
			r.askSolver()
			return
		}
		r.modelMeasure = it.At.Tau()
	}
	it.Step.Direction = r.direction
	it.Step.Length, r.curvature = linalg.Cauchy(r.direction, it.Model.G, it.Model.H, norm, it.Radius)
}

// askSolver is solve for any solver.
func (r *Runner) askSolver() {
	it := &r.it
	r.sub.Set(subproblem.Model{G: it.Model.G, H: it.Model.H}, it.Radius)
	step := r.setup.Method.Solver.Solve(&r.sub)
	it.Step.Direction = step.Direction // A copy of the whole struct would wait for the stores of its fields.
	it.Step.Length = step.Length
	r.curvature = linalg.Quadratic(it.Model.H, it.Step.Direction)
	r.modelMeasure = r.sub.GradNorm
	if r.secondOrder {
		r.modelMeasure = r.sub.Tau()
	}
}

// same reports whether two slices of one length share their memory.
func same(a, b []float64) bool { return len(a) > 0 && len(b) > 0 && &a[0] == &b[0] }

// takesCauchySteps reports whether the method's step on a convex model is the Cauchy step, and no rule needs the
// subproblem.
func takesCauchySteps(m Method) bool {
	solver := m.Solver
	if eigenstep, ok := solver.(subproblem.Eigenstep); ok && m.Algorithm == Alg51 {
		solver = eigenstep.Or
	}
	return m.Rule == nil && (solver == nil || solver == subproblem.Cauchy{})
}
