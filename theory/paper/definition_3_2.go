package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func definition32() claim.Claim {
	return claim.Claim{
		ID:        "definition-3.2",
		Title:     "Models are fully linear with conditional probability p",
		Predicted: "P(good|past) ≥ p",
		Statement: `
			Whatever the earlier models were, model $k$ is fully linear with probability at least $p$. Independence is
			not assumed.`,
		Assumes:    []claim.Assumption{claim.LipschitzGradient},
		RestsOn:    []string{"definition-3.1"},
		Method:     check.ConditionalProbabilityMethod,
		OnSetup:    check.ConditionalProbabilityOnSetup,
		Algorithms: suite.FirstOrder().Algorithms,
		Check: func(e *claim.Env) claim.Finding {
			return check.ConditionalProbability(e, suite.Cross(e, "--tol 0 --iterations 1000", []string{
				"--problem quadratic --noise 1 --bad worst",
				"--problem rosenbrock --algorithm 4.1 --model taylor --bad random --coin bursty",
				"--problem hill --coin adaptive",
			}, 0.5, 0.8))
		},
	}
}
