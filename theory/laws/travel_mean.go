package laws

import (
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func travelMean() claim.Claim {
	return claim.Claim{
		ID:        "travel-mean",
		Title:     "The mean distance left to travel below ½",
		Predicted: "p/(1−pγ−q/γ)",
		Statement: travelSetting + `
			$E[D] = pδ₀/(1 − pγ − q/γ)$ if $p < 1/(1+γ)$, and is infinite otherwise.`,
		RestsOn: []string{"coupling"},
		Method: `
			$D$ is read off the final iterate. Its variance is infinite from $p = 1/(1+γ²)$ on, so the mean of
			$min{D, 32δ₀}$ is tested, against the formula less a numerical enclosure of what the cut removes. A pass
			needs each interval within a factor of 2 of its estimate.`,
		Check: checkTravelMean,
	}
}

func checkTravelMean(e *claim.Env) claim.Finding {
	const cut = 32
	var f claim.Finding
	ps := []float64{0.15, 0.2, 0.25}
	points := figure.Series{Label: "measured, with the part beyond the cut added from the law", Kind: figure.Points, Color: 1}
	for _, p := range ps {
		travel := martingale.Travel{P: p, Gamma: 2}
		low, high := travel.Law().Excess(cut)
		want := martingale.Interval{Low: travel.Mean() - high, High: travel.Mean() - low}
		mean := stats.NewBoundedMean(want.High, cut)
		s := watchTravel(e, p, 20_000, mean.Observe)
		f.Add(stats.Agreement(s.Name, "E[min{D, 32}]", want, mean.Estimate(e.Alpha(len(ps))), mean.N(), claim.Consistent))
		shown := mean.Estimate(0.05)
		points.AddRange(p, shown.Value+(low+high)/2, shown.Low+low, shown.High+high)
	}
	law := func(p float64) float64 { return martingale.Travel{P: p, Gamma: 2}.Mean() }
	f.Measured = stats.Agreeing(f.Rows)
	f.Figures = []figure.Figure{{
		Name:    e.ID(),
		Title:   "The mean distance travelled, for γ = 2",
		Caption: "Means with 95 % confidence sequences. The curve has a pole at p = ⅓.",
		X:       figure.Axis{Label: "probability p of a good model"},
		Y:       figure.Axis{Label: "distance, in units of δ₀"},
		Series: []figure.Series{
			points,
			figure.Curve("p/(1 − pγ − q/γ)", 0, floats.Span(make([]float64, 60), 0, 0.285), law),
		},
	}}
	return f
}
