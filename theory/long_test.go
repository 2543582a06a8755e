//go:build long

package theory_test

import (
	"flag"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/theory"
)

var firstSeed, lastSeed = flag.Uint64("first", 1, "the first seed"), flag.Uint64("last", 200, "the last seed")

// At the stated rate of 0.001, a correct product fails this with a probability of up to 0.18.
func TestNoFalseAlarmInTheQuickPreset(t *testing.T) {
	inconclusive := 0
	for seed := *firstSeed; seed <= *lastSeed; seed++ {
		for _, r := range verify(t, theory.Claims(), theory.Options{Seed: seed, Effort: 0.25}) {
			assert.NotEqual(t, theory.Violated, r.Verdict, "seed %d, %s: %s", seed, r.ID, r.Reason)
			if r.Verdict == theory.Inconclusive {
				inconclusive++
				t.Logf("seed %d, %s is inconclusive: %s", seed, r.ID, r.Reason)
			}
		}
	}
	t.Logf("seeds %d to %d: %d inconclusive findings", *firstSeed, *lastSeed, inconclusive)
}
