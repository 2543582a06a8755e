package noisy

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func stormPotential() claim.Claim {
	onlyStorm := suite.Suite{Algorithms: []algo.Algorithm{algo.Storm}, Scenarios: shrinking}
	return onlyStorm.Monitored(claim.Claim{
		ID:        "storm-potential",
		Title:     "A potential of f and δ² falls unless the estimates are bad",
		Predicted: "Φ falls",
		Statement: `
			Take STORM's rule with $r = 0$ and $2ε_F < C$. Let $Φ = f − f_* + wδ²$ with $w = (C − 2ε_F)/(γ² − γ⁻²)$,
			$ζ = κ_eg + max{η₂, κ_bhm, 4(κ_ef + ε_F)/(1−η₁)}$, $K = ζ + κ_Lg/2 + C − 2ε_F$ and
			$v = max{‖∇f‖/δ − ζ, 0}$. In units of $δ²$, an iteration changes $Φ$ by at most $−w(1 − γ⁻²)$, plus $K$ if the
			estimates are bad, plus $v$ if the model is bad too, and less $v/4$ if both are good.`,
		Assumes: []claim.Assumption{claim.LipschitzGradient, claim.BoundedModels},
		RestsOn: []string{"storm-success", "storm-decrease", "storm-rise"},
		Method: `
			Every iteration is a case. A rejected step with good estimates and a bad model meets the bound
			exactly.` + levelSetMethod,
		Monitor: fallingPotential,
		Fits: func(c *claim.Constants) bool {
			_, exists := potentialOf(c)
			return exists
		},
	})
}

// A potential holds the constants of Φ = f − f_* + wδ².
type potential struct {
	weight float64 // w
	fall   float64 // w(1 − γ⁻²): a rejection lowers Φ by this many δ².
	zeta   float64 // Good models and estimates succeed while ‖∇f‖ ≥ ζδ.
	harm   float64 // K
}

// potentialOf returns false if the setup is not that of the statement, or a constant is unknown.
func potentialOf(c *claim.Constants) (potential, bool) {
	price := check.GrowthPrice(c) - 2*c.Estimates.Accuracy
	var p potential
	p.weight = price / (c.Grow*c.Grow - c.Shrink*c.Shrink)
	p.fall = p.weight * (1 - c.Shrink*c.Shrink)
	p.zeta = c.Linear.Eg + max(c.Eta2, c.Bhm, 4*(c.Linear.Ef+c.Estimates.Accuracy)/(1-c.Eta1))
	p.harm = p.zeta + c.Lg/2 + price
	return p, c.Algorithm == algo.Storm && c.Relax == 0 && price > 0 && p.harm < math.Inf(1)
}

// surplus returns vδ².
func (p potential) surplus(it *algo.Iteration) wide.Float {
	beyond := wide.Of(recompute.Norm(it.At.Grad)).Sub(it.Radius.Scale(p.zeta))
	return wide.Max(beyond, wide.Float{}).Mul(it.Radius)
}

// changes returns those of the two terms of Φ.
func (p potential) changes(it *algo.Iteration) (ofValue, ofRadius wide.Float) {
	if it.Accepted {
		ofValue = it.Actual.Neg()
	}
	return ofValue, square(it.NextRadius).Sub(square(it.Radius)).Scale(p.weight)
}

func fallingPotential(c claim.Constants) claim.Monitor {
	p, exists := potentialOf(&c)
	return inLevelSet(func(it *algo.Iteration) claim.Check {
		if !exists {
			return claim.NotApplicable()
		}
		area := square(it.Radius)
		goodModel := it.Coin == model.Heads
		var allowed wide.Float
		switch goodEstimates := accurate(&c, it); {
		case goodEstimates && goodModel:
			allowed = p.surplus(it).Scale(-0.25)
		case goodEstimates:
		case goodModel:
			allowed = area.Scale(p.harm)
		default:
			allowed = area.Scale(p.harm).Add(p.surplus(it))
		}
		ofValue, ofRadius := p.changes(it)
		return notPositive("the change of Φ ≤ its bound", ofValue, ofRadius, area.Scale(p.fall), allowed.Neg())
	})
}
