package algo

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// solve records the step for the recorded model. It also notes the model's slope and curvature along that step, and
// its measure.
//
// The Cauchy step in two variables is the commonest, and takes less work than a call of its kernel does. So it is
// written out here, with the same roundings.
func (r *Runner) solve() {
	it := &r.it
	g, h, d := it.Model.G, it.Model.H, r.direction
	if !r.cauchy || r.secondOrder || len(g) != 2 || len(d) != 2 {
		r.solveAny()
		return
	}
	norm := it.At.GradNorm
	if !same(g, it.At.Grad) {
		norm = math.Sqrt(g[0]*g[0] + g[1]*g[1])
	}
	var x, y float64
	var length wide.Float // The step stays 0 if g is.
	if linalg.Moderate(norm) {
		x = g[0] / -norm
		y = g[1] / -norm
		length = it.Radius
	} else if g[0] != 0 || g[1] != 0 {
		r.solveAny()
		return
	}
	r.modelMeasure = norm
	r.slope = g[0]*x + g[1]*y
	r.curvature = 0
	d[0] = x
	d[1] = y
	it.Step.Direction = d
	it.Step.Length = length
	if len(h) != 4 { // The model is linear.
		return
	}
	r.curvature = x*(h[0]*x+h[1]*y) + y*(h[2]*x+h[3]*y)
	switch delta := length.Float64(); {
	case !(delta < 0x1p99 && r.curvature < 0x1p500): // This needs wide arithmetic; see [linalg.Cauchy].
		r.solveAny()
	case delta*r.curvature > norm:
		it.Step.Length = wide.Of(norm / r.curvature)
	}
}

// solveAny is solve for any method and model.
//
// Where the step is the Cauchy step, it calls the kernel of [subproblem.Cauchy] itself. That spares the copies of a
// Model and a Step, and lets it reuse what is known of the iterate.
func (r *Runner) solveAny() {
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
	r.slope = linalg.Dot(it.Model.G, r.direction)
}

// askSolver is solve for any solver.
func (r *Runner) askSolver() {
	it := &r.it
	r.sub.Set(subproblem.Model{G: it.Model.G, H: it.Model.H}, it.Radius)
	step := r.setup.Method.Solver.Solve(&r.sub)
	it.Step.Direction = step.Direction // A copy of the whole struct would wait for the stores of its fields.
	it.Step.Length = step.Length
	r.slope = linalg.Dot(it.Model.G, it.Step.Direction)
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
