package linalg

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// Along −g the model is −‖g‖t + ½ct², where c is the curvature. If c > 0, that is least at t = ‖g‖/c.
func TestTheCauchyStepEndsAtTheMinimumAlongTheGradientOrAtTheBoundary(t *testing.T) {
	for name, c := range map[string]struct {
		g, h                    []float64
		norm, curvature, length float64 // The radius is 2.
	}{
		"linear":        {g: []float64{3, -4}, norm: 5, length: 2},
		"concave":       {g: []float64{3, -4}, h: []float64{-25, 0, 0, 0}, norm: 5, curvature: -9, length: 2},
		"inside":        {g: []float64{3, -4}, h: []float64{50, 25, 25, 25}, norm: 5, curvature: 10, length: 0.5},
		"just inside":   {g: []float64{7.9}, h: []float64{4}, norm: 7.9, curvature: 4, length: 1.975},
		"just outside":  {g: []float64{8.1}, h: []float64{4}, norm: 8.1, curvature: 4, length: 2},
		"a small slope": {g: []float64{0.1, 0}, h: []float64{4, 1, 1, 7}, norm: 0.1, curvature: 4, length: 0.025},
		"three variables": {
			g: []float64{1, 2, 2}, h: []float64{9, 0, 0, 0, 0, 9, 0, 9, 0}, norm: 3, curvature: 9, length: 1. / 3,
		},
	} {
		// To scale g and the radius alike scales the step.
		for _, scale := range []float64{1, 0x1p-700, 0x1p700} {
			g, d := make([]float64, len(c.g)), make([]float64, len(c.g))
			ScaleTo(g, scale, c.g)
			length, curvature := Cauchy(d, g, c.h, c.norm*scale, wide.Of(2*scale))
			assert.InEpsilon(t, c.length*scale, length.Float64(), 1e-14, name)
			assert.InDelta(t, c.curvature, curvature, 1e-14, name)
			for i := range d {
				assert.InDelta(t, -c.g[i], d[i]*c.norm, 1e-14, name)
			}
		}
	}
}

func TestTheCauchyStepIsRightBeyondTheRangeOfFloat64(t *testing.T) {
	power := func(e int64) wide.Float { return wide.Of(2).Pow(e) }
	for _, c := range []struct{ norm, curvature, radius, length int64 }{ // These are binary logarithms.
		{radius: -5000, length: -5000},
		{radius: 5000, length: 0},
		{norm: -1000, curvature: 1000, length: -2000},
		{norm: -90, curvature: 1020, length: -1110},
		{norm: -1000, curvature: 400, length: -1400},
		{norm: -90, curvature: 1020, radius: -1100, length: -1110},
		{norm: 1000, curvature: -1000, radius: 5000, length: 2000},
	} {
		norm, curvature := power(c.norm).Float64(), power(c.curvature).Float64()
		length, _ := Cauchy(make([]float64, 1), []float64{norm}, []float64{curvature}, norm, power(c.radius))
		assert.Equal(t, power(c.length), length, "%+v", c)
	}
}

func TestWithoutAGradientTheCauchyStepIsZero(t *testing.T) {
	d := slices.Repeat([]float64{math.NaN()}, 2)
	length, curvature := Cauchy(d, []float64{0, 0}, []float64{-1, 0, 0, -1}, 0, wide.Of(1))
	assert.Equal(t, []float64{0, 0}, d)
	assert.Zero(t, length)
	assert.Zero(t, curvature)
}
