package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func definition52() claim.Claim {
	return claim.Claim{
		ID:         "definition-5.2",
		Title:      "Models are fully quadratic with conditional probability p",
		Predicted:  "P(good|past) ≥ p",
		Statement:  `Whatever the earlier models were, model $k$ is fully quadratic with probability at least $p$.`,
		Assumes:    []claim.Assumption{claim.LipschitzHessian},
		RestsOn:    []string{"definition-5.1"},
		Method:     check.ConditionalProbabilityMethod,
		OnSetup:    check.ConditionalProbabilityOnSetup,
		Algorithms: suite.SecondOrder().Algorithms,
		Check: func(e *claim.Env) claim.Finding {
			return check.ConditionalProbability(e, suite.Cross(e, "--algorithm 5.1 --tol 0 --iterations 1000", []string{
				"--problem hill --noise 0.5 --bad hide",
				"--problem rosenbrock --bad huge --coin adaptive",
			}, 0.5, 0.8))
		},
	}
}
