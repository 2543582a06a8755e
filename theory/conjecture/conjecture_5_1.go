package conjecture

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func conjecture51() claim.Claim {
	return claim.Claim{
		ID:        "conjecture-5.1",
		Title:     "lim convergence to second-order points (open in the paper)",
		Predicted: "lim τ = 0",
		Statement: `
			Conjecture: if the models are fully quadratic with conditional probability $p ≥ ½$, then Algorithm 5.1 has
			$lim τ(Xₖ) = 0$ almost surely. The danger is a valley of first-order points, along which accepted bad steps
			carry the iterate into negative curvature.`,
		Assumes: []claim.Assumption{
			claim.BoundedBelow, claim.LipschitzGradient, claim.LipschitzHessian, claim.ProbablyAccurate,
		},
		RestsOn: []string{"lemma-5.2", "theorem-5.1"},
		Method: check.LimMethod + `
			No simulation can prove the conjecture; the project's proof of it is in docs/conjecture.md.`,
		OnSetup:    check.Convergence{Lim: true}.OnSetup,
		Algorithms: suite.SecondOrder().Algorithms,
		Check:      checkConjecture,
	}
}

func checkConjecture(e *claim.Env) claim.Finding {
	f := check.Convergence{
		Lim:    true,
		Common: "--algorithm 5.1 --past-floor --delta-max 1",
		Setups: []string{
			"--problem valley --x0 0.02,0,0.15 --bad sideways --eta2 0.1 --tol 0.1",
			"--problem staircase --x0 0.02,0,0.12,0,0.15 --bad sideways --tol 0.1",
			"--problem saddle --bad hide --coin adaptive --tol 1e-4",
			"--problem saddle --x0 0.002,3.14 --noise 0.5 --bad worst --tol 1e-4",
		},
		Series: []check.Series{
			{P: 0.5, Flags: "--delta0 3e-5 --iterations 2400", Runs: 240},
			{P: 0.6, Flags: "--delta0 1e-18 --iterations 4000", Runs: 64},
			{P: 0.8, Flags: "--delta0 1e-18 --iterations 800", Runs: 80},
		},
	}.Check(e)
	const shown = "--algorithm 5.1 --problem valley --bad sideways --delta0 0.001 --delta-max 1 --past-floor " +
		"--iterations 1024 --p 0.6"
	plot := check.LimFigure(e, e.ID(), shown, "τ", 3)
	// Runs that stay in the valley reach τ = 0, which a logarithmic axis cannot show.
	plot.Y.Min = -3
	plot.Y.Max = 0.3
	f.Figures = []figure.Figure{plot}
	return f
}
