package conjecture

import (
	"fmt"

	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func step1() claim.Claim {
	return claim.Claim{
		ID:        "conjecture-step-1",
		Title:     "Step 1: a small radius drifts upwards",
		Predicted: "drift ≥ cδ",
		Statement: episodeSetting + `
			Within an episode, for $p ≥ ½$, $E[δₖ₊₁ − δₖ | past] ≥ cδₖ$.`,
		RestsOn: []string{"definition-5.2", "coupling-5.1"},
		Method: `
			A confidence sequence for the mean of $(δₖ₊₁ − δₖ)/δₖ$ over the iterations of the episodes must not lie
			below $c$. A pass needs its lower end above $c/2$.`,
		Check: checkStep1,
	}
}

func checkStep1(e *claim.Env) claim.Finding {
	var f claim.Finding
	points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
	eachScenario(e, 2400, func(s claim.Scenario, all *episode, alpha float64, tight bool) {
		got := all.relativeDrift(alpha)
		f.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: fmt.Sprintf("at least c = %g", all.c),
			Measured:  got.String(),
			Checked:   all.drift.N(),
			Verdict:   stats.Judge(got.High < all.c, got.Low > all.c/2, claim.Consistent),
		})
		got.Draw(&points, all.constants.P)
		if tight {
			f.Measured = fmt.Sprintf("%.3fc at ½", got.Value/all.c)
		}
	})
	law := func(p float64) float64 { return 1.5*p - 0.5 }
	f.Figures = stepFigure(e, "The relative drift of a small radius, for γ = 2", "mean of (δₖ₊₁ − δₖ)/δₖ",
		points,
		figure.Level("the bound c", 0.25, 0.47, 0.83),
		figure.Curve("pγ + q/γ − 1, if bad models are rejected", 2, []float64{0.47, 0.83}, law))
	return f
}
