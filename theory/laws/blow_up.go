package laws

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func blowUp() claim.Claim {
	return claim.Claim{
		ID:        "blow-up",
		Title:     "The cost grows as 1/(2p − 1) when p falls to ½",
		Predicted: "k ≳ m/(2p−1)",
		Statement: walkSetting + `
			If the radius must climb $m$ levels before the iterate can get anywhere, the mean number of iterations is
			at least $m/(2p − 1)$.`,
		RestsOn: []string{"climb-time"},
		Method: `
			Runs on the sphere start 60 levels below any useful radius. The mean of their length, cut off at a horizon,
			is tested against the exact mean of the climb with the same cut. A pass needs the mean to lie within 2.5
			times that bound at every $p$, so that the cost is shown to follow $1/(2p − 1)$, not only to exceed it.`,
		Check: checkBlowUp,
	}
}

func checkBlowUp(e *claim.Env) claim.Finding {
	// The minimizer is 14 away, and 40,000 steps of 2⁶⁰δ₀ = 1.2·10⁻⁴ or less do not get there.
	const flags = "--problem sphere --delta0 1e-22"
	const levels = 60
	var f claim.Finding
	ps := []float64{0.52, 0.55, 0.6, 0.7, 0.9}
	most := 0.0
	points := figure.Series{Label: "iterations to ‖∇f‖ ≤ 10⁻⁶", Kind: figure.Points, Color: 1}
	for _, p := range ps {
		cut := int(5 * martingale.MeanClimbTime(p, levels))
		least := floats.Sum(martingale.ClimbSurvival(p, levels, cut)[:cut])
		s := suite.Flags(e, flags, fmt.Sprint("--iterations ", cut), suite.AtP(p))
		mean := stats.NewBoundedMean(1.4*least, float64(cut))
		e.Summarize(s, 1000, montecarlo.Options{Each: func(_ int, r algo.Result) { mean.Observe(float64(r.Iterations)) }})
		got := mean.Estimate(e.Alpha(len(ps)))
		f.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: fmt.Sprintf("at least %.4g", least),
			Measured:  got.String(),
			Checked:   mean.N(),
			Verdict:   stats.Judge(got.High < least, got.High < 2.5*least, claim.Consistent),
		})
		mean.Estimate(0.05).Draw(&points, 2*p-1)
		most = max(most, got.Value/least)
	}
	law := func(drift float64) float64 { return levels / drift }
	f.Measured = fmt.Sprintf("≤ %.1f × that", most)
	f.Figures = []figure.Figure{{
		Name:    e.ID(),
		Title:   "The cost of a run as p falls to ½",
		Caption: "Means with 95 % confidence sequences, for " + flags + ".",
		X:       figure.Axis{Label: "drift 2p − 1", Scale: figure.Log},
		Y:       figure.Axis{Label: "iterations", Scale: figure.Log},
		Series:  []figure.Series{points, figure.Curve("60/(2p − 1)", 0, points.X, law)},
	}}
	return f
}
