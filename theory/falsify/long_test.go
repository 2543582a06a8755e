//go:build long

package falsify

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestLemmasOnFiftySeeds(t *testing.T) {
	const quick = 0.25
	for name, l := range lemmas {
		for seed := range uint64(50) {
			for boldness, want := range map[string]claim.Verdict{"1": claim.Holds, "8": claim.Violated} {
				h := l.hunt(t, boldness)
				h.Seed = seed + 1
				h.Effort = quick
				o := outcomeOf(t, h)
				assert.Equal(t, want, o.Verdict, "lemma %s times %s, seed %d: %s", name, boldness, h.Seed, o.Reason)
			}
		}
	}
}
