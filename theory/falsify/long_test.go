//go:build long

package falsify

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestLemmasOnFiftySeeds(t *testing.T) {
	const quick = 0.25
	for seed := uint64(1); seed <= 50; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			for name, l := range lemmas {
				for boldness, want := range map[string]claim.Verdict{"1": claim.Holds, "8": claim.Violated} {
					h := l.hunt(t, boldness)
					h.Seed = seed
					h.Effort = quick
					o := outcomeOf(t, h)
					assert.Equal(t, want, o.Verdict, "lemma %s times %s: %s", name, boldness, o.Reason)
				}
			}
		})
	}
}
