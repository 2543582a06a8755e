package conjecture

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func step3Fails() claim.Claim {
	return claim.Claim{
		ID:        "conjecture-fails",
		Title:     "Below ½ it is step 3 that gives way",
		Predicted: "only (p/q)³ end",
		Statement: episodeSetting + `
			Let $p < ½$, against the conjecture's hypothesis, and let bad models be rejected. From $m$ levels below $β$
			an episode then ends only with probability $(p/q)ᵐ$. The radius still has the drift $pγ + q/γ − 1$, which
			is positive while $p > 1/(1+γ)$, so steps 1, 2 and 4 survive with that number for $c$.`,
		RestsOn: []string{"coupling-5.1"},
		Method: `
			At $p = 0.4$ and 0.43, with $γ = 2$ and $m = 3$, the share of episodes that end and the drift of the radius
			are held to their formulas on both sides.`,
		Check: checkStep3Fails,
	}
}

// someEndRow holds the share of episodes that end to the chance that the walk ever climbs to β.
func someEndRow(e *claim.Env, s claim.Scenario, from start, got stats.Estimate, cases int64) claim.Row {
	return stats.Equality{
		Scenario:   s.Name,
		Formula:    "episodes that end, (p/q)³",
		Want:       martingale.ClimbProbability(from.p, from.depth),
		Correction: lateArrivals(from),
		Got:        got,
		Cases:      cases,
		Margin:     0.1,
	}.Row(e, claim.FailsAsPredicted)
}

// survivingDriftRow holds the relative drift to its formula. It counts no cases, since those are the same episodes.
func survivingDriftRow(e *claim.Env, s claim.Scenario, from start, got stats.Estimate) claim.Row {
	return stats.Equality{
		Scenario: s.Name,
		Formula:  "drift, pγ + q/γ − 1",
		Want:     drift(from.p, from.gamma),
		Got:      got,
		Margin:   0.07,
	}.Row(e, claim.Consistent)
}

func checkStep3Fails(e *claim.Env) claim.Finding {
	var f claim.Finding
	ps := []float64{0.43, 0.4}
	alpha := e.Alpha(2 * len(ps))
	points := figure.Series{Label: "episodes that ended within 100 iterations", Kind: figure.Points, Color: 1}
	law := func(p float64) float64 { return martingale.ClimbProbability(p, 3) }
	for _, p := range ps {
		from := usualStart(rejected, p, 2)
		s, all := watchEpisodes(e, from, 10_000)
		f.Add(someEndRow(e, s, from, stats.ShareOf(all.rose, alpha), all.rose.N()))
		f.Add(survivingDriftRow(e, s, from, all.relativeDrift(alpha)))
		stats.ShareOf(all.rose, 0.05).Draw(&points, p)
		f.Measured = fmt.Sprintf("%.0f %% at p = %g", 100*all.rose.Share(), p)
	}
	f.Power = stats.EqualityPower(f.Rows)
	f.Figures = []figure.Figure{{
		Name:    e.ID(),
		Title:   "The chance that an episode ends",
		Caption: "Shares with exact 95 % intervals. Step 1 survives down to the vertical line.",
		X:       figure.Axis{Label: "probability p of a good model"},
		Y:       figure.Axis{Label: "share of episodes", Max: 1.03},
		Series: []figure.Series{
			points,
			figure.Curve("min{1, (p/q)³}", 1, floats.Span(make([]float64, 61), 0.3, 0.6), law),
			figure.Mark("p = 1/(1+γ)", 1./3, 0, 1),
		},
	}}
	return f
}
