package noisy

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func noiseCollapse() claim.Claim {
	return claim.Claim{
		ID:        "noise-collapse",
		Title:     "Without relaxation the radius collapses at any p",
		Predicted: "δ collapses",
		Statement: `
			If the errors hide $‖∇f‖δ + κ_Lg·δ²/2 + r$ or more of the decrease, the step is rejected and $δ$ shrinks.
			Errors of $ε_f$ can hide $2ε_f$. So with $r < 2ε_f$ they can reject every step from some radius down, and the
			run then stops short of a stationary point, even at $p = 1$.`,
		Assumes: []claim.Assumption{claim.LipschitzGradient},
		RestsOn: []string{"algorithm-noisy", "noisy-ratio"},
		Method: `
			Each iteration that meets the hypothesis is a case. Every run against such errors must also end with a radius
			below $10⁻⁶⁰$, at an iterate where $‖∇f‖ > 10⁻⁹$.` + levelSetMethod,
		Monitor:    hiddenDecrease,
		Algorithms: firstOrder(),
		Fits:       func(c *claim.Constants) bool { return boundedErrors(c) && !relaxedEnough(c) },
		Check:      checkCollapse,
	}
}

func hiddenDecrease(c claim.Constants) claim.Monitor {
	return inLevelSet(func(it *algo.Iteration) claim.Check {
		hidden := it.Estimate.AtTrial.Sub(it.Estimate.AtIterate).Sub(wide.Of(c.Relax))
		if !withinBound(&c, it) || !largestChange(&c, it).Scale(1+claim.Rounding).Less(hidden) {
			return claim.NotApplicable()
		}
		return claim.That("the step is rejected", !it.Accepted).And(claim.That("the radius shrinks", shrinks(it)))
	})
}

// hiding begins the flags of errors that hide all that they can.
const hiding = "--estimates bounded --bad-estimates reject --estimate-error 1e-4 --noise 0.3 --tol 0"

func checkCollapse(e *claim.Env) claim.Finding {
	all := scenarios(e, hiding+" --iterations 600",
		"--p 1",
		"--p 0.75 --algorithm storm --problem pendulums",
		"--p 0.9 --relax-factor 1.99 --problem well --algorithm 4.1",
	)
	f := e.Monitor(hiddenDecrease, suite.Runs, all...)
	for _, s := range all {
		f.Add(collapses(e, s))
	}
	if f.Verdict == claim.FailsAsPredicted {
		f.Measured = "all collapse"
	}
	f.Figures = []figure.Figure{collapseFigure(e)}
	return f
}

// collapses is inconclusive if a run is left, since no horizon is long enough for every run.
func collapses(e *claim.Env, s claim.Scenario) claim.Row {
	var runs, collapsed int64
	e.Summarize(s, 100, montecarlo.Options{Each: func(_ int, r algo.Result) {
		runs++
		if r.Radius.Below(1e-60) && gradientAt(s, r) > 1e-9 {
			collapsed++
		}
	}})
	row := claim.Row{
		Scenario:  s.Name,
		Predicted: "every run collapses",
		Measured:  fmt.Sprintf("%d of %d", collapsed, runs),
		Checked:   runs,
		Verdict:   claim.Inconclusive,
	}
	if collapsed == runs {
		row.Verdict = claim.FailsAsPredicted
	}
	return row
}

func collapseFigure(e *claim.Env) figure.Figure {
	const flags = hiding + " --p 1 --iterations 80"
	f := figure.Figure{
		Name:    e.ID(),
		Title:   "The same noise, without and with relaxation",
		Caption: "Run 0 of " + flags + ". Without relaxation the gradient stops falling, and the radius does not.",
		X:       figure.Axis{Label: "iteration k"},
		Y:       figure.Axis{Label: "size", Scale: figure.Exponent},
	}
	for i, relaxation := range []struct{ flags, label string }{
		{label: "without"},
		{label: "with", flags: "--relax-factor 2"},
	} {
		run := suite.FirstRun(e, suite.Flags(e, flags, relaxation.flags), func(_ *claim.Constants, it *algo.Iteration) []float64 {
			return []float64{math.Log10(it.At.GradNorm), it.Radius.Log10()}
		})
		f.Series = append(f.Series,
			run.Series("‖∇f‖, "+relaxation.label, figure.Line, 2*i+1, 0),
			run.Series("δ, "+relaxation.label, figure.Line, 2*i+2, 1))
	}
	return f
}
