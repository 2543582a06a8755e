package conjecture

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestLongPathMatchesAPlainWalk(t *testing.T) {
	// With a floor at level 2 the walk covers 1, ½, 1, ½, … for as long as it does not climb out.
	assert.Equal(t, 0.5, longPath(1, 2, 1.5))
	assert.Equal(t, 0.25, longPath(1, 2, 1.51))

	const walks = 40_000
	rng := rand.New(rand.NewPCG(1, 2))
	var long martingale.Tally
	for range walks {
		level, covered := 3, 0.0
		for level > 0 && covered < 9.3 {
			covered += math.Ldexp(1, 1-level)
			if level == 6 || rng.IntN(2) == 0 {
				level--
			} else {
				level++
			}
		}
		long.Observe(level > 0)
	}
	assert.InDelta(t, longPath(3, 6, 9.3), long.Share(), 4.5*0.5/math.Sqrt(walks))
}

// The docs give the chance from far below β, for the length 16 that an episode has at γ = 2.
func TestTheFloorHardlyLowersTheWorstChance(t *testing.T) {
	assert.InEpsilon(t, longPath(3, 16, 16), longPath(3, timidDepth, 16), 2e-3)
	assert.InDelta(t, 0.075, longPath(timidDepth, timidDepth, 16), 0.001)
}

func TestLongPathCountsEveryStepButTheOneThatClimbsOut(t *testing.T) {
	// From level 1 any length takes a step down, and from the floor the first step is certain.
	assert.Equal(t, 0.5, longPath(1, 3, 0.25))
	assert.Equal(t, 1.0, longPath(3, 3, 0.25))
	// From level 2 either step covers ½. The next is certain at the floor, and has an even chance at level 1.
	assert.Equal(t, 1.0, longPath(2, 3, 0.5))
	assert.Equal(t, 0.75, longPath(2, 3, 0.75))
}

func TestTauHalvesOverSixteenOfTheLastRadii(t *testing.T) {
	// With γ = 2, β = ε/(16κ_Lτ). The last radius is 0.998β, and τ − ε is 501/499 of ε.
	withEnv(t, claim.Options{}, func(e *claim.Env) {
		for _, from := range []start{usualStart(onMonkey, 0.5, 2), {setup: worstCase, p: 0.5, gamma: 2, depth: 1}} {
			assert.InEpsilon(t, 16/0.998*501/499, halvingLength(from.scenario(e, episodeBeta), from.depth), 5e-4)
		}
	})
}

func TestEachScenarioIsHeldToTheFOfItsOwnStart(t *testing.T) {
	// In the worst case a run goes on until its episode ends, however long the walk stays down.
	var horizons []int64
	noteHorizon := func(s algo.Setup) algo.Setup {
		horizons = append(horizons, s.Stop.Iterations)
		return s
	}
	rows := find(t, claim.Options{Effort: oneRun, Tamper: noteHorizon}, checkStep4).Rows
	assert.Equal(t, []int64{100_000, 100_000, 100}, horizons[:3])
	for i, depth := range []int{1, 3, 3} {
		_, value, _ := strings.Cut(rows[i].Predicted, "F = ")
		got, err := strconv.ParseFloat(value, 64)
		require.NoError(t, err)
		assert.InEpsilon(t, longPath(depth, 10, 16.1), got, 0.02, rows[i].Scenario) // A higher floor is quicker.
	}
}
