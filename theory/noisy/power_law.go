package noisy

import (
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// A powerLaw has the decimal logarithm of a quantity in independent runs, at several values of a parameter.
type powerLaw struct {
	parameters []float64
	logs       [][]float64
}

func (l *powerLaw) add(parameter float64, logs []float64) {
	l.parameters = append(l.parameters, parameter)
	l.logs = append(l.logs, logs)
}

// exponent pairs the runs at the first parameter with those at the last, and returns the median of their slopes. If
// the quantity over a power of the parameter has the same law at both, the slopes are symmetric about that power.
func (l *powerLaw) exponent(alpha float64) (slope stats.Estimate, pairs int64) {
	last := len(l.logs) - 1
	span := math.Log10(l.parameters[last] / l.parameters[0])
	var slopes []float64
	for i := range min(len(l.logs[0]), len(l.logs[last])) {
		slopes = append(slopes, (l.logs[last][i]-l.logs[0][i])/span)
	}
	return stats.MedianOf(slopes, alpha), int64(len(slopes))
}

// series returns the median and the middle 80 % at each parameter, and a line with the given slope through the
// first median. Both axes must have the scale [figure.Exponent].
func (l *powerLaw) series(label string, color int, slope float64) []figure.Series {
	points := figure.Series{Label: label, Kind: figure.Points, Color: color}
	for i, logs := range l.logs {
		sorted := slices.Sorted(slices.Values(logs))
		n := len(sorted)
		points.AddRange(math.Log10(l.parameters[i]), sorted[n/2], sorted[n/10], sorted[n-1-n/10])
	}
	line := func(x float64) float64 { return points.Y[0] + slope*(x-points.X[0]) }
	return []figure.Series{points, figure.Curve("", color, points.X, line)}
}
