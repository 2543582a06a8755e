package montecarlo_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
)

func TestAnIntervalIsWrittenSoThatItsEndsDiffer(t *testing.T) {
	for want, ends := range map[string][2]float64{
		"[0.2500, 0.7500]":     {0.25, 0.75},
		"[0.0000, 0.0001]":     {0, 1e-4},
		"[0, 9.9e-5]":          {0, 9.9e-5},
		"[1.2e-13, 3.4e-13]":   {1.2e-13, 3.4e-13},
		"[3.01e-13, 3.05e-13]": {3.01e-13, 3.05e-13},
		"[0.999996, 1.000000]": {0.999996, 1},
		"[0.0000, 0.0000]":     {0, 0},
		"[0.5000, 0.5000]":     {0.5, 0.5},
		"[1.2e-13, 3.5e-13]":   {1.23e-13, 3.46e-13},
		"[1.2e-13, 1.2e-13]":   {1.23e-13, 1.23e-13},
		"[8.4e-9, 9.3e-9]":     {9 * 0x1p-30, 10 * 0x1p-30}, // The width is exactly a tenth of the upper end.

		"[0.00100000000000000, 0.00100000000000000]": {0.001, math.Nextafter(0.001, 1)},
	} {
		assert.Equal(t, want, montecarlo.FormatInterval(martingale.Interval{Low: ends[0], High: ends[1]}, 4))
	}
}
