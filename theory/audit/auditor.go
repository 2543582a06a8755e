package audit

import (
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

	offered, miss recompute.Spectrum
	// These are g − ∇f and H − ∇²f at the centre.
	gradientError, hessianError []float64
	// These are room for a probe: its direction, its point and the derivatives there.
	d, x, gradient, hessian []float64
}

// Audit audits the model of an iteration.
func (a *Auditor) Audit(it *algo.Iteration) Audit {
	if a.d == nil {
		a.allocate(len(it.At.X))
	}
	floats.SubTo(a.gradientError, it.Model.G, it.At.Grad)
	floats.ScaleTo(a.hessianError, -1, it.At.Hessian())
	if it.Model.H != nil {
		floats.Add(a.hessianError, it.Model.H)
	}
	_, miss := a.miss.Of(a.hessianError)
	per := func(x float64) float64 { return recompute.Per(x, it.Radius) }
	e := per(recompute.Norm(a.gradientError))
	lg, lh := a.Constants.Lg, a.Constants.Lh

	least := a.probeBall(it)
	least.Eg = max(least.Eg, e)
	if a.Quadratic {
		e, miss = per(e), per(miss)
		return Audit{
			Least: model.Accuracy{Ef: per(least.Ef), Eg: per(least.Eg), Eh: max(miss, per(least.Eh))},
			Most:  model.Accuracy{Ef: e + miss/2 + lh/6, Eg: e + miss + lh/2, Eh: miss + lh},
		}
	}
	_, size := a.offered.Of(it.Model.H)
	cubic := it.Radius.Scale(lh).Float64()
	return Audit{
		Least: least,
		Most:  model.Accuracy{Ef: e + min((lg+size)/2, miss/2+cubic/6), Eg: e + min(lg+size, miss+cubic/2)},
	}
}

func (a *Auditor) allocate(n int) {
	a.gradientError = make([]float64, n)
	a.hessianError = make([]float64, n*n)
	a.d = make([]float64, n)
	a.x = make([]float64, n)
	a.gradient = make([]float64, n)
	if a.Quadratic {
		a.hessian = make([]float64, n*n)
	}
}
