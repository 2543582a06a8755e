package linalg

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/wide"
)

func TestModerateNumbersArePositiveAndFarFromTheEnds(t *testing.T) {
	for _, x := range []float64{0x1p-99, 1, math.Nextafter(0x1p99, 0)} {
		assert.True(t, Moderate(x), x)
		assert.False(t, Moderate(-x), -x)
	}
	for _, x := range []float64{0, math.Nextafter(0x1p-99, 0), 0x1p99, math.Inf(1), math.NaN()} {
		assert.False(t, Moderate(x), x)
	}
}

func TestTheCauchyStepHasTheLengthThatWideArithmeticGivesAtEveryScale(t *testing.T) {
	sizes := []float64{3e-320, 7e-300, 3e-140, 7e-30, 0.3, 7, 3e29, 7e140, 3e160, 7e300}
	radii := []wide.Float{wide.Exp(-2000), wide.Exp(2000)}
	for _, size := range sizes {
		radii = append(radii, wide.Of(size))
	}
	for _, radius := range radii {
		for _, norm := range sizes {
			for _, bend := range append([]float64{0, -1, -1e308}, sizes...) {
				want := radius
				if radius.Mul(wide.Of(bend)).Exceeds(norm) {
					want = wide.Of(norm).Div(wide.Of(bend))
				}
				length, _ := Cauchy(make([]float64, 2), []float64{norm, 0}, []float64{bend, 0, 0, 1}, norm, radius)
				require.Equal(t, want, length, "radius %v, norm %g, curvature %g", radius, norm, bend)
			}
		}
	}
}
