package conjecture

import (
	"fmt"

	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func step2() claim.Claim {
	return claim.Claim{
		ID:        "conjecture-step-2",
		Title:     "Step 2: an episode's path is short",
		Predicted: "the path is short",
		Statement: episodeSetting + `
			For $p ≥ ½$ and every horizon $n$, $c·E[Σδ] ≤ E[δ_(T∧n) − δ₀] ≤ γβ$, where the sum runs up to $T∧n$. If bad
			models are rejected, the gain of the radius is $(pγ + q/γ − 1)/c$ times the left side, and so equals it at
			$p = ½$.`,
		RestsOn: []string{"conjecture-step-1"},
		Method: `
			The gain of the radius is divided by $cΣδ$, with an interval from an e-process on their difference. Against
			rejected models it is held to the formula on both sides, and against others it must not lie below 1. Every
			episode must end with $δ ≤ γβ$, and the radii are placed so that most come within 1 % of that.`,
		Check: checkStep2,
	}
}

// gainRow holds the gain of the radius against rejected models, in units of cΣδ, to its formula.
func gainRow(e *claim.Env, s claim.Scenario, from start, got stats.Estimate, cases int64) claim.Row {
	return stats.Equality{
		Scenario: s.Name,
		Formula:  "(pγ + q/γ − 1)/c",
		Want:     drift(from.p, from.gamma) / leastDrift(from.gamma),
		Got:      got,
		Cases:    cases,
		Margin:   0.07,
	}.Row(e, claim.Consistent)
}

// lastRadiusRow judges the highest radius at which an episode ended, in units of γβ.
func lastRadiusRow(highest float64) claim.Row {
	return claim.Row{
		Scenario:  "all episodes",
		Predicted: "the last radius is at most γβ",
		Measured:  fmt.Sprintf("at most %.3f·γβ", highest),
		Verdict:   stats.Judge(highest > 1, highest > 0.99, claim.Consistent),
	}
}

func checkStep2(e *claim.Env) claim.Finding {
	var f claim.Finding
	alpha := e.Alpha(len(rejectedStarts()) + len(slackStarts()))
	points := newAgainstP("bad models rejected")
	highest := 0.0
	for _, from := range rejectedStarts() {
		s, all := watchEpisodes(e, from, 16_000)
		got := all.gainPerPath(alpha)
		f.Add(gainRow(e, s, from, got, all.rose.N()))
		points.add(from, got)
		highest = max(highest, all.highest/from.gamma)
	}
	for _, from := range slackStarts() {
		s, all := watchEpisodes(e, from, 4000)
		got := all.gainPerPath(alpha)
		f.Add(atLeast(s, 1, got, all.rose.N()))
		points.add(from, got)
		highest = max(highest, all.highest/from.gamma)
	}
	f.Add(lastRadiusRow(highest))
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = stats.EqualityPower(f.Rows)
	law := func(p float64) float64 { return drift(p, 2) / leastDrift(2) }
	f.Figures = points.figures(e, "What the radius gains along an episode's path", "gain of the radius / cΣδ",
		figure.Curve("(pγ + q/γ − 1)/c", 1, []float64{0.48, 0.83}, law),
		figure.Level("the bound", 1, 0.48, 0.83))
	return f
}
