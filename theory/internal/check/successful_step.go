package check

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// SuccessfulStepMethod describes [SuccessfulStep].
const SuccessfulStepMethod = `
	A case is an iteration with heads and a radius within the bound. $ρ$ is formed again from the recorded decrease
	of $f$ and the model. All test problems have an exact formula for that decrease, so $ρ$ is not 1 by construction.
	The ratio shown is $η₁/ρ$.`

// SuccessfulStep checks that a good model has ρ ≥ η₁ at radii below [claim.Constants.SafeRadius].
func SuccessfulStep(c claim.Constants) claim.Monitor {
	var offered recompute.Spectrum
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		if it.Coin != model.Heads {
			return claim.NotApplicable()
		}
		measure, slack := offered.ModelMeasure(&c, it)
		if !it.Radius.Below(c.SafeRadius(measure - 100*slack)) {
			return claim.NotApplicable()
		}
		return claim.AtMost("η₁ ≤ ρ", c.Eta1, it.Actual.Div(recompute.Predicted(it)).Float64())
	})
}
