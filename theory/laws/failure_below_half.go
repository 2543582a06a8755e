package laws

import (
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func failureBelowHalf() claim.Claim {
	return claim.Claim{
		ID:        "failure-below-half",
		Title:     "Below ½ the method can stop short of a stationary point",
		Predicted: "some runs stall",
		Statement: `
			Take an independent coin with $p < ½$, bad models that are rejected, and an $x₀$ that is not stationary. Then
			$log δ$ drifts down, the radii have a finite sum, and with positive probability the iterates converge to a
			point that is not stationary. The threshold $½$ is therefore sharp. (This is not a result of the paper.)`,
		RestsOn: []string{"algorithm-3.1", "assumption-3.3"},
		Method:  stallsMethod,
		Check:   checkFailureBelowHalf,
	}
}

func checkFailureBelowHalf(e *claim.Env) claim.Finding {
	const common = "--no-stall --iterations 3000"
	setups := []string{
		"--problem sphere",
		"--problem rosenbrock --algorithm 4.1 --model taylor --solver exact --bad worst",
		"--problem pendulums --dim 3 --noise 0.5 --bad zero",
	}
	// Close to ½ a stall takes long to prove, and is common only if the radius has far to climb.
	nearHalf := suite.Flags(e, "--no-stall --iterations 16000 --problem sphere --delta0 1e-4 --p 0.48")
	f := stalls{
		failing:   append(suite.Cross(e, common, setups, 0.3, 0.45), nearHalf),
		controls:  suite.Cross(e, common, setups, 0.8),
		predicted: "a positive share stalls for good where ∇f ≠ 0",
		counts:    func(last *problem.Point) bool { return recompute.Norm(last.Grad) > 0 },
	}.check(e)
	f.Figures = []figure.Figure{shareConverged(e, "share-converged", "--problem sphere")}
	return f
}
