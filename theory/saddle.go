package theory

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func saddle() Claim {
	return Claim{
		ID: "saddle", Title: "Algorithm 5.1 leaves a saddle at which Algorithm 3.1 ends", Predicted: "only 5.1 leaves",
		Statement: "On f = ½x² + cos y − 1, started on the line y = 0, Algorithm 3.1 with Cauchy steps converges to the saddle at the origin, where τ = 1. " +
			"Algorithm 5.1 leaves any point with ∇f = 0 and negative curvature at the first good model with δ < b.",
		Method: "The second statement is checked at every such iteration, in runs started at the saddle with radii down to 10⁻²⁰⁰. Then both algorithms " +
			"run from (1, 0) with the same models, and a pass needs every run of the first to end at the saddle and every run of the second at a minimizer.",
		Monitor: leavesSaddle, Algorithms: secondOrder().algorithms,
		Check: func(e *Env) Finding {
			f := e.Monitor(leavesSaddle, 200, e.cross("--algorithm 5.1 --problem saddle --x0 0,0 --tol 0 --iterations 60", []string{
				"--bad hide --delta0 0.001", "--bad worst --solver exact --delta0 1e-200",
			}, 0.5, 0.8)...)
			plot := figure.Figure{
				Name: e.claim, Title: "One start, two algorithms", Caption: "Run 0 of each algorithm from (1, 0) at p = 0.75, over the contours of f.",
				X: figure.Axis{Label: "x"}, Y: figure.Axis{Label: "y"},
			}
			for i, c := range []struct {
				algorithm, place string
				f                float64
			}{{"5.1", "a minimizer", -2}, {"3.1", "the saddle", 0}} {
				s := e.flags("--problem saddle --model taylor --delta0 0.1 --algorithm", c.algorithm)
				var there martingale.Tally
				e.summarize(s, 400, montecarlo.Options{Each: func(_ int, r algo.Result) { there.Observe(r.Status == algo.Converged && math.Abs(r.F-c.f) < 1e-9) }})
				f.Add(Row{s.Name, "every run ends at " + c.place, fmt.Sprintf("%d of %d", there.Heads, there.N()), there.N(), judge(false, there.Tails == 0, Consistent)})
				trail := figure.Series{Label: "Algorithm " + c.algorithm, Kind: figure.Trail, Color: i + 1, X: []float64{1}, Y: []float64{0}}
				for _, x := range e.firstRun(s, func(_ *Constants, it *algo.Iteration) []float64 { return []float64{it.Next.X[0], it.Next.X[1]} }).values {
					trail.Add(x[0], x[1])
				}
				plot.Series = append(plot.Series, trail)
			}
			plot.Field = figure.Contours(problem.Saddle(), []float64{0, 0}, 0, 1, plot.Series...)
			f.Measured, f.Figures = f.agreeing(), []figure.Figure{plot}
			return f
		},
	}
}

func leavesSaddle(c Constants) Monitor {
	return MonitorFunc(func(it *algo.Iteration) Check {
		if !c.secondOrder() || it.Coin != model.Heads || it.At.GradNorm != 0 || !it.Radius.Below(c.B(c.resolved(it))) {
			return NotApplicable()
		}
		return That("a step that lowers f is accepted", it.Accepted && it.Actual.Positive())
	})
}
