package conjecture

import (
	"fmt"

	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// drift returns pγ + q/γ − 1. A small radius grows by that share of itself on average, if it shrinks after
// every bad model.
func drift(p, gamma float64) float64 { return p*gamma + (1-p)/gamma - 1 }

// leastDrift returns c = (γ−1)²/(2γ), the least drift for any p ≥ ½.
func leastDrift(gamma float64) float64 { return (gamma - 1) * (gamma - 1) / (2 * gamma) }

// atLeast judges an inequality in a scenario where it need not be tight. A pass needs an interval that lies above
// the bound, or reaches no further than a quarter of it to either side.
func atLeast(s claim.Scenario, bound float64, got stats.Estimate, cases int64) claim.Row {
	powerful := got.Low > bound || got.Width() < bound/2
	return claim.Row{
		Scenario:  s.Name,
		Predicted: fmt.Sprintf("at least %.4g", bound),
		Measured:  got.String(),
		Checked:   cases,
		Verdict:   stats.Judge(got.High < bound, powerful, claim.Consistent),
	}
}
