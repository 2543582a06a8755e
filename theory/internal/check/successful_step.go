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
	The conclusion is written as $1 − ρ ≤ 1 − η₁$. The paper's proof gives away a factor of 2 in it, since a model
	here is exact at the centre, so no case can use more than half of that bound.`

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
		rho := it.Actual.Div(recompute.Predicted(it)).Float64()
		return claim.AtMost("1 − ρ ≤ 1 − η₁", 1-rho, 1-c.Eta1)
	})
}
