package audit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// Audit encloses the smallest constants with which one model meets Definition 3.1 or 5.1.
// Probing the ball can only raise Least; Most is a proof, from the errors at the centre and
// the Lipschitz constants.
type Audit struct {
	Least, Most model.Accuracy
}

// Refutes reports whether the model is shown not to meet the definition with constants k.
func (a Audit) Refutes(k model.Accuracy) bool { return !within(a.Least, k) }

// Certifies reports whether the model is shown to meet the definition with constants k.
func (a Audit) Certifies(k model.Accuracy) bool { return within(a.Most, k) && !a.Refutes(k) }

func within(a, k model.Accuracy) bool {
	return a.Ef <= k.Ef*(1+claim.Rounding) && a.Eg <= k.Eg*(1+claim.Rounding) && a.Eh <= k.Eh*(1+claim.Rounding)
}

// Auditor audits the models of one run, which must be on a [problem.Smooth] objective.
type Auditor struct {
	Constants problem.Constants
	// Quadratic selects Definition 5.1. The default is Definition 3.1.
	Quadratic bool

	model, miss      recompute.Spectrum
	e, big, d, x, at []float64
}

// Audit audits the model of an iteration.
func (a *Auditor) Audit(it *algo.Iteration) Audit {
	n := len(it.At.X)
	if a.e == nil {
		a.e, a.big, a.d, a.x, a.at = make([]float64, n), make([]float64, n*n), make([]float64, n), make([]float64, n), make([]float64, n)
	}
	floats.SubTo(a.e, it.Model.G, it.At.Grad)
	floats.ScaleTo(a.big, -1, it.At.Hessian())
	if it.Model.H != nil {
		floats.Add(a.big, it.Model.H)
	}
	_, miss := a.miss.Of(a.big)
	e, lg, lh := recompute.Per(recompute.Norm(a.e), it.Radius), a.Constants.Lg, a.Constants.Lh

	// Errors are first measured in units of δ for the gradient and δ² for the value.
	least := model.Accuracy{Eg: e}
	for _, direction := range [...][]float64{a.e, it.Step.Direction, a.largestColumn(n)} {
		if size := recompute.Norm(direction); size > 0 {
			for _, sign := range [...]float64{1, -1} {
				for i, v := range direction {
					a.d[i] = sign * v / size
				}
				value, gradient := a.probe(it)
				least.Ef, least.Eg = max(least.Ef, value), max(least.Eg, gradient)
			}
		}
	}
	if a.Quadratic {
		e, miss = recompute.Per(e, it.Radius), recompute.Per(miss, it.Radius)
		return Audit{
			Least: model.Accuracy{Ef: recompute.Per(least.Ef, it.Radius), Eg: recompute.Per(least.Eg, it.Radius), Eh: miss},
			Most:  model.Accuracy{Ef: e + miss/2 + lh/6, Eg: e + miss + lh/2, Eh: miss + lh},
		}
	}
	_, size := a.model.Of(it.Model.H)
	cubic := it.Radius.Scale(lh).Float64()
	return Audit{least, model.Accuracy{
		Ef: e + min((lg+size)/2, miss/2+cubic/6),
		Eg: e + min(lg+size, miss+cubic/2),
	}}
}

// largestColumn returns a direction in which H − ∇²f is large.
func (a *Auditor) largestColumn(n int) []float64 {
	best := a.big[:n]
	for i := 1; i < n; i++ {
		if row := a.big[i*n : (i+1)*n]; recompute.Norm(row) > recompute.Norm(best) {
			best = row
		}
	}
	return best
}

// probe returns lower bounds on the value error over δ² and the gradient error over δ at x + δd.
func (a *Auditor) probe(it *algo.Iteration) (value, gradient float64) {
	p, h, d, delta := it.At, it.Model.H, a.d, it.Radius.Float64()
	noise := 1e-13 * (recompute.Norm(p.Hessian()) + recompute.Norm(h))
	slope, rest := p.Difference(d, delta)
	first := floats.Dot(a.e, d)
	_, exact := p.Function().(problem.Exact)
	if extra := slope - floats.Dot(p.Grad, d); delta > 0 && (!exact || math.Abs(extra) > 1e-13*p.GradNorm) {
		// Over a long step, or a kink, the whole change may be in the slope, with eight digits or more.
		rest += extra / delta
		noise += 1e-7 * (p.GradNorm + math.Abs(slope)) / delta
	}
	value = math.Abs(recompute.Per(first, it.Radius)+recompute.Bend(h, d)-rest) - noise - recompute.Per(1e-15*recompute.Norm(a.e), it.Radius)

	smooth, ok := p.Function().(problem.Smooth)
	if !ok || delta < 1e-6*(1+recompute.Norm(p.X)) {
		return definedOrZero(value), 0
	}
	smooth.Gradient(a.at, floats.AddScaledTo(a.x, p.X, delta, d))
	noise = 1e-13 * (recompute.Norm(a.at) + p.GradNorm + recompute.Norm(p.Hessian())*(1+recompute.Norm(p.X)))
	floats.Sub(a.at, it.Model.G)
	for i := 0; h != nil && i < len(d); i++ {
		a.at[i] -= delta * floats.Dot(h[i*len(d):(i+1)*len(d)], d)
	}
	return definedOrZero(value), definedOrZero((recompute.Norm(a.at) - noise) / delta)
}

// definedOrZero discards a probe that fell outside the domain of f.
func definedOrZero(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return max(x, 0)
}
