package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func definition31() claim.Claim {
	return suite.FirstOrder().Monitored(claim.Claim{
		ID:        "definition-3.1",
		Title:     "Good models are fully linear",
		Predicted: "fully linear",
		Statement: `
			For every $‖s‖ ≤ δ$, a good model has $‖∇f(x+s) − ∇m(x+s)‖ ≤ κ_eg·δ$ and $|f(x+s) − m(x+s)| ≤ κ_ef·δ²$.`,
		Assumes: []claim.Assumption{claim.LipschitzGradient},
		RestsOn: []string{"assumption-3.3"},
		Method:  check.ModelAccuracyMethod,
		Monitor: check.ModelAccuracy,
	})
}
