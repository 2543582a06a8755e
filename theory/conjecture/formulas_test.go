package conjecture

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/martingale"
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

func TestZIsCutAtBothEnds(t *testing.T) {
	z := potential{eps: 1, k: 4}
	assert.Equal(t, 2.0, z.at(1.2, 0.125))
	assert.Equal(t, 3.0, z.at(2.5, 0.125))
	assert.Equal(t, 3.5, z.at(7, 0.125))
}
