package laws

import (
	"fmt"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// reachFormula gives the chance that a walk with p < ½ ever climbs m levels.
type reachFormula func(p float64, m int) float64

const reachMethod = `
	The formula is compared with the sum of the exact law of the first passage, and for $m = 1$ and 3 with the share of
	runs, allowing for the exact chance of a climb after the horizon.`

// Runs are watched up to reachLevels, and each scenario makes reachTests statistical tests of their shares.
const (
	reachLevels = 6
	reachTests  = 2
)

// lateClimb returns the exact chance of climbing m levels, but only after the horizon.
func lateClimb(p float64, m, horizon int) float64 {
	// For p ≤ 0.45, Chernoff's bound puts the chance of a still later climb below 10⁻¹⁹.
	const forever = 10_000
	survival := martingale.ClimbSurvival(p, m, forever)
	return survival[horizon] - survival[forever]
}

func addExactReach(l *ledger, formula reachFormula) {
	var values []exactValue
	for _, p := range []float64{0.25, 0.35, 0.4, 0.45} {
		for m := 1; m <= reachLevels; m++ {
			ever := lateClimb(p, m, 0)
			where := fmt.Sprintf("p = %g, m = %d", p, m)
			values = append(values, exactValue{where: where, formula: formula(p, m), truth: stats.Exactly(ever)})
		}
	}
	l.addExact("the sum of the law of the first passage", "(p/q)ᵐ", values)
}

// reaches counts as heads, for each level from 1, the runs that reached it.
type reaches [reachLevels]martingale.Tally

func (r *reaches) observe(highest int) {
	for i := range r {
		r[i].Observe(highest > i)
	}
}

// equality holds the formula against the share of a scenario's runs that reached level m.
func (r *reaches) equality(s claim.Scenario, formula reachFormula, m int, alpha float64) stats.Equality {
	p := s.Setup.Guarantee().P
	return stats.Equality{
		Scenario:   s.Name,
		Formula:    fmt.Sprintf("(p/q)^%d", m),
		Want:       formula(p, m),
		Correction: stats.Exactly(-lateClimb(p, m, int(s.Setup.Stop.Iterations))),
		Got:        stats.ShareOf(r[m-1], alpha),
		Cases:      r[m-1].N(),
		Margin:     0.1,
	}
}

// judge holds the shares of a scenario against the formula, and draws them.
func (r *reaches) judge(l *ledger, s claim.Scenario, formula reachFormula, plot *figure.Figure) {
	p := s.Setup.Guarantee().P
	horizon := int(s.Setup.Stop.Iterations)
	for _, m := range [reachTests]int{1, 3} {
		l.addEquality(r.equality(s, formula, m, l.nextAlpha()))
	}
	points := figure.Series{Label: fmt.Sprint("p = ", p), Kind: figure.Points, Color: 1 + len(plot.Series)/2}
	for i, reached := range r {
		late := lateClimb(p, i+1, horizon)
		stats.ShareOf(reached, 0.05).Affine(late, 1).Draw(&points, float64(i+1))
	}
	law := func(m float64) float64 { return formula(p, int(m)) }
	plot.Series = append(plot.Series, points, figure.Curve("(p/q)ᵐ", 0, points.X, law))
}

func reachFigure(e *claim.Env, title string) figure.Figure {
	return figure.Figure{
		Name:    e.ID(),
		Title:   title,
		Caption: "Shares with exact 95 % intervals. The small chance of a climb after the horizon is added from the exact law.",
		X:       figure.Axis{Label: "levels m"},
		Y:       figure.Axis{Label: "share of runs that climb m levels", Scale: figure.Log},
	}
}
