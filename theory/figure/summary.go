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
