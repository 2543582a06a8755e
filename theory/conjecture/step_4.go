package conjecture

import (
	"fmt"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func step4() claim.Claim {
	return claim.Claim{
		ID:        "conjecture-step-4",
		Title:     "Step 4: τ seldom halves before the radius is back",
		Predicted: "P(escape) ≤ ½",
		Statement: episodeSetting + `
			For $p ≥ ½$ an episode ends with $τ ≤ ε$, and not with $δ ≥ β$, with probability at most
			$κ_Lτ·γβ/(cε) ≤ ½$.`,
		RestsOn: []string{"lemma-5.2", "conjecture-step-2"},
		Method: `
			The share of episodes that end in this way is tested against $½$, with the power to find 0.75. The bound is
			far from tight, so a pass says little.`,
		Check: checkStep4,
	}
}

func checkStep4(e *claim.Env) claim.Finding {
	var f claim.Finding
	var total martingale.Tally
	points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
	eachScenario(e, 1200, func(s claim.Scenario, all *episode, alpha float64, _ bool) {
		got := stats.ShareOf(all.escaped, alpha)
		f.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: "at most 0.5",
			Measured:  got.String(),
			Checked:   all.escaped.N(),
			Verdict:   stats.Judge(got.Low > 0.5, stats.Detects(all.escaped.N(), 0.5, 0.25, alpha), claim.Consistent),
		})
		got.Draw(&points, all.constants.P)
		total.Add(all.escaped)
	})
	f.Measured = fmt.Sprintf("%d of %d", total.Heads, total.N())
	f.Figures = stepFigure(e, "Episodes in which τ halves first", "share of episodes",
		points, figure.Level("the bound", 0.5, 0.47, 0.83))
	return f
}
