package conjecture

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func step1() claim.Claim {
	return claim.Claim{
		ID:        "conjecture-step-1",
		Title:     "Step 1: a small radius drifts upwards",
		Predicted: "δ drifts upwards",
		Statement: episodeSetting + `
			Within an episode, for $p ≥ ½$, $E[δₖ₊₁ − δₖ | past] ≥ cδₖ$. If bad models are rejected, the left side is
			$(pγ + q/γ − 1)δₖ$, which is $cδₖ$ at $p = ½$.`,
		RestsOn: []string{"definition-5.2", "coupling-5.1"},
		Method: `
			The mean of $(δₖ₊₁ − δₖ)/δₖ$ over the iterations of the episodes is measured with a confidence sequence.
			Against rejected models it is held to the formula on both sides, at two values of $γ$. Against other
			adversaries it must not lie below $c$.`,
		Check: checkStep1,
	}
}

// driftRow holds the relative drift against rejected models to its formula, which at p = ½ is the bound c.
func driftRow(e *claim.Env, s claim.Scenario, from start, got stats.Estimate, cases int64) claim.Row {
	equality := stats.Equality{
		Scenario: s.Name,
		Formula:  "pγ + q/γ − 1",
		Want:     drift(from.p, from.gamma),
		Got:      got,
		Cases:    cases,
		Margin:   0.05,
	}
	if from.p == 0.5 {
		equality.Formula = "c"
		equality.Want = leastDrift(from.gamma)
	}
	return equality.Row(e, claim.Consistent)
}

func checkStep1(e *claim.Env) claim.Finding {
	var f claim.Finding
	alpha := e.Alpha(len(rejectedStarts()) + len(slackStarts()))
	points := newAgainstP("bad models rejected")
	for _, from := range rejectedStarts() {
		s, all := watchEpisodes(e, from, 8000)
		got := all.relativeDrift(alpha)
		f.Add(driftRow(e, s, from, got, all.drift.N()))
		points.add(from, got)
	}
	for _, from := range slackStarts() {
		s, all := watchEpisodes(e, from, 1600)
		got := all.relativeDrift(alpha)
		f.Add(atLeast(s, all.c, got, all.drift.N()))
		points.add(from, got)
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = stats.EqualityPower(f.Rows)
	law := func(p float64) float64 { return drift(p, 2) }
	f.Figures = points.figures(e, "The relative drift of a small radius", "mean of (δₖ₊₁ − δₖ)/δₖ",
		figure.Curve("pγ + q/γ − 1", 1, []float64{0.48, 0.83}, law),
		figure.Level("the bound c", leastDrift(2), 0.48, 0.83))
	return f
}
