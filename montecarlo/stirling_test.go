package montecarlo

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

// Since (n+1)! = (n+1)·n!, the error falls by (n + ½)·ln(1 + 1/n) − 1 from n to n + 1.
func TestStirlingsErrorObeysTheRecurrenceOfTheFactorial(t *testing.T) {
	assert.InDelta(t, 1-math.Log(2*math.Pi)/2, stirlingError(1), 1e-15)
	for n := 1.0; n < 200; n++ {
		assert.InDelta(t, (n+0.5)*math.Log1p(1/n)-1, stirlingError(n)-stirlingError(n+1), 1e-12, n)
	}
}
