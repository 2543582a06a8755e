package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func theorem43() claim.Claim {
	return claim.Claim{
		ID:        "theorem-4.3",
		Title:     "lim convergence of Algorithms 3.1 and 4.1",
		Predicted: "lim ‖∇f‖ = 0",
		Statement: `
			If the models are fully linear with conditional probability $p ≥ ½$, then $lim ‖∇f(Xₖ)‖ = 0$ almost surely.`,
		Assumes: []claim.Assumption{
			claim.BoundedBelow, claim.LipschitzGradient, claim.BoundedModels, claim.ProbablyAccurate,
		},
		RestsOn:    []string{"theorem-4.2", "lemma-4.2", "ascent-pairs"},
		Method:     check.LimMethod,
		OnSetup:    check.Convergence{Lim: true}.OnSetup,
		Algorithms: suite.FirstOrder().Algorithms,
		Check: func(e *claim.Env) claim.Finding {
			f := check.Convergence{
				Lim:    true,
				Setups: firstOrderLimits(),
				Series: check.UsualSeries("--delta0 0.1 --iterations 8000", 160),
			}.Check(e)
			const shown = "--problem rosenbrock --bad random --iterations 4096 --p 0.6"
			f.Figures = []figure.Figure{check.LimFigure(e, "liminf-and-lim", shown, "‖∇f‖", 2)}
			return f
		},
	}
}
