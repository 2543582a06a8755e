package claim

import (
	"cmp"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// Constants is what a setup declares about its method, its problem and its models. The
// solvers are held to κ_fcd = κ_fod = 1. An infinite constant is unknown.
type Constants struct {
	algo.Method
	problem.Constants
	model.Guarantee
	Horizon int64
	// Estimates is what the values of f promise, and Noisy is [algo.Setup.Noisy].
	Estimates estimate.Guarantee
	Noisy     bool
}

// ConstantsOf returns the constants of a valid setup.
func ConstantsOf(s algo.Setup) Constants {
	return Constants{
		Method:    withDefaults(s.Method),
		Constants: s.Constants(),
		Guarantee: s.Guarantee(),
		Horizon:   s.Stop.Iterations,
		Estimates: estimate.GuaranteeOf(s.Estimates),
		Noisy:     s.Noisy(),
	}
}

// withDefaults writes out the documented defaults of a method. It does not ask
// [algo.Method.Resolved], because the runs do, and an error there must not go unseen.
func withDefaults(m algo.Method) algo.Method {
	m.Eta0 = cmp.Or(m.Eta0, m.Eta1)
	if m.Algorithm == algo.Alg41 {
		m.Eta3 = cmp.Or(m.Eta3, m.Eta2/4)
	} else {
		m.Eta3 = m.Eta2
	}
	if m.Solver == nil {
		m.Solver = subproblem.Cauchy{}
		if m.Algorithm == algo.Alg51 {
			m.Solver = subproblem.Eigenstep{}
		}
	}
	return m
}

// SecondOrder reports whether the algorithm is 5.1.
func (c *Constants) SecondOrder() bool { return c.Algorithm == algo.Alg51 }

// Measure returns the stationarity measure at a point: ‖∇f‖, or τ in Algorithm 5.1.
func (c *Constants) Measure(p *problem.Point) float64 {
	if c.SecondOrder() {
		return p.Tau()
	}
	return p.GradNorm
}

// SafeRadius returns the radius up to which an accurate model succeeds, given its ‖g‖
// (Lemma 3.2) or, in Algorithm 5.1, its τᵐ (Lemma 5.5).
func (c *Constants) SafeRadius(measure float64) float64 {
	if c.SecondOrder() {
		r := (1 - c.Eta1) * measure / (4 * c.Quadratic.Ef)
		return min(measure, math.Sqrt(r), r)
	}
	return min(measure/c.Bhm, (1-c.Eta1)*measure/(4*c.Linear.Ef))
}

// B returns the radius b of Theorems 4.2 and 5.1. Below it an accurate model enlarges the
// radius wherever the stationarity measure is at least eps. It is 0 if a constant is unknown.
func (c *Constants) B(eps float64) float64 {
	accuracy := c.Linear.Eg
	if c.SecondOrder() {
		accuracy = c.Etau()
	}
	b := min(eps/(2*accuracy), c.SafeRadius(eps/2), eps/(2*c.Eta2), c.DeltaMax/c.Grow)
	if math.IsNaN(b) {
		return 0
	}
	return b
}

// Etau returns the κ_eτ of Lemma 5.3: a fully quadratic model knows τ to κ_eτ·δ.
func (c *Constants) Etau() float64 {
	q := c.Quadratic
	if q.Eh == 0 { // κ_bfg plays no part then, and may be unknown
		return q.Eg * c.DeltaMax
	}
	return max(q.Eh, q.Eg*c.DeltaMax+c.Bfg*q.Eh)
}
