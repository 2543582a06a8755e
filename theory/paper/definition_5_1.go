package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func definition51() claim.Claim {
	return suite.SecondOrder().Monitored(claim.Claim{
		ID:        "definition-5.1",
		Title:     "Good models are fully quadratic",
		Predicted: "fully quadratic",
		Statement: `
			For every $‖s‖ ≤ δ$, a good model has errors of at most $κ_eh·δ$ in the Hessian, $κ_eg·δ²$ in the gradient
			and $κ_ef·δ³$ in the value.`,
		Assumes: []claim.Assumption{claim.LipschitzHessian},
		RestsOn: []string{"assumption-5.1"},
		Method:  check.ModelAccuracyMethod,
		Monitor: check.ModelAccuracy,
	})
}
