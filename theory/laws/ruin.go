package laws

import (
	"fmt"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func ruin() claim.Claim {
	return claim.Claim{
		ID:        "ruin",
		Title:     "The chance that the radius ever climbs m levels",
		Predicted: "(p/q)ᵐ",
		Statement: walkSetting + `
			For $p < ½$ the radius ever reaches $γᵐδ₀$ with probability $(p/q)ᵐ$.`,
		RestsOn: []string{"coupling"},
		Method: `
			The shares for $m = 1$ and 3 are compared with the formula, less the exact chance of a climb after
			iteration 500.` + passagesMethod,
		Check: checkRuin,
	}
}

func checkRuin(e *claim.Env) claim.Finding {
	const levels, horizon = 6, 500
	var f claim.Finding
	plot := figure.Figure{
		Name:    e.ID(),
		Title:   "The chance of ever climbing m levels",
		Caption: "Shares with exact 95 % intervals.",
		X:       figure.Axis{Label: "levels m"},
		Y:       figure.Axis{Label: "share of runs", Scale: figure.Log},
	}
	for i, p := range []float64{0.35, 0.4, 0.45} {
		s := walkScenario(e, i, p, horizon)
		reached := make([]martingale.Tally, levels)
		watchPassages(e, s, 4000, levels, func(times []int64) {
			for m := range reached {
				reached[m].Observe(len(times) > m)
			}
		})
		for _, m := range []int{1, 3} {
			want := martingale.Interval{
				Low:  1 - martingale.ClimbSurvival(p, m, horizon)[horizon],
				High: martingale.ClimbProbability(p, m),
			}
			got := stats.ShareOf(reached[m-1], e.Alpha(6))
			f.Add(stats.Agreement(s.Name, fmt.Sprintf("(p/q)^%d", m), want, got, reached[m-1].N(), claim.Consistent))
		}
		points := figure.Series{Label: fmt.Sprint("p = ", p), Kind: figure.Points, Color: i + 1}
		for m, t := range reached {
			stats.ShareOf(t, 0.05).Draw(&points, float64(m+1))
		}
		law := func(m float64) float64 { return martingale.ClimbProbability(p, int(m)) }
		plot.Series = append(plot.Series, points, figure.Curve("(p/q)ᵐ", 0, points.X, law))
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Figures = []figure.Figure{plot}
	return f
}
