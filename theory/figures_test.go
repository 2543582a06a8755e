package theory_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/theory/figure"
)

// assertDrawsData wants each series to have points, and each interval to hold its point.
func assertDrawsData(t *testing.T, f figure.Figure) {
	t.Helper()
	require.NoError(t, f.Validate())
	for _, s := range f.Series {
		assert.True(t, slices.ContainsFunc(s.Y, func(y float64) bool { return !math.IsNaN(y) }), "%s: %s is empty", f.Name, s.Label)
		for i := range s.Low {
			slack := 1e-9 * math.Abs(s.Y[i])
			assert.False(t, s.Y[i] < s.Low[i]-slack || s.Y[i] > s.High[i]+slack, "%s: %s leaves its interval at %g", f.Name, s.Label, s.X[i])
		}
	}
}

// assertMatchesItsCurves wants most measured points to have a predicted curve within three times their interval.
func assertMatchesItsCurves(t *testing.T, f figure.Figure) {
	t.Helper()
	var near, all int
	for _, s := range f.Series {
		for i := 0; s.Kind == figure.Points && i < len(s.Low); i++ {
			all++
			reach := 1.5 * (s.High[i] - s.Low[i])
			if slices.ContainsFunc(f.Series, func(curve figure.Series) bool {
				return curve.Kind == figure.Theory && math.Abs(curveAt(curve, s.X[i])-s.Y[i]) <= reach+0.02*math.Abs(s.Y[i])
			}) {
				near++
			}
		}
	}
	assert.Greater(t, near, all*3/4, f.Name)
}

// curveAt interpolates a curve. It is NaN outside the curve's range.
func curveAt(curve figure.Series, x float64) float64 {
	for i := 1; i < len(curve.X); i++ {
		if from, to := curve.X[i-1], curve.X[i]; from <= x && x <= to {
			return curve.Y[i-1] + (curve.Y[i]-curve.Y[i-1])*(x-from)/(to-from)
		}
	}
	return math.NaN()
}
