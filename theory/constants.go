package theory

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Constants is what a setup declares about its method, its problem and its models. The
// solvers are held to κ_fcd = κ_fod = 1. An infinite constant is unknown.
type Constants struct {
	algo.Method
	problem.Constants
	model.Guarantee
	Horizon int64
}

// ConstantsOf returns the constants of a valid setup.
func ConstantsOf(s algo.Setup) Constants {
	return Constants{s.Method.Resolved(), s.Constants(), s.Guarantee(), s.Stop.Iterations}
}

func (c *Constants) secondOrder() bool { return c.Algorithm == algo.Alg51 }

// SafeRadius returns the radius up to which an accurate model succeeds, given its ‖g‖
// (Lemma 3.2) or, in Algorithm 5.1, its τᵐ (Lemma 5.5).
func (c *Constants) SafeRadius(measure float64) float64 {
	if c.secondOrder() {
		r := (1 - c.Eta1) * measure / (4 * c.Quadratic.Ef)
		return min(measure, math.Sqrt(r), r)
	}
	return min(measure/c.Bhm, (1-c.Eta1)*measure/(4*c.Linear.Ef))
}

// B returns the radius b of Theorems 4.2 and 5.1. Below it an accurate model enlarges the
// radius wherever the stationarity measure is at least eps. It is 0 if a constant is unknown.
func (c *Constants) B(eps float64) float64 {
	accuracy := c.Linear.Eg
	if c.secondOrder() {
		accuracy = c.etau()
	}
	b := min(eps/(2*accuracy), c.SafeRadius(eps/2), eps/(2*c.Eta2), c.DeltaMax/c.Grow)
	if math.IsNaN(b) {
		return 0
	}
	return b
}

// etau returns the κ_eτ of Lemma 5.3.
func (c *Constants) etau() float64 {
	q := c.Quadratic
	if q.Eh == 0 {
		return q.Eg * c.DeltaMax
	}
	return max(q.Eh, q.Eg*c.DeltaMax+c.Bfg*q.Eh)
}

// price returns the C of Lemma 3.1: an iteration that does not shrink the radius lowers f by Cδ².
func (c *Constants) price() float64 { return c.Eta0 / 2 * c.Eta3 * min(c.Eta3/c.Bhm, 1) }

// squares returns Lemma 3.1's bound on Σδ² for a given decrease of f.
func (c *Constants) squares(decrease float64) float64 {
	return (c.Delta0*c.Delta0 + c.Grow*c.Grow*decrease/c.price()) / (1 - c.Shrink*c.Shrink)
}

// radiusDrift returns c = (γ−1)²/(2γ): at p ≥ ½ a small radius grows by cδ on average.
func (c *Constants) radiusDrift() float64 { return (c.Grow+c.Shrink)/2 - 1 }

// beta returns the radius β of the argument for Conjecture 5.1, for a given ε.
func (c *Constants) beta(eps float64) float64 {
	return min(c.B(eps), c.radiusDrift()*eps/(2*c.Grow*c.Ltau()))
}

// measure returns ‖∇f‖, or τ in Algorithm 5.1.
func (c *Constants) measure(p *problem.Point) float64 {
	if c.secondOrder() {
		return p.Tau()
	}
	return p.GradNorm
}
