package laws

import (
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func thresholdUnequal() claim.Claim {
	return claim.Claim{
		ID:        "threshold-unequal",
		Title:     "The threshold for unequal factors",
		Predicted: "p₀ from factors",
		Statement: `
			With a growth factor $γ_inc$ and a shrink factor $γ_dec$, against bad models that are rejected, the drift
			of $log δ$ changes sign at $p₀ = ln(1/γ_dec)/ln(γ_inc/γ_dec)$. That is $½$ when $γ_inc·γ_dec = 1$.`,
		RestsOn: []string{"coupling"},
		Method:  thresholdsMethod,
		Check:   checkThresholdUnequal,
	}
}

func checkThresholdUnequal(e *claim.Env) claim.Finding {
	f, points := checkThresholds(e, []string{
		"--problem sphere --gamma-inc 1.25",
		"--problem quadratic --bad zero --algorithm 4.1",
		"--problem rosenbrock --model taylor --gamma-inc 4",
	}, func(s algo.Setup) (x, want float64) {
		return s.Method.Grow, martingale.CriticalP(s.Method.Grow, s.Method.Shrink)
	})
	law := func(grow float64) float64 { return martingale.CriticalP(grow, 0.5) }
	f.Figures = []figure.Figure{{
		Name:    e.ID(),
		Title:   "The threshold against the growth factor, for γ_dec = ½",
		Caption: "Each bar is the bracket that the search found.",
		X:       figure.Axis{Label: "growth factor γ_inc"},
		Y:       figure.Axis{Label: "critical p"},
		Series:  []figure.Series{points, figure.Curve("ln 2 / ln(2γ_inc)", 0, floats.Span(make([]float64, 60), 1.1, 5), law)},
	}}
	return f
}
