package laws

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

const stallsMethod = `
	A run counts as failed only when it has stalled: a moment bound on the radii still to come puts its chance of ever
	converging below $10⁻⁹$. The share of such runs must be shown to exceed 0.01. They go on for 300 iterations, and one
	that exceeds the bound or ends within the tolerance is a violation. At every step the radius must do no better than
	the coin's walk, the share of good models must agree with $p$, and at $p = 0.8$ most runs of each setup must converge.`

// afterStall is the number of iterations for which a stalled run is watched.
const afterStall = 300

// noReturn follows a run against rejected bad models to the point of no return, and beyond.
type noReturn struct {
	c   claim.Constants
	tol float64
	// But for algo.StallRisk, the radii of all further good models sum to at most reach·δ. Each unit of that
	// changes the measure by at most lipschitz.
	reach, lipschitz float64

	stalled bool
	// After the stall, left is what remains of that sum, and watched counts the iterations.
	left    wide.Float
	watched int
}

func (w *noReturn) Observe(it *algo.Iteration) {
	if !w.stalled {
		w.left = it.NextRadius.Scale(w.reach)
		w.stalled = w.left.Scale(w.lipschitz).Below(w.c.Measure(it.Next) - w.tol)
		return
	}
	w.watched++
	if it.Coin == model.Heads {
		w.left = w.left.Sub(it.Radius)
	}
}

func (w *noReturn) Finished() bool { return w.watched == afterStall }

// stalls describes a claim that a positive share of the runs stalls for good.
type stalls struct {
	// failing has the scenarios below ½, and controls the same setups above it.
	failing, controls []claim.Scenario
	// predicted says which stalled runs count, and counts picks them by their last iterate.
	predicted string
	counts    func(last *problem.Point) bool
}

func (c stalls) check(e *claim.Env) claim.Finding {
	l := newLedger(e, claim.FailsAsPredicted, 2*len(c.failing))
	var all martingale.Tally
	highestP := 0.0
	for _, s := range c.failing {
		stalled, escaped := c.count(l, s)
		c.addRow(l, s, stalled, escaped)
		all.Add(stalled)
		highestP = max(highestP, s.Setup.Guarantee().P)
	}
	for _, s := range c.controls {
		addControl(l, s)
	}
	f := l.finding
	f.Measured = fmt.Sprintf("%.0f %% stalled", 100*all.Share())
	f.Power = fmt.Sprintf("Stalls were looked for up to p = %g, so a threshold between that and ½ would go unseen. "+
		"The runs would have shown one escape among the %d that stalled, %s.", highestP, all.Heads, l.stepsPower())
	return f
}

// addRow judges the stalls and escapes of a scenario. It makes one statistical test.
func (c stalls) addRow(l *ledger, s claim.Scenario, stalled martingale.Tally, escaped int) {
	// Each run escapes with probability StallRisk at most; Markov's inequality does the rest.
	refuted := float64(escaped)*l.nextAlpha() > float64(stalled.N())*algo.StallRisk
	share := stats.ShareOf(stalled, stats.EvidenceAlpha)
	l.finding.Add(claim.Row{
		Scenario:  s.Name,
		Predicted: c.predicted,
		Measured:  fmt.Sprintf("%v stalled; %d escaped", share, escaped),
		Checked:   stalled.N(),
		Verdict:   stats.Judge(refuted, share.Low > 0.01 && escaped == 0, l.pass),
	})
}

// count returns the runs that stalled, and how many of those escaped all the same. It makes one statistical
// test, of the coin.
func (c stalls) count(l *ledger, s claim.Scenario) (stalled martingale.Tally, escaped int) {
	declared := claim.ConstantsOf(s.Setup)
	lipschitz := declared.Lg
	if declared.SecondOrder() {
		lipschitz = declared.Ltau()
	}
	reach := martingale.Travel{P: declared.P, Gamma: declared.Grow}.Beyond(algo.StallRisk)
	newObserver := func(k claim.Constants) *noReturn {
		return &noReturn{c: k, tol: s.Setup.Stop.Tol, reach: reach, lipschitz: lipschitz}
	}
	tosses := follow(l, s, 160, []stepRule{radiusIsBelowWalk()}, newObserver, func(w *noReturn, r algo.Result) {
		stalled.Observe(w.stalled && c.counts(problem.NewPoint(s.Setup.Problem, r.X)))
		if w.stalled && (!w.left.Positive() || converged(s, r)) {
			escaped++
		}
	})
	l.addCoin(s, tosses)
	return stalled, escaped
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
