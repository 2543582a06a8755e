package check

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/theory/audit"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// ModelAccuracyMethod describes [ModelAccuracy].
const ModelAccuracyMethod = `
	Each model for which the coin showed heads is audited against the declared constants. The ball is probed along
	the gradient's error, the Hessian's error and the step, which can refute the definition. A case counts only if
	the errors at the centre and the Lipschitz constants also prove it.`

// ModelAccuracy checks that each good model is fully linear or, in Algorithm 5.1, fully quadratic.
func ModelAccuracy(c claim.Constants) claim.Monitor {
	auditor, declared := auditorFor(c)
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		if it.Coin != model.Heads || math.IsInf(declared.Ef, 1) {
			return claim.NotApplicable()
		}
		found := auditor.Audit(it)
		if !found.Certifies(declared) && !found.Refutes(declared) {
			return claim.NotApplicable()
		}
		return claim.AtMost("the value's error ≤ κ_ef, in its unit", found.Least.Ef, declared.Ef).
			And(claim.AtMost("the gradient's error ≤ κ_eg, in its unit", found.Least.Eg, declared.Eg)).
			And(claim.AtMost("the Hessian's error ≤ κ_eh, in its unit", found.Least.Eh, declared.Eh))
	})
}

// auditorFor returns an auditor for the algorithm's own definition, and the declared constants of that.
func auditorFor(c claim.Constants) (*audit.Auditor, model.Accuracy) {
	if c.SecondOrder() {
		return &audit.Auditor{Constants: c.Constants, Quadratic: true}, c.Quadratic
	}
	return &audit.Auditor{Constants: c.Constants}, c.Linear
}
