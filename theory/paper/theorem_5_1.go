package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func theorem51() claim.Claim {
	return claim.Claim{
		ID:        "theorem-5.1",
		Title:     "liminf convergence to second-order points",
		Predicted: "liminf τ = 0",
		Statement: `
			If the models are fully quadratic with conditional probability $p ≥ ½$, then Algorithm 5.1 has
			$liminf τ(Xₖ) = 0$ almost surely.`,
		Assumes: []claim.Assumption{
			claim.BoundedBelow, claim.LipschitzGradient, claim.LipschitzHessian, claim.ProbablyAccurate,
		},
		RestsOn:    []string{"definition-5.2", "lemma-5.4", "coupling-5.1"},
		Method:     check.LiminfMethod,
		OnSetup:    check.Convergence{}.OnSetup,
		Algorithms: suite.SecondOrder().Algorithms,
		Check: func(e *claim.Env) claim.Finding {
			f := check.Convergence{
				Common: "--algorithm 5.1",
				Setups: []string{
					"--problem saddle --bad hide --tol 1e-4",
					"--problem saddle --x0 0,0 --solver exact --noise 0.5 --bad worst --coin adaptive --tol 1e-4",
					"--problem monkey --bad huge --eta2 0.1 --tol 1e-4",
					"--problem valley --bad sideways --delta-max 1 --eta2 0.1 --tol 0.02",
				},
				Series: check.UsualSeries("--delta0 1e-4 --iterations 8000", 600),
			}.Check(e)
			f.Figures = []figure.Figure{check.SurvivalFigure(e, "--algorithm 5.1 --problem saddle --bad worst", "τ")}
			return f
		},
	}
}
