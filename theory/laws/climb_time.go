package laws

import (
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func climbTime() claim.Claim {
	return claim.Claim{
		ID:        "climb-time",
		Title:     "The mean time to climb m levels",
		Predicted: "mean m/(2p−1)",
		Statement: walkSetting + `
			For $p > ½$ the radius takes $m/(2p − 1)$ iterations on average to reach $γᵐδ₀$.`,
		RestsOn: []string{"coupling"},
		Method: `
			The formula is compared with the mean of the exact law of the first passage, and for $m = 10$ with the
			mean over runs, allowing for the exact effect of a horizon that one run in 1,000 meets.` + passagesMethod,
		Check: func(e *claim.Env) claim.Finding { return checkClimbTime(e, martingale.MeanClimbTime) },
	}
}

func checkClimbTime(e *claim.Env, formula climbTimeFormula) claim.Finding {
	const levels = 10
	ps := []float64{0.55, 0.6, 0.7, 0.9}
	l := newLedger(e, claim.Consistent, 2*len(ps))
	addExactClimbTimes(l, formula, ps, 1, 3, levels)
	points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
	for i, p := range ps {
		law := newClimbLaw(p, levels)
		horizon := law.quantile(1e-3)
		s := walkScenario(e, i, p, horizon)
		times := stats.NewBoundedMean(law.mean(), float64(horizon))
		watchPassages(l, s, 12_000, levels, func(w *passages) { times.Observe(w.timeTo(levels, horizon)) })
		l.addEquality(climbTimeEquality(s, formula, levels, times, l.nextAlpha()))
		times.Estimate(0.05).Draw(&points, p)
	}
	curve := func(p float64) float64 { return formula(p, levels) }
	return l.lawFinding(figure.Figure{
		Name:    e.ID(),
		Title:   "The mean time to climb ten levels",
		Caption: "Means with 95 % confidence sequences.",
		X:       figure.Axis{Label: "probability p of a good model"},
		Y:       figure.Axis{Label: "iterations", Scale: figure.Log},
		Series:  []figure.Series{points, figure.Curve("10/(2p − 1)", 0, floats.Span(make([]float64, 60), 0.53, 1), curve)},
	})
}
