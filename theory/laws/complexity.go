package laws

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func complexity() claim.Claim {
	return claim.Claim{
		ID:        "complexity",
		Title:     "O(ε⁻²) iterations above the threshold",
		Predicted: "a deadline O(ε⁻²)",
		Statement: `
			For $p > ½$, $‖∇f‖ < ε$ is reached in $O(ε⁻²)$ iterations with overwhelming probability (Gratton, Royer,
			Vicente and Zhang). With this project's constants: by the bound on every path, $ε$ is reached before $W$
			exceeds $2S/β²$. Azuma's inequality turns that into a deadline.`,
		RestsOn: []string{"definition-3.2", "complexity-path"},
		Method: `
			Each run's first iteration with $‖∇f‖ < ε$, for $ε = 1, ½, ¼, …$, is held against both the level and the
			deadline. The horizon lies beyond the deadline for the first $ε$, so a method that does not converge is
			refuted, and a pass needs every run to reach every $ε$. The step from level to deadline is also compared with
			the exact law of the walk. The level is loose by two orders of magnitude even with parameters that suit it;
			the claims before and after this one test the bound on every path and the exponent closely.`,
		Check: func(e *claim.Env) claim.Finding {
			return checkComplexity(e, deadlines{level: hittingLevel, iteration: martingale.ClimbDeadline})
		},
	}
}

// deadlines has the two formulas of the statement.
type deadlines struct {
	// level returns the level of W by which ‖∇f‖ < eps.
	level func(s algo.Setup, eps float64) float64
	// iteration returns that by which W has reached a level, but for the risk.
	iteration func(p, level, risk float64) float64
}

func hittingLevel(s algo.Setup, eps float64) float64 {
	c := claim.ConstantsOf(s)
	beta := smallRadius(&c, eps)
	return math.Floor(2*check.SquaredRadii(&c, s.Problem.Value(s.X0)-c.Lower)/(beta*beta)) + 1
}

// addExactDeadline holds a deadline against the exact law of the walk, and returns the share of it that the law needs.
func (d deadlines) addExactDeadline(l *ledger) float64 {
	const p, level, risk = 0.6, 2000, 1e-6
	needed := float64(newClimbLaw(p, level).quantile(risk))
	deadline := d.iteration(p, level, risk)
	l.finding.Add(claim.Row{
		Scenario:  "no runs: the law of the first passage",
		Predicted: fmt.Sprintf("at p = %g, W reaches %d within %.0f iterations but for a risk of %g", p, level, deadline, risk),
		Measured:  fmt.Sprintf("%.0f are needed", needed),
		Checked:   1,
		Verdict:   stats.Judge(!(needed <= deadline), true, l.pass),
	})
	return needed / deadline
}

// finestDeadline is the index of the last tolerance.
const finestDeadline = 7

// timing is what the runs of one scenario showed.
type timing struct {
	// For each tolerance, due has the deadline and times the iterations at which runs reached it.
	due   [finestDeadline + 1]float64
	times [finestDeadline + 1][]float64
	// These are the greatest shares of a level and of a deadline that a run used.
	ofLevel, ofDeadline float64
}

// addRuns judges the runs of a scenario. It makes one statistical test.
func (d deadlines) addRuns(l *ledger, s claim.Scenario) *timing {
	const runs = 60
	var t timing
	var levels [len(t.due)]float64
	made := l.e.Batch(s, runs).Runs
	risk := l.nextAlpha() / float64(len(t.due)*made)
	for j := range t.due {
		levels[j] = d.level(s.Setup, tolerance(j))
		t.due[j] = d.iteration(s.Setup.Guarantee().P, levels[j], risk)
	}
	s.Setup.Stop.Iterations = int64(t.due[0]) + 1
	unfinished := 0
	newObserver := func(claim.Constants) *hits { return &hits{finest: finestDeadline} }
	claim.Watch(l.e, s, runs, newObserver, func(_ int, h *hits, r algo.Result) {
		for j := range t.due {
			iteration, height := h.at(j, r)
			t.ofLevel = max(t.ofLevel, height/levels[j])
			t.ofDeadline = max(t.ofDeadline, iteration/t.due[j])
		}
		for j, k := range h.times {
			t.times[j] = append(t.times[j], k)
		}
		if !h.Finished() {
			unfinished++
		}
	})
	l.finding.Add(claim.Row{
		Scenario: s.Name,
		Predicted: fmt.Sprintf("ε = 1 by level %.3g and iteration %.3g; ε = %g by iteration %.3g",
			levels[0], t.due[0], tolerance(finestDeadline), t.due[finestDeadline]),
		Measured: fmt.Sprintf("up to %s of a level and %s of a deadline were used; %d runs are unfinished",
			stats.Percent(t.ofLevel), stats.Percent(t.ofDeadline), unfinished),
		Checked: int64(made * len(t.due)),
		Verdict: stats.Judge(t.ofLevel >= 1 || t.ofDeadline > 1, unfinished == 0, l.pass),
	})
	return &t
}

func (t *timing) draw(f *figure.Figure, label string) {
	color := 1 + len(f.Series)/2
	points := figure.Series{Label: label, Kind: figure.Points, Color: color}
	bound := figure.Series{Label: "the deadline on " + label, Kind: figure.Theory, Color: color}
	for j, due := range t.due {
		bound.Add(1/tolerance(j), due)
		drawHits(&points, j, t.times[j])
	}
	f.Series = append(f.Series, points, bound)
}

func checkComplexity(e *claim.Env, d deadlines) claim.Finding {
	const drawnP = 0.9
	ps := []float64{0.6, drawnP}
	// Both start with ‖∇f‖ above 1. The sphere's parameters are near those that make the level lowest beside the cost.
	setups := []struct{ problem, flags string }{
		{problem: "sphere", flags: "--x0 1.2,1.2 --eta1 0.9 --eta2 20 --gamma 1.4 --delta0 0.04"},
		{problem: "hill", flags: "--dim 4 --x0 0.6,0.6,0.6,0.6 --bad worst --eta1 0.5"},
	}
	l := newLedger(e, claim.Consistent, len(ps)*len(setups))
	needed := d.addExactDeadline(l)
	plot := figure.Figure{
		Name:  e.ID(),
		Title: "Iterations against the tolerance",
		Caption: "Mean and range of the first iteration with ‖∇f‖ < ε, at p = 0.9, under the deadline of the same " +
			"colour. The hill has no minimizer, and its count grows as a power of 1/ε; the sphere's grows as log(1/ε).",
		X: figure.Axis{Label: "1/ε", Scale: figure.Log},
		Y: figure.Axis{Label: "iterations", Scale: figure.Log},
	}
	var ofLevel, ofDeadline float64
	for _, setup := range setups {
		for _, p := range ps {
			t := d.addRuns(l, suite.Flags(e, "--tol 0 --problem", setup.problem, setup.flags, suite.AtP(p)))
			ofLevel = max(ofLevel, t.ofLevel)
			ofDeadline = max(ofDeadline, t.ofDeadline)
			if p == drawnP {
				t.draw(&plot, setup.problem)
			}
		}
	}
	f := l.finding
	f.Measured = stats.Percent(ofDeadline) + " of it used"
	f.Power = fmt.Sprintf("The runs would have refuted only a level below %s of the stated one, so its constant is hardly "+
		"tested. The exact law would have refuted a step from level to deadline that gave less than %s of the time.",
		stats.Percent(ofLevel), stats.Percent(needed))
	f.Figures = []figure.Figure{plot}
	return f
}
