package figure

import (
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
)

// Band returns the median of a quantity over k, with the band that holds the middle share
// of the runs that remain at k. It ends where no run remains, or where the bands are frozen. If it lacks some of the
// runs at its end, or ends before the horizon, it says so after the label.
func Band(label string, color int, b *montecarlo.Bands, q montecarlo.Quantity, share float64) Series {
	n := checkpointsWithData(b)
	s := Series{
		Label: label,
		Kind:  Line,
		Color: color,
		Y:     b.Quantile(q, 0.5)[:n],
		Low:   b.Quantile(q, (1-share)/2)[:n],
		High:  b.Quantile(q, (1+share)/2)[:n],
	}
	for _, k := range b.K[:n] {
		s.X = append(s.X, float64(k))
	}
	from, frozen := b.FrozenFrom()
	switch {
	case frozen:
		s.Label += fmt.Sprintf(" (not drawn from k = %d: frozen)", from)
	case b.Remaining == nil || n == 0:
	case n < len(b.K) || b.Remaining[n-1] < b.Remaining[0]:
		s.Label += fmt.Sprintf(" (%d of %d runs remain at k = %d)", b.Remaining[n-1], b.Remaining[0], b.K[n-1])
	}
	return s
}

// checkpointsWithData returns the number of checkpoints, from the first, at which the bands describe real runs.
func checkpointsWithData(b *montecarlo.Bands) int {
	if from, frozen := b.FrozenFrom(); frozen {
		return slices.Index(b.K, from)
	}
	if empty := slices.Index(b.Remaining, 0); empty >= 0 {
		return empty
	}
	return len(b.K)
}

// Survival returns the share of the runs that have not converged by k, with its
// pointwise 95 % interval. It ends early if no run is left that could tell more.
func Survival(label string, color int, summary *montecarlo.Summary, horizon int64) Series {
	s := Series{Label: label, Kind: Line, Color: color}
	curve := summary.Survival()
	for k := int64(1); curve.Known(k); k = min(algo.NextCheckpoint(k), horizon) {
		share, interval := curve.At(k, 0.05)
		s.AddRange(float64(k), share, interval.Low, interval.High)
		if k >= horizon {
			break
		}
	}
	return s
}
