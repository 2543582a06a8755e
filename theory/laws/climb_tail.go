package laws

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func climbTail() claim.Claim {
	return claim.Claim{
		ID:        "climb-tail",
		Title:     "At p = ½ the time to climb has no mean",
		Predicted: "m·√(2/πk)",
		Statement: walkSetting + `
			At $p = ½$ the radius climbs $m$ levels for certain, but the chance that it takes more than $k$ iterations
			is about $m·√(2/(πk))$. No finite horizon can therefore show every run converging.`,
		RestsOn: []string{"coupling"},
		Method: `
			The shares at $k = 64$, 512 and 4,096 are compared with the exact law, which the formula
			approaches.` + passagesMethod,
		Check: checkClimbTail,
	}
}

func checkClimbTail(e *claim.Env) claim.Finding {
	const horizon = 4096
	var f claim.Finding
	plot := figure.Figure{
		Name:    e.ID(),
		Title:   "The time to climb m levels at p = ½",
		Caption: "Shares with exact 95 % intervals, over the asymptote.",
		X:       figure.Axis{Label: "iteration k", Scale: figure.Log},
		Y:       figure.Axis{Label: "share still climbing", Scale: figure.Log},
	}
	for i, m := range []int{3, 6} {
		s := walkScenario(e, i, 0.5, horizon)
		// slower[j] counts as heads the runs that take more than 2ʲ iterations.
		slower := make([]martingale.Tally, 13)
		watchPassages(e, s, 36_000/m, m, func(times []int64) {
			for j := range slower {
				slower[j].Observe(len(times) < m || times[m-1] > 1<<j)
			}
		})
		law := martingale.ClimbSurvival(0.5, m, horizon)
		for _, j := range []int{6, 9, 12} {
			formula := fmt.Sprintf("P(%d levels take over %d)", m, 1<<j)
			got := stats.ShareOf(slower[j], e.Alpha(6))
			f.Add(stats.Agreement(s.Name, formula, stats.Exactly(law[1<<j]), got, slower[j].N(), claim.Consistent))
		}
		points := figure.Series{Label: fmt.Sprint("m = ", m), Kind: figure.Points, Color: i + 1}
		for j := 2; j < len(slower); j++ {
			stats.ShareOf(slower[j], 0.05).Draw(&points, math.Exp2(float64(j)))
		}
		asymptote := func(k float64) float64 { return martingale.FairClimbTail(m, k) }
		plot.Series = append(plot.Series, points, figure.Curve("m·√(2/πk)", 0, []float64{float64(m * m), horizon}, asymptote))
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Figures = []figure.Figure{plot}
	return f
}
