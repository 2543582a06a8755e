package paper

import (
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func saddle() claim.Claim {
	return claim.Claim{
		ID:        "saddle",
		Title:     "Algorithm 5.1 leaves a saddle at which Algorithm 3.1 ends",
		Predicted: "only 5.1 leaves",
		Statement: `
			On $f = ½x² + cos y − 1$, started on the line $y = 0$, Algorithm 3.1 with Cauchy steps converges to the
			saddle at the origin, where $τ = 1$. Algorithm 5.1 leaves any point with $∇f = 0$ and negative curvature at
			the first good model with $δ < b$.`,
		Assumes: []claim.Assumption{claim.LipschitzGradient, claim.LipschitzHessian},
		RestsOn: []string{"coupling-5.1"},
		Method: `
			The second statement is checked at every such iteration, in runs started at the saddle with radii down to
			$10⁻²⁰⁰$. Then both algorithms run from $(1, 0)$ with the same models. Where a run has ended is worked
			out from its last iterate. It is a violation if Algorithm 3.1 leaves the line, or if either stops short of
			the horizon at any other place than its own.`,
		Monitor:    leavesSaddle,
		Algorithms: suite.SecondOrder().Algorithms,
		Check:      checkSaddle,
	}
}

func leavesSaddle(c claim.Constants) claim.Monitor {
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		if !c.SecondOrder() || it.Coin != model.Heads || it.At.GradNorm != 0 {
			return claim.NotApplicable()
		}
		if !it.Radius.Below(c.B(recompute.ResolvedMeasure(&c, it))) {
			return claim.NotApplicable()
		}
		return claim.That("a step that lowers f is accepted", it.Accepted && it.Actual.Positive())
	})
}

func checkSaddle(e *claim.Env) claim.Finding {
	atSaddle := suite.Cross(e, "--algorithm 5.1 --problem saddle --x0 0,0 --tol 0 --iterations 60", []string{
		"--bad hide --delta0 0.001",
		"--bad worst --solver exact --delta0 1e-200",
	}, 0.5, 0.8)
	f := e.Monitor(leavesSaddle, 200, atSaddle...)
	plot := figure.Figure{
		Name:    e.ID(),
		Title:   "One start, two algorithms",
		Caption: "Run 0 of each algorithm from (1, 0) at p = 0.75, over the contours of f.",
		X:       figure.Axis{Label: "x"},
		Y:       figure.Axis{Label: "y"},
	}
	// The runs stop at a measure of 10⁻⁶, and the curvature is ±1 at both kinds of point.
	atMinimizer := func(x, y float64) bool { return math.Hypot(x, math.Remainder(y-math.Pi, 2*math.Pi)) < 2e-6 }
	atOrigin := func(x, y float64) bool { return math.Hypot(x, y) < 2e-6 }
	for i, end := range []ending{
		{algorithm: "5.1", place: "a minimizer", isThere: atMinimizer},
		{algorithm: "3.1", place: "the saddle", isThere: atOrigin},
	} {
		s := suite.Flags(e, "--problem saddle --model taylor --delta0 0.1 --algorithm", end.algorithm)
		f.Add(end.check(e, s))
		plot.Series = append(plot.Series, trailOf(e, s, "Algorithm "+end.algorithm, i+1))
	}
	plot.Field = figure.Contours(problem.Saddle(), []float64{0, 0}, 0, 1, plot.Series...)
	f.Measured = stats.Agreeing(f.Rows)
	f.Figures = []figure.Figure{plot}
	return f
}

// ending is the place at which the runs of an algorithm should end.
type ending struct {
	algorithm, place string
	isThere          func(x, y float64) bool
}

func (end ending) check(e *claim.Env, s claim.Scenario) claim.Row {
	var there martingale.Tally
	elsewhere := false
	e.Summarize(s, 400, montecarlo.Options{Each: func(_ int, r algo.Result) {
		arrived := end.isThere(r.X[0], r.X[1])
		there.Observe(arrived)
		stopped := r.Iterations < s.Setup.Stop.Iterations
		leftLine := end.algorithm == "3.1" && r.X[1] != 0
		elsewhere = elsewhere || leftLine || stopped && !arrived
	}})
	return claim.Row{
		Scenario:  s.Name,
		Predicted: "every run ends at " + end.place,
		Measured:  fmt.Sprintf("%d of %d", there.Heads, there.N()),
		Checked:   there.N(),
		Verdict:   stats.Judge(elsewhere, there.Tails == 0, claim.Consistent),
	}
}

// trailOf returns the iterates of run 0 of a scenario in two variables.
func trailOf(e *claim.Env, s claim.Scenario, label string, color int) figure.Series {
	trail := figure.Series{Label: label, Kind: figure.Trail, Color: color}
	trail.Add(s.Setup.X0[0], s.Setup.X0[1])
	run := suite.FirstRun(e, s, func(_ *claim.Constants, it *algo.Iteration) []float64 { return slices.Clone(it.Next.X) })
	for _, x := range run.Values {
		trail.Add(x[0], x[1])
	}
	return trail
}
