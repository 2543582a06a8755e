package claim_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/trustwalk/trustwalk/internal/claimtest"
	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestRecordedSeeds(t *testing.T) {
	var seeds strings.Builder
	verify(t, claim.Options{Seed: 1}, func(e *claim.Env) claim.Finding {
		for i := range 3 {
			fmt.Fprintf(&seeds, "scenario %d: %d\n", i+1, e.Scenario("", sphere(1)).Seed)
		}
		return claim.Finding{}
	})
	recorded.Check(t, seeds.String())
}

// No bar is higher than 1, which is the least height that the axis allows for.
func TestRecordedMonitor(t *testing.T) {
	f := monitor(t, 1, func(k float64) claim.Check { return claim.AtMost("k ≤ 8", k, 8) })
	recorded.Check(t, claimtest.Finding(f))
}
