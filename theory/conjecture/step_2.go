package conjecture

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func step2() claim.Claim {
	return claim.Claim{
		ID:        "conjecture-step-2",
		Title:     "Step 2: an episode's path is short",
		Predicted: "cΣδ ≤ δ_T − δ₀",
		Statement: episodeSetting + `
			For $p ≥ ½$ and every horizon $n$, $c·E[Σδ] ≤ E[δ at T∧n] − δ₀ ≤ γβ$, where the sum runs up to $T∧n$. The
			first inequality is an equality at $p = ½$ if bad models are rejected.`,
		RestsOn: []string{"conjecture-step-1"},
		Method: `
			The ratio of the two sides of the first inequality is measured, with an interval from an e-process on the
			difference, which must not lie above 1. At $p = ½$ against rejected models it must contain 1, which shows
			the step to be tight. The second inequality is checked on every episode. A pass needs each interval to end
			below 1.5.`,
		Check: checkStep2,
	}
}

func checkStep2(e *claim.Env) claim.Finding {
	var f claim.Finding
	points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
	eachScenario(e, 4000, func(s claim.Scenario, all *episode, alpha float64, tight bool) {
		excess := stats.DriftOf(&all.weighted, alpha)
		ratio := excess.Affine(1, -float64(all.weighted.N())/all.gain)
		ratio.Value = all.c * all.path / all.gain
		refuted := excess.High < 0 || all.overshoot
		predicted := "ratio ≤ 1"
		if tight {
			refuted = refuted || excess.Low > 0
			predicted = "ratio = 1"
			f.Measured = fmt.Sprintf("ratio %.2f at ½", ratio.Value)
		}
		f.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: predicted,
			Measured:  ratio.String(),
			Checked:   all.rose.N(),
			Verdict:   stats.Judge(refuted, all.gain > 0 && ratio.High < 1.5, claim.Consistent),
		})
		ratio.Draw(&points, all.constants.P)
	})
	law := func(p float64) float64 { return 0.25 / (1.5*p - 0.5) }
	f.Figures = stepFigure(e, "The length of an episode against its bound, for γ = 2", "c·E[Σδ] / E[δ_T − δ₀]",
		points,
		figure.Level("the bound", 1, 0.47, 0.83),
		figure.Curve("if bad models are rejected", 2, floats.Span(make([]float64, 40), 0.5, 0.83), law))
	return f
}
