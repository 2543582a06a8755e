package own

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheModelsStandingsNameTheirCause(t *testing.T) {
	for flags, want := range map[string]string{
		"--p 0.5":                        "a model is fully linear with p = 0.5, and the threshold is 0.5",
		"--p 0.4":                        "p = 0.4 is below the threshold 0.5",
		"--algorithm 5.1":                "a model is fully quadratic with p = 0.75, and the threshold is 0.5",
		"--algorithm 5.1 --model linear": "even the good models are not fully quadratic",
		"--coin unconditional --p 0.999": "this coin has the share p only in the long run, not whatever the past",
	} {
		assert.Equal(t, want, weighProbability(setupOf(t, flags)).detail)
	}
}

func TestLinearModelsNeedNoBoundOnTheHessianOfF(t *testing.T) {
	unknown := func() finding { return Unknown.because("that is not known") }
	assert.Equal(t, Known.because("the models are linear"), weighModelBound(setupOf(t, ""), unknown))
	assert.Equal(t, Unknown.because("they follow that of f, and that is not known"),
		weighModelBound(setupOf(t, "--model taylor"), unknown))
}

// With the factors 2ᵘ and 2⁻ᵈ the threshold is d/(u + d).
func TestAProbabilityAtTheThresholdIsEnough(t *testing.T) {
	for up := 1; up <= 5; up++ {
		for down := 1; down <= 5; down++ {
			factors := fmt.Sprintf("--gamma-inc %d --gamma-dec %g --p ", 1<<up, 1/float64(int(1)<<down))
			p := float64(down) / float64(up+down)
			assert.Equal(t, Known, weighProbability(setupOf(t, fmt.Sprint(factors, p))).standing, factors)
			assert.Equal(t, Fails, weighProbability(setupOf(t, fmt.Sprint(factors, p-1e-14))).standing, factors)
		}
	}
}
