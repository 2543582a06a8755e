package laws

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func theorem51Fails() claim.Claim {
	return claim.Claim{
		ID:        "theorem-5.1-fails",
		Title:     "Below ½ Algorithm 5.1 can stop short too",
		Predicted: "some runs stall",
		Statement: `
			If $p < ½$ and bad models are rejected, then with positive probability the iterates of Algorithm 5.1
			converge to a point with $τ > 0$, even next to a strict saddle.`,
		RestsOn: []string{"algorithm-5.1", "lemma-5.2"},
		Method:  stallsMethod,
		Check: func(e *claim.Env) claim.Finding {
			f := checkStalls(e, suite.Cross(e, "--algorithm 5.1 --delta0 0.1 --iterations 3000", []string{
				"--problem saddle --x0 0,0 --bad zero",
				"--problem monkey --solver exact --bad worst",
			}, 0.3, 0.45))
			const shown = "--algorithm 5.1 --problem saddle --x0 0,0 --bad zero --delta0 0.1"
			f.Figures = []figure.Figure{shareConverged(e, e.ID(), shown)}
			return f
		},
	}
}
