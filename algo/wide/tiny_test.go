package wide_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/wide"
)

func TestExceedsAgreesWithFloat64WhereNumbersBecomeDistant(t *testing.T) {
	numbers := []float64{0, math.Inf(1), math.Inf(-1), math.NaN()}
	below := math.Nextafter(0x1p-128, 0)
	for _, x := range []float64{1e-300, math.Nextafter(below, 0), below, 0x1p-128, 1, 0x1p128, 1e300} {
		numbers = append(numbers, x, -x)
	}
	for _, a := range numbers {
		for _, x := range numbers {
			assert.Equal(t, a > x, wide.Of(a).Exceeds(x), "%g > %g", a, x)
		}
	}
}
