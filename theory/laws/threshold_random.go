package laws

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func thresholdRandom() claim.Claim {
	return claim.Claim{
		ID:        "threshold-random",
		Title:     "A lower threshold against random directions",
		Predicted: "(½−a)/(1−a)",
		Statement: `
			$p ≥ ½$ is not necessary against mild bad models. A linear model with a uniformly random $g$ of norm $‖∇f‖$
			is accepted, as $δ → 0$, with probability $a = P(cos θ ≥ η₁)$, so the threshold falls to $(½ − a)/(1 − a)$.`,
		RestsOn: []string{"coupling"},
		Method:  thresholdsMethod,
		Check:   checkThresholdRandom,
	}
}

func checkThresholdRandom(e *claim.Env) claim.Finding {
	law := func(n float64) float64 { return martingale.LuckyCriticalP(0.5, martingale.CapProbability(int(n), 0.1)) }
	f, points := checkThresholds(e, []string{
		"--bad random",
		"--problem quadratic --dim 10 --bad random",
		"--dim 50 --bad random",
	}, func(s algo.Setup) (x, want float64) {
		n := float64(len(s.X0))
		return n, law(n)
	})
	dimensions := []float64{1, 2, 3, 4, 6, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 1000}
	f.Figures = []figure.Figure{{
		Name:  e.ID(),
		Title: "The threshold against random directions, for η₁ = 0.1",
		Caption: "Each bar is the bracket that the search found. In high dimension a random direction is of no help, " +
			"and the threshold tends to ½.",
		X:      figure.Axis{Label: "dimension n", Scale: figure.Log},
		Y:      figure.Axis{Label: "critical p", Max: 0.52},
		Series: []figure.Series{points, figure.Curve("(½ − a)/(1 − a)", 0, dimensions, law)},
	}}
	return f
}
