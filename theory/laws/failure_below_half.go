package laws

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func failureBelowHalf() claim.Claim {
	return claim.Claim{
		ID:        "failure-below-half",
		Title:     "Below ½ the method can stop short of a stationary point",
		Predicted: "some runs stall",
		Statement: `
			If $p < ½$ and bad models are rejected, $log δ$ drifts down, the radii have a finite sum, and with positive
			probability the iterates converge to a point that is not stationary. The threshold $½$ is therefore sharp.
			(This is not a result of the paper.)`,
		RestsOn: []string{"algorithm-3.1", "assumption-3.3"},
		Method:  stallsMethod,
		Check: func(e *claim.Env) claim.Finding {
			f := checkStalls(e, suite.Cross(e, "--iterations 3000", []string{
				"--problem sphere",
				"--problem rosenbrock --algorithm 4.1 --model taylor --solver exact --bad worst",
				"--problem pendulums --dim 3 --noise 0.5 --bad zero",
			}, 0.3, 0.4, 0.45))
			f.Figures = []figure.Figure{shareConverged(e, "share-converged", "--problem sphere")}
			return f
		},
	}
}
