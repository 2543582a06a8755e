package paper

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func gradient51() claim.Claim {
	return claim.Claim{
		ID:        "gradient-5.1",
		Title:     "The gradient tends to 0 in Algorithm 5.1 too",
		Predicted: "lim ‖∇f‖ = 0",
		Statement: `
			If the models are fully quadratic with conditional probability $p ≥ ½$, then Algorithm 5.1 has
			$lim ‖∇f(Xₖ)‖ = 0$ almost surely. Section 5.3 of the paper asserts this without a separate proof.`,
		Assumes: []claim.Assumption{
			claim.BoundedBelow, claim.LipschitzGradient, claim.LipschitzHessian, claim.ProbablyAccurate,
		},
		RestsOn:    []string{"lemma-5.1", "theorem-5.1"},
		Method:     check.LimMethod,
		OnSetup:    check.Convergence{Lim: true, Gradient: true}.OnSetup,
		Algorithms: suite.SecondOrder().Algorithms,
		Check: func(e *claim.Env) claim.Finding {
			f := check.Convergence{
				Lim:      true,
				Gradient: true,
				Common:   "--algorithm 5.1",
				Setups: []string{
					"--problem saddle --bad hide --tol 1e-4",
					"--problem monkey --x0 1,0.2 --bad huge --eta2 0.1 --tol 1e-4",
					"--problem rastrigin --solver exact --noise 1 --bad worst --delta-max 1 --coin adaptive --tol 1e-4",
					"--problem pendulums --solver cg --bad invent --delta-max 1 --tol 1e-4",
				},
				// At ½ only three in four runs on the pendulums settle in time, and it takes many to show that most do.
				Series: check.UsualSeries("--delta0 1e-5 --iterations 8000", 800),
			}.Check(e)
			f.Figures = []figure.Figure{gradientPastSaddle(e)}
			return f
		},
	}
}

func gradientPastSaddle(e *claim.Env) figure.Figure {
	s := suite.Flags(e, "--algorithm 5.1 --problem saddle --bad hide --delta0 0.01 --tol 1e-12 --iterations 200 --p 0.7")
	run := suite.FirstRun(e, s, func(_ *claim.Constants, it *algo.Iteration) []float64 {
		return []float64{it.At.GradNorm, it.At.Tau()}
	})
	return figure.Figure{
		Name:    e.ID(),
		Title:   "The gradient and τ on the way past a saddle",
		Caption: "Run 0 of " + s.Name + ".",
		X:       figure.Axis{Label: "iteration k"},
		Y:       figure.Axis{Label: "measure", Scale: figure.Log},
		Series:  []figure.Series{run.Series("τ", figure.Trail, 2, 1), run.Series("‖∇f‖", figure.Trail, 1, 0)},
	}
}
