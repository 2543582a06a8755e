package rare_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/montecarlo/rare"
)

// swarmsOf repeats swarms with the given estimates.
func swarmsOf(times int, runs int64, estimates ...float64) []rare.Swarm {
	var swarms []rare.Swarm
	for _, estimate := range estimates {
		s := rare.Swarm{Runs: runs, Iterations: 7}
		if estimate > 0 {
			s.Log10 = new(math.Log10(estimate))
		}
		swarms = append(swarms, s)
	}
	return slices.Repeat(swarms, times)
}

func TestTheIntervalIsStudentsOnALogarithmicScale(t *testing.T) {
	e := rare.Combine(swarmsOf(10, 10, 1e-30, 3e-30), 0.05)
	const student19, ln20 = 2.093024, 2.995732
	half := student19*0.5/math.Sqrt(19) + ln20/200
	assert.Equal(t, rare.Estimated, e.Verdict)
	assert.InEpsilon(t, 2e-30, math.Pow(10, e.Log10), 1e-9)
	assert.InEpsilon(t, 2e-30*math.Exp(-half), math.Pow(10, e.Log10Low), 1e-6)
	assert.InEpsilon(t, 2e-30*math.Exp(half)*(1+ln20/20), math.Pow(10, e.Log10High), 1e-6)
	assert.Equal(t, []int64{200, 140}, []int64{e.Runs, e.Iterations})
}

func TestSwarmsCountByTheirRuns(t *testing.T) {
	e := rare.Combine(append(swarmsOf(1, 30, 0.1), swarmsOf(1, 10, 0.5)...), 0.05)
	assert.InEpsilon(t, 0.2, math.Pow(10, e.Log10), 1e-9)
}

func TestAChanceIsNeverAboveOne(t *testing.T) {
	e := rare.Combine(swarmsOf(10, 10, 0.99, 1.03), 0.05)
	assert.Zero(t, e.Log10)
	assert.Zero(t, e.Log10High)
	assert.Negative(t, e.Log10Low)

	rounded := swarmsOf(1, 10, 1+1e-15)
	rounded[0].Exact = true
	assert.Zero(t, rare.Combine(rounded, 0.05).Log10)
}

func TestWhatCannotCarryAnInterval(t *testing.T) {
	for reason, swarms := range map[string][]rare.Swarm{
		"there are no runs":          nil,
		"no run ended":               swarmsOf(40, 100, 0),
		"there are 19 with 190 runs": swarmsOf(19, 10, 0.1),
		"there are 20 with 180 runs": swarmsOf(20, 9, 0.1),
		"a few swarms carry":         swarmsOf(10, 10, 0, 0.1), // The spread is 1.03.
	} {
		e := rare.Combine(swarms, 0.05)
		assert.Equal(t, rare.Inconclusive, e.Verdict)
		assert.Contains(t, e.Reason, reason)
		assert.Equal(t, []float64{math.Inf(-1), 0}, []float64{e.Log10Low, e.Log10High})
	}
	assert.Equal(t, rare.Estimated, rare.Combine(swarmsOf(10, 10, 0.002, 0.1), 0.05).Verdict) // It is 0.99.
}

func TestOneExactSwarmSettlesIt(t *testing.T) {
	swarms := swarmsOf(1, 10, 0.5, 0.1, 0.3)
	swarms[1].Exact = true
	swarms[1].FirstError = "first"
	swarms[2].FirstError = "second"
	e := rare.Combine(swarms, 0.05)
	assert.Equal(t, rare.Exact, e.Verdict)
	assert.InDeltaSlice(t, []float64{-1, -1, -1}, []float64{e.Log10Low, e.Log10, e.Log10High}, 1e-12)
	assert.Equal(t, "first", e.FirstError)
}
