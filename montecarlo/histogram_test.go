package montecarlo

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestBinsAreTheIntegersUpTo1023AndThenTwiceAsWide(t *testing.T) {
	for value, centre := range map[float64]float64{
		0.49: 0, 0.5: 1, 1022.49: 1022, 1023.49: 1023, 1023.5: 1024.5, 1025.49: 1024.5, 1025.5: 1026.5,
	} {
		assert.Equal(t, centre, centreOf(binOf(value)), value)
		assert.Equal(t, -centre, centreOf(binOf(-value)), -value)
	}
}

func TestAMeasureWithoutALogarithmIsFiledAtAnEndOfFloat64(t *testing.T) {
	decades := func(x float64) float64 { return centreOf(logBin(x)) / perDecade }
	assert.InDelta(t, -307.65, decades(0), 0.2)
	assert.InDelta(t, 308.25, decades(math.Inf(1)), 0.2)
	assert.InDelta(t, 308.25, decades(math.NaN()), 0.2)
}
