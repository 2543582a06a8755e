package laws

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

const stallsMethod = `
	A run counts as failed only when it has stalled: a moment bound on the distance that it can still travel puts its
	chance of ever converging below $10⁻⁹$. The share of such runs must be shown to exceed 0.01. The runs go on to
	the horizon all the same, and a stalled one that converges is a violation.`

// noReturn notes whether a run against rejected bad models has passed the point of no return.
type noReturn struct {
	c claim.Constants
	// reach·δ bounds the change that the measure can still undergo, but for algo.StallRisk.
	reach, tol float64
	passed     bool
}

func (w *noReturn) Observe(it *algo.Iteration) {
	w.passed = w.passed || it.NextRadius.Scale(w.reach).Below(w.c.Measure(it.Next)-w.tol)
}

// checkStalls checks that a positive share of the runs of each scenario stalls for good.
func checkStalls(e *claim.Env, scenarios []claim.Scenario) claim.Finding {
	var f claim.Finding
	var all martingale.Tally
	for _, s := range scenarios {
		stalled, recovered := countStalls(e, s)
		// Each stalled run recovers with probability StallRisk at most; Markov's inequality does the rest.
		refuted := float64(recovered)*e.Alpha(len(scenarios)) > float64(stalled.N())*algo.StallRisk
		share := stats.ShareOf(stalled, stats.EvidenceAlpha)
		f.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: "a positive share stalls for good",
			Measured:  fmt.Sprintf("%v stalled; %d recovered", share, recovered),
			Checked:   stalled.N(),
			Verdict:   stats.Judge(refuted, share.Low > 0.01 && recovered == 0, claim.FailsAsPredicted),
		})
		all.Add(stalled)
	}
	f.Measured = fmt.Sprintf("%.0f %% stalled", 100*all.Share())
	return f
}

// countStalls returns the runs that passed the point of no return, and how many of those converged all the same.
func countStalls(e *claim.Env, s claim.Scenario) (stalled martingale.Tally, recovered int) {
	c := claim.ConstantsOf(s.Setup)
	lipschitz := c.Lg
	if c.SecondOrder() {
		lipschitz = c.Ltau()
	}
	reach := lipschitz * martingale.Travel{P: c.P, Gamma: c.Grow}.Beyond(algo.StallRisk)
	s.Setup.Stop.NoStall = true
	newObserver := func(c claim.Constants) *noReturn { return &noReturn{c: c, reach: reach, tol: s.Setup.Stop.Tol} }
	claim.Watch(e, s, 120, newObserver, func(_ int, w *noReturn, r algo.Result) {
		stalled.Observe(w.passed)
		if w.passed && r.Status == algo.Converged {
			recovered++
		}
	})
	return stalled, recovered
}

// shareConverged draws the share of runs that converge against p, for three horizons.
func shareConverged(e *claim.Env, name, flags string) figure.Figure {
	horizons := []int64{100, 1000, 10_000}
	var series []figure.Series
	for i, k := range horizons {
		series = append(series, figure.Series{Label: fmt.Sprintf("by iteration %d", k), Kind: figure.Line, Color: i + 1})
	}
	for _, p := range []float64{0.3, 0.35, 0.4, 0.43, 0.45, 0.47, 0.49, 0.5, 0.51, 0.53, 0.55, 0.6, 0.65, 0.7} {
		curve := e.Summarize(suite.Flags(e, flags, suite.AtP(p)), 400, montecarlo.Options{}).Survival()
		for i, k := range horizons {
			left, interval := curve.At(k, 0.05)
			series[i].AddRange(p, 1-left, 1-interval.High, 1-interval.Low)
		}
	}
	guaranteed := figure.Series{
		Label: "guaranteed in the limit",
		Kind:  figure.Theory,
		X:     []float64{0.3, 0.5, 0.5, 0.7},
		Y:     []float64{0, 0, 1, 1},
	}
	return figure.Figure{
		Name:  name,
		Title: "The share of runs that converge, against p",
		Caption: "Runs of " + flags + " that reach the tolerance 10⁻⁶, with exact 95 % intervals. From ½ on, a longer " +
			"horizon takes the share towards 1. Below ½ it does not, because the other runs have stalled.",
		X:      figure.Axis{Label: "probability p of a good model"},
		Y:      figure.Axis{Label: "share converged", Max: 1.03},
		Series: append(series, guaranteed),
	}
}
