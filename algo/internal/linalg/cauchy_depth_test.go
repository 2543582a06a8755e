package linalg_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func TestTheCauchyLengthIsThatOfWideArithmeticAtAnyDepth(t *testing.T) {
	below := func(x float64) float64 { return math.Nextafter(x, 0) }
	radii := []wide.Float{wide.Of(0.7).Pow(2050), wide.Of(0.7).Pow(9000), wide.Of(0.7).Pow(-2050)}
	for _, delta := range []float64{0x1p-1022, 0x1p-599, 0x1p-598, 1e-100, 0x1p-99, 1, below(0x1p99), 0x1p99, 1e300} {
		radii = append(radii, wide.Of(delta))
	}
	for _, radius := range radii {
		for _, norm := range []float64{1e-300, below(0x1p-99), 0x1p-99, 0.3, below(0x1p99), 0x1p99} {
			for _, curvature := range []float64{1e-320, 1e-100, 0.7, below(0x1p500), 0x1p500, 1e308} {
				want := radius
				if wide.Of(norm).Less(radius.Mul(wide.Of(curvature))) {
					want = wide.Of(norm).Div(wide.Of(curvature))
				}
				length, _ := linalg.Cauchy(make([]float64, 1), []float64{norm}, []float64{curvature}, norm, radius)
				require.Equal(t, want, length, "δ = %v, ‖g‖ = %g, curvature %g", radius, norm, curvature)
			}
		}
	}
}
