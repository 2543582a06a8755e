package laws

import (
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func thresholdUnequal() claim.Claim {
	return claim.Claim{
		ID:        "threshold-unequal",
		Title:     "The threshold for unequal factors",
		Predicted: "no drift at p₀",
		Statement: walkSetting + `
			With a growth factor $γ_inc$ and a shrink factor $γ_dec$, the drift of $log δ$ changes sign at
			$p₀ = ln(1/γ_dec)/ln(γ_inc/γ_dec)$. That is $½$ when $γ_inc·γ_dec = 1$.`,
		RestsOn: []string{"coupling"},
		Method: `
			The formula is compared with the root of the drift, found by bisection. In runs at tiny radii every step
			must multiply the radius by exactly the factor that the coin selects, and the share of good models must
			agree with $p$.` + thresholdsMethod,
		Check: func(e *claim.Env) claim.Finding { return checkThresholdUnequal(e, martingale.CriticalP) },
	}
}

func checkThresholdUnequal(e *claim.Env, formula func(grow, shrink float64) float64) claim.Finding {
	const name = "ln(1/γ_dec)/ln(γ_inc/γ_dec)"
	searched := []string{
		"--problem sphere --gamma-inc 1.25",
		"--problem pendulums --bad zero --algorithm 4.1",
		"--problem rosenbrock --model taylor --gamma-inc 4",
	}
	// The figure has one shrink factor, so another is tried in the cheaper ways alone.
	followed := append([]string{"--problem sphere --gamma-inc 3 --gamma-dec 0.8"}, searched...)
	l := newLedger(e, claim.Consistent, len(searched)+len(followed))

	var values []exactValue
	for _, flags := range followed {
		s := suite.Flags(e, flags, "--delta0 1e-200 --tol 0 --iterations 250 --p 0.5")
		m := s.Setup.Method
		values = append(values, exactThreshold(s, formula(m.Grow, m.Shrink), driftRoot(m.Grow, m.Shrink, 0))...)
		l.addCoin(s, follow(l, s, 800, []stepRule{radiusIsWalk()}, newWholeRun, func(wholeRun, algo.Result) {}))
	}
	l.addExact("the root of the drift", name, values)

	points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
	for _, flags := range searched {
		s := suite.Flags(e, flags)
		m := s.Setup.Method
		searchThreshold(l, s, name, formula(m.Grow, m.Shrink), &points, m.Grow)
	}
	curve := func(grow float64) float64 { return formula(grow, 0.5) }
	return l.lawFinding(figure.Figure{
		Name:    e.ID(),
		Title:   "The threshold against the growth factor, for γ_dec = ½",
		Caption: "Each bar is the bracket that the search found.",
		X:       figure.Axis{Label: "growth factor γ_inc"},
		Y:       figure.Axis{Label: "critical p"},
		Series:  []figure.Series{points, figure.Curve("ln 2 / ln(2γ_inc)", 0, floats.Span(make([]float64, 60), 1.1, 5), curve)},
	})
}
