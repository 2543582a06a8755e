// Package algo runs the trust-region methods of
//
//	A. S. Bandeira, K. Scheinberg and L. N. Vicente, Convergence of trust-region methods
//	based on probabilistic models, arXiv:1304.2808.
//
// Algorithms 3.1, 4.1 and 5.1 are one loop. Iteration k gets a model from a
// [model.Source], a step from a [subproblem.Solver], forms
//
//	ρ = (f(x) − f(x+s)) / (m(x) − m(x+s)),
//
// and lets a [Rule] accept or reject the step and choose the next radius. The two values of f
// may be estimates from an [estimate.Source]. A [Setup] describes all this, and a [Runner]
// carries it out without allocating.
package algo

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// Algorithm names one of the paper's methods by its number, or STORM.
type Algorithm string

// The algorithms. They differ in the radius after an accepted step.
const (
	// Alg31 shrinks the radius if ‖g‖ < η₂δ and enlarges it otherwise.
	Alg31 Algorithm = "3.1"
	// Alg41 is Alg31, but keeps the radius if η₃δ ≤ ‖g‖ < η₂δ.
	Alg41 Algorithm = "4.1"
	// Alg51 is Alg31 with the model's second-order measure τᵐ in place of ‖g‖.
	Alg51 Algorithm = "5.1"
	// Storm is Alg31, but rejects the step if ‖g‖ < η₂δ. It is the rule of STORM (Chen, Menickelly and
	// Scheinberg, arXiv:1504.04231), which is made for estimates of f.
	Storm Algorithm = "storm"
)

// Method holds the parameters of an algorithm. Start from [NewMethod].
type Method struct {
	Algorithm Algorithm

	// Eta1 in (0, 1) is the least ρ at which the radius may grow.
	Eta1 float64
	// Eta0 in (0, Eta1] is the least ρ at which a step is accepted. Below Eta1 it gives
	// the two-threshold variant of Section 4.3: in between, a radius that would have
	// grown is kept. The default, 0, stands for Eta1.
	Eta0 float64
	// Eta2 > 0 compares the radius with the model's stationarity measure.
	Eta2 float64
	// Eta3 in (0, Eta2] is the lower such threshold of Algorithm 4.1. The default, 0,
	// stands for Eta2/4. The other algorithms ignore it.
	Eta3 float64
	// Relax ≥ 0 is added to the decrease of f in ρ. Where estimates of f have errors of up to ε_f,
	// it should be at least 2ε_f.
	Relax float64

	// Grow > 1 and Shrink in (0, 1) multiply the radius. In the paper they are γ and 1/γ.
	Grow, Shrink float64
	// Delta0 in (0, DeltaMax] is the first radius, and DeltaMax the largest.
	Delta0, DeltaMax float64

	// Solver computes the step. The default is the Cauchy step, and for Algorithm 5.1
	// the better of that and the eigenstep.
	Solver subproblem.Solver
	// Rule replaces the algorithm's own [Method.PaperRule].
	Rule Rule
}

// NewMethod returns the algorithm with γ = 2, η₁ = 0.1, η₂ = 1, δ₀ = 1 and δ_max = 16.
func NewMethod(a Algorithm) Method {
	return Method{Algorithm: a, Eta1: 0.1, Eta2: 1, Grow: 2, Shrink: 0.5, Delta0: 1, DeltaMax: 16}
}

// Resolved returns m with the defaults of Eta0, Eta3 and Solver written out. Eta3
// becomes Eta2 unless the algorithm is 4.1.
func (m Method) Resolved() Method {
	if m.Eta0 == 0 {
		m.Eta0 = m.Eta1
	}
	if m.Algorithm != Alg41 {
		m.Eta3 = m.Eta2
	} else if m.Eta3 == 0 {
		m.Eta3 = m.Eta2 / 4
	}
	if m.Solver == nil && m.Algorithm == Alg51 {
		m.Solver = subproblem.Eigenstep{}
	} else if m.Solver == nil {
		m.Solver = subproblem.Cauchy{}
	}
	return m
}

// Drift returns the mean change of ln δ in an iteration if the radius grows with
// probability p and shrinks otherwise.
func (m Method) Drift(p float64) float64 { return p*math.Log(m.Grow) + (1-p)*math.Log(m.Shrink) }

// Threshold returns the p at which [Method.Drift] is 0. That is ½ for the paper's factors.
func (m Method) Threshold() float64 {
	if math.Abs(m.Grow*m.Shrink-1) < 1e-15 {
		return 0.5
	}
	return math.Log(1/m.Shrink) / math.Log(m.Grow/m.Shrink)
}

// Validate reports the first parameter that is out of range.
func (m Method) Validate() error {
	if m.Algorithm != Alg31 && m.Algorithm != Alg41 && m.Algorithm != Alg51 && m.Algorithm != Storm {
		return fmt.Errorf("algorithm must be 3.1, 4.1 or 5.1, or storm, not %q", m.Algorithm)
	}
	m = m.Resolved()
	for _, c := range []struct {
		ok          bool
		name, where string
		value       float64
	}{
		{m.Eta1 > 0 && m.Eta1 < 1, "eta1", "in (0, 1)", m.Eta1},
		{m.Eta0 > 0 && m.Eta0 <= m.Eta1, "eta0", fmt.Sprintf("in (0, eta1] = (0, %g]", m.Eta1), m.Eta0},
		{m.Algorithm != Storm || m.Eta0 == m.Eta1, "eta0", "equal to eta1 under STORM's rule", m.Eta0},
		{m.Relax >= 0, "relax", "finite and 0 or more", m.Relax},
		{m.Eta2 > 0, "eta2", "positive and finite", m.Eta2},
		{m.Eta3 > 0 && m.Eta3 <= m.Eta2, "eta3", fmt.Sprintf("in (0, eta2] = (0, %g]", m.Eta2), m.Eta3},
		{m.Grow > 1, "the growth factor (gamma-inc)", "finite and greater than 1", m.Grow},
		{m.Shrink > 0 && m.Shrink < 1, "the shrink factor (gamma-dec)", "in (0, 1)", m.Shrink},
		{m.DeltaMax > 0, "delta-max", "positive and finite", m.DeltaMax},
		{m.Delta0 > 0 && m.Delta0 <= m.DeltaMax, "delta0", fmt.Sprintf("in (0, delta-max] = (0, %g]", m.DeltaMax), m.Delta0},
	} {
		if !c.ok || math.IsInf(c.value, 0) {
			return fmt.Errorf("%s must be %s, not %g", c.name, c.where, c.value)
		}
	}
	return nil
}
