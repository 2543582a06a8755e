package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func theorem42() claim.Claim {
	return claim.Claim{
		ID:        "theorem-4.2",
		Title:     "liminf convergence of Algorithms 3.1 and 4.1",
		Predicted: "liminf ‖∇f‖ = 0",
		Statement: `
			If the models are fully linear with conditional probability $p ≥ ½$, then $liminf ‖∇f(Xₖ)‖ = 0$ almost
			surely.`,
		Assumes: []claim.Assumption{
			claim.BoundedBelow, claim.LipschitzGradient, claim.BoundedModels, claim.ProbablyAccurate,
		},
		RestsOn:    []string{"lemma-3.1", "theorem-4.1", "coupling"},
		Method:     check.LiminfMethod,
		OnSetup:    check.Convergence{}.OnSetup,
		Algorithms: suite.FirstOrder().Algorithms,
		Check: func(e *claim.Env) claim.Finding {
			f := check.Convergence{
				Setups: firstOrderLimits(),
				Series: check.UsualSeries("--delta0 0.1 --iterations 20000", 480),
			}.Check(e)
			f.Figures = []figure.Figure{check.SurvivalFigure(e, "--problem sphere", "‖∇f‖")}
			return f
		},
	}
}

// firstOrderLimits covers both algorithms and the two-threshold variant. Theorem 4.3 uses it too.
func firstOrderLimits() []string {
	return []string{
		"--problem sphere --tol 1e-4",
		"--problem sphere --dim 5 --algorithm 4.1 --noise 0.5 --bad orthogonal --coin adaptive --tol 1e-2",
		"--problem rosenbrock --x0 0.8,0.5 --model taylor --solver exact --bad worst --delta-max 1 --tol 1e-3",
		"--problem rastrigin --algorithm 4.1 --model taylor --solver cg --bad zero --tol 1e-4",
		"--problem pendulums --dim 3 --bad random --coin bursty --eta0 0.1 --eta1 0.5 --tol 1e-4",
		"--problem hill --algorithm 4.1 --bad worst --eta2 0.1 --tol 0.05",
	}
}
