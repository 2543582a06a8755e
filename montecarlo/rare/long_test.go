//go:build long

package rare_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/montecarlo/rare"
)

// An inconclusive estimate counts as a miss here.
func TestCoverageOver200Seeds(t *testing.T) {
	for _, c := range exactCases() {
		t.Run(c.name, func(t *testing.T) {
			assert.GreaterOrEqual(t, c.cover(t, 200, 2000).covered, 180)
		})
	}
}

// The values are from a separate program with importance sampling, whose standard error is about 2 %.
func TestTheSphereMatchesASeparateProgram(t *testing.T) {
	for _, c := range []struct {
		flags string
		event rare.Event
		want  float64
	}{
		{flags: "--p 0.75 --iterations 200", event: rare.Censored, want: 3.0e-13},
		{flags: "--p 0.6 --iterations 1000", event: rare.Censored, want: 1.21e-11},
		{flags: "--p 0.2 --iterations 200", event: rare.Converged, want: 3.7e-6},
	} {
		e := estimate(t, setupOf(t, c.flags), c.event, 1, 10_000)
		assert.InEpsilon(t, c.want, math.Pow(10, e.Log10), 0.12, c.flags)
	}
}
