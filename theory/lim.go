package theory

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func theorem43() Claim {
	return Claim{
		ID: "theorem-4.3", Title: "lim convergence of Algorithms 3.1 and 4.1", Predicted: "lim ‖∇f‖ = 0",
		Statement: "If the models are fully linear with conditional probability p ≥ ½, then lim ‖∇f(Xₖ)‖ = 0 almost surely.",
		Method:    limMethod,
		Check: func(e *Env) Finding {
			f := limit{lim: true, setups: firstOrderLimits(), ps: limitPs("--delta0 0.1 --iterations 8000", 240)}.check(e)
			f.Figures = []figure.Figure{limFigure(e, "liminf-and-lim", "--problem rosenbrock --bad random --iterations 4096 --p 0.6", "‖∇f‖", 2)}
			return f
		},
	}
}

func gradient51() Claim {
	return Claim{
		ID: "gradient-5.1", Title: "The gradient tends to 0 in Algorithm 5.1 too", Predicted: "lim ‖∇f‖ = 0",
		Statement: "If the models are fully quadratic with conditional probability p ≥ ½, then Algorithm 5.1 has lim ‖∇f(Xₖ)‖ = 0 almost surely. " +
			"Section 5.3 of the paper asserts this without a separate proof.",
		Method: limMethod,
		Check: func(e *Env) Finding {
			f := limit{lim: true, gradient: true, common: "--algorithm 5.1", ps: limitPs("--delta0 1e-5 --iterations 8000", 400), setups: []string{
				"--problem saddle --bad hide --tol 1e-4",
				"--problem monkey --x0 1,0.2 --bad huge --eta2 0.1 --tol 1e-4",
				"--problem rastrigin --solver exact --noise 1 --bad worst --delta-max 1 --coin adaptive --tol 1e-4",
				"--problem pendulums --solver cg --bad invent --delta-max 1 --tol 1e-4",
			}}.check(e)
			f.Figures = []figure.Figure{gradientFigure(e)}
			return f
		},
	}
}

func conjecture51() Claim {
	return Claim{
		ID: "conjecture-5.1", Title: "lim convergence to second-order points (open in the paper)", Predicted: "lim τ = 0",
		Statement: "Conjecture: if the models are fully quadratic with conditional probability p ≥ ½, then Algorithm 5.1 has lim τ(Xₖ) = 0 almost " +
			"surely. The danger is a valley of first-order points, along which accepted bad steps carry the iterate into negative curvature.",
		Method: limMethod + " No simulation can prove the conjecture.",
		Check: func(e *Env) Finding {
			f := limit{lim: true, common: "--algorithm 5.1 --past-floor --delta-max 1", ps: []limitP{
				{0.5, "--delta0 3e-5 --iterations 2400", 400},
				{0.6, "--delta0 1e-18 --iterations 4000", 120},
				{0.8, "--delta0 1e-18 --iterations 800", 120},
			}, setups: []string{
				"--problem valley --bad sideways --eta2 0.1 --tol 0.1",
				"--problem staircase --dim 5 --bad sideways --tol 0.1",
				"--problem saddle --bad hide --coin adaptive --tol 1e-4",
				"--problem saddle --x0 0.002,3.14 --noise 0.5 --bad worst --tol 1e-4",
			}}.check(e)
			f.Figures = []figure.Figure{limFigure(e, e.claim,
				"--algorithm 5.1 --problem valley --bad sideways --delta0 0.001 --delta-max 1 --past-floor --iterations 1024 --p 0.6", "τ", 3)}
			f.Figures[0].Y.Min, f.Figures[0].Y.Max = -3, 0.3 // runs that stay in the valley reach τ = 0
			return f
		},
	}
}

// limFigure sets the liminf against the lim. The worst-case rate is k^(−1/order).
func limFigure(e *Env, name, flags, measure string, order float64) figure.Figure {
	s := e.flags(flags, "--tol 0")
	bands, horizon := e.summarize(s, 200, montecarlo.Options{Bands: true}).Bands, float64(s.Setup.Stop.Iterations)
	tail := figure.Band("lim: the greatest from k on", 2, bands, montecarlo.Limsup, 0.8)
	return figure.Figure{
		Name: name, Title: "liminf against lim",
		Caption: "Median and middle 80 % over the runs of " + s.Name + ". The running minimum tends to 0 if the liminf is 0, and the supremum over the " +
			"tail if the limit is. The last half of the horizon is not drawn, because the tail is too short there. The dashed line has the " +
			"slope of the worst-case rate for the minimum; its height is arbitrary.",
		X: figure.Axis{Label: "iteration k", Scale: figure.Log, Min: 1, Max: horizon / 2}, Y: figure.Axis{Label: measure, Scale: figure.Exponent},
		Series: []figure.Series{
			tail, figure.Band("liminf: the least up to k", 1, bands, montecarlo.Liminf, 0.8),
			figure.Curve("slope of the worst case", 0, []float64{1, horizon / 2}, func(k float64) float64 { return tail.High[0] - math.Log10(k)/order }),
		},
	}
}

func gradientFigure(e *Env) figure.Figure {
	s := e.flags("--algorithm 5.1 --problem saddle --bad hide --delta0 0.01 --tol 1e-12 --iterations 200 --p 0.7")
	run := e.firstRun(s, func(_ *Constants, it *algo.Iteration) []float64 { return []float64{it.At.GradNorm, it.At.Tau()} })
	return figure.Figure{
		Name: e.claim, Title: "The gradient and τ on the way past a saddle", Caption: "Run 0 of " + s.Name + ".",
		X: figure.Axis{Label: "iteration k"}, Y: figure.Axis{Label: "measure", Scale: figure.Log},
		Series: []figure.Series{run.series("τ", figure.Trail, 2, 1), run.series("‖∇f‖", figure.Trail, 1, 0)},
	}
}
