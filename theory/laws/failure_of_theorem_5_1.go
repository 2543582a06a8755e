package laws

import (
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func theorem51Fails() claim.Claim {
	return claim.Claim{
		ID:        "theorem-5.1-fails",
		Title:     "Below ½ Algorithm 5.1 can stop short too",
		Predicted: "some runs stall",
		Statement: `
			Take an independent coin with $p < ½$, bad models that are rejected, and an $x₀$ with negative curvature, such
			as a strict saddle. Then with positive probability the iterates of Algorithm 5.1 converge to a point that
			still has negative curvature, so that $τ > 0$.`,
		RestsOn: []string{"algorithm-5.1", "lemma-5.2"},
		Method:  stallsMethod,
		Check:   checkTheorem51Fails,
	}
}

func hasNegativeCurvature(at *problem.Point) bool {
	least, norm := new(recompute.Spectrum).Of(at.Hessian())
	return least < -claim.Rounding*norm
}

func checkTheorem51Fails(e *claim.Env) claim.Finding {
	const common = "--algorithm 5.1 --delta0 0.01 --no-stall --iterations 3000"
	setups := []string{
		"--problem saddle --x0 0,0 --bad zero",
		"--problem monkey --solver exact --bad worst",
	}
	f := stalls{
		failing:   suite.Cross(e, common, setups, 0.3, 0.45),
		controls:  suite.Cross(e, common, setups, 0.8),
		predicted: "a positive share stalls for good where the curvature is negative",
		counts:    hasNegativeCurvature,
	}.check(e)
	const shown = "--algorithm 5.1 --problem saddle --x0 0,0 --bad zero --delta0 0.1"
	f.Figures = []figure.Figure{shareConverged(e, e.ID(), shown)}
	return f
}
