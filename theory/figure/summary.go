package figure

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
)

// Band returns the median of a quantity over k, with the band that holds the middle share
// of the runs.
func Band(label string, color int, b *montecarlo.Bands, q montecarlo.Quantity, share float64) Series {
	s := Series{
		Label: label, Kind: Line, Color: color,
		Y: b.Quantile(q, 0.5), Low: b.Quantile(q, (1-share)/2), High: b.Quantile(q, (1+share)/2),
	}
	for _, k := range b.K {
		s.X = append(s.X, float64(k))
	}
	return s
}

// Survival returns the share of the runs that have not converged by k, with its
// pointwise 95 % interval.
func Survival(label string, color int, summary *montecarlo.Summary, horizon int64) Series {
	s, curve := Series{Label: label, Kind: Line, Color: color}, summary.Survival()
	for k := int64(1); ; k = min(algo.NextCheckpoint(k), horizon) {
		share, interval := curve.At(k, 0.05)
		s.AddRange(float64(k), share, interval.Low, interval.High)
		if k >= horizon {
			return s
		}
	}
}

// Drift returns the figure of a threshold search: the drift of ln δ at each probe, over
// the drift that a method with these factors has if every bad model is rejected.
func Drift(name string, t montecarlo.Threshold, m algo.Method) Figure {
	probes := Series{Label: "measured, with its confidence sequence", Kind: Points, Color: 1}
	for _, p := range t.Probes {
		probes.AddRange(p.P, p.Drift, p.Interval.Low, p.Interval.High)
	}
	return Figure{
		Name: name, Title: "The drift of log δ changes sign at the threshold",
		Caption: "Each point is one probe of the search, which spends most of its runs next to the zero.",
		X:       Axis{Label: "probability p of a good model", Max: 1}, Y: Axis{Label: "mean change of ln δ in an iteration"},
		Series: []Series{
			Curve("if every bad model is rejected", 0, []float64{0, 1}, m.Drift),
			{Kind: Line, X: []float64{0, 1}, Y: []float64{0, 0}},
			probes,
		},
	}
}
