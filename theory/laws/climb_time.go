package laws

import (
	"slices"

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
		Predicted: "m/(2p−1)",
		Statement: walkSetting + `
			For $p > ½$ the radius takes $m/(2p − 1)$ iterations on average to reach $γᵐδ₀$.`,
		RestsOn: []string{"coupling"},
		Method: `
			The mean time for $m = 10$, cut off where a share of $10⁻⁴$ is left, gets a confidence sequence and is
			compared with the formula, less the exact effect of the cut.` + passagesMethod,
		Check: checkClimbTime,
	}
}

func checkClimbTime(e *claim.Env) claim.Finding {
	const levels = 10
	var f claim.Finding
	ps := []float64{0.55, 0.6, 0.7, 0.9}
	points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
	for i, p := range ps {
		survival := martingale.ClimbSurvival(p, levels, 10_000)
		cut := slices.IndexFunc(survival, func(s float64) bool { return s < 1e-4 })
		want := martingale.Interval{Low: floats.Sum(survival[:cut]), High: martingale.MeanClimbTime(p, levels)}
		s := walkScenario(e, i, p, cut)
		mean := stats.NewBoundedMean(want.High, float64(cut))
		watchPassages(e, s, 8000, levels, func(times []int64) {
			if len(times) == levels {
				mean.Observe(float64(times[levels-1]))
			} else {
				mean.Observe(float64(cut))
			}
		})
		f.Add(stats.Agreement(s.Name, "10/(2p − 1)", want, mean.Estimate(e.Alpha(len(ps))), mean.N(), claim.Consistent))
		mean.Estimate(0.05).Draw(&points, p)
	}
	law := func(p float64) float64 { return martingale.MeanClimbTime(p, levels) }
	f.Measured = stats.Agreeing(f.Rows)
	f.Figures = []figure.Figure{{
		Name:    e.ID(),
		Title:   "The mean time to climb ten levels",
		Caption: "Means with 95 % confidence sequences.",
		X:       figure.Axis{Label: "probability p of a good model"},
		Y:       figure.Axis{Label: "iterations", Scale: figure.Log},
		Series:  []figure.Series{points, figure.Curve("10/(2p − 1)", 0, floats.Span(make([]float64, 60), 0.53, 1), law)},
	}}
	return f
}
