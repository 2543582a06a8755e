package theory

import (
	"fmt"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// firstOrderLimits covers both algorithms and the two-threshold variant.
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

func secondOrderLimits() []string {
	return []string{
		"--problem saddle --bad hide --tol 1e-4",
		"--problem saddle --x0 0,0 --solver exact --noise 0.5 --bad worst --coin adaptive --tol 1e-4",
		"--problem monkey --bad huge --eta2 0.1 --tol 1e-4",
		"--problem valley --bad sideways --delta-max 1 --eta2 0.1 --tol 0.02",
	}
}

// limitPs starts the runs above ½ at a tiny radius, or they would seldom meet one.
func limitPs(atHalf string, runs int) []limitP {
	return []limitP{
		{0.5, atHalf, runs},
		{0.6, "--delta0 1e-15 --iterations 6000", 160},
		{0.8, "--delta0 1e-15 --iterations 1000", 160},
	}
}

func theorem42() Claim {
	return Claim{
		ID: "theorem-4.2", Title: "liminf convergence of Algorithms 3.1 and 4.1", Predicted: "liminf ‖∇f‖ = 0",
		Statement: "If the models are fully linear with conditional probability p ≥ ½, then liminf ‖∇f(Xₖ)‖ = 0 almost surely.",
		Method:    liminfMethod,
		Check: func(e *Env) Finding {
			f := limit{setups: firstOrderLimits(), ps: limitPs("--delta0 0.1 --iterations 20000", 400)}.check(e)
			f.Figures = []figure.Figure{survivalFigure(e, "--problem sphere", "‖∇f‖")}
			return f
		},
	}
}

func theorem51() Claim {
	return Claim{
		ID: "theorem-5.1", Title: "liminf convergence to second-order points", Predicted: "liminf τ = 0",
		Statement: "If the models are fully quadratic with conditional probability p ≥ ½, then Algorithm 5.1 has liminf τ(Xₖ) = 0 almost surely.",
		Method:    liminfMethod,
		Check: func(e *Env) Finding {
			f := limit{common: "--algorithm 5.1", setups: secondOrderLimits(), ps: limitPs("--delta0 1e-4 --iterations 8000", 400)}.check(e)
			f.Figures = []figure.Figure{survivalFigure(e, "--algorithm 5.1 --problem saddle --bad worst", "τ")}
			return f
		},
	}
}

func survivalFigure(e *Env, flags, measure string) figure.Figure {
	const horizon = 10_000
	f := figure.Figure{
		Name: e.claim, Title: "Runs that have not yet reached " + measure + " ≤ 10⁻⁶",
		Caption: "Kaplan–Meier estimates with pointwise 95 % intervals, for " + flags + ". Above ½ the share vanishes exponentially. At ½ it " +
			"falls like that of a fair walk, with no floor; the dashed line is that of a walk with one level to climb, to show the slope.",
		X: figure.Axis{Label: "iteration k", Scale: figure.Log, Min: 5, Max: horizon},
		Y: figure.Axis{Label: "share not converged", Scale: figure.Log, Min: 0.002, Max: 1.2},
	}
	for i, p := range []float64{0.5, 0.55, 0.75} {
		summary := e.summarize(e.flags(flags, atP(p)), 2000, montecarlo.Options{})
		f.Series = append(f.Series, figure.Survival(fmt.Sprint("p = ", p), i+1, summary, horizon))
	}
	f.Series = append(f.Series, figure.Curve("√(2/πk)", 0, []float64{100, horizon}, func(k float64) float64 { return martingale.FairClimbTail(1, k) }))
	return f
}
