package noisy

import (
	"fmt"
	"strings"
	"testing"

	"github.com/trustwalk/trustwalk/internal/claimtest"
	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestRecordedClaims(t *testing.T) {
	for _, c := range Claims().Claims {
		t.Run(c.ID, func(t *testing.T) {
			claimtest.Record(t, claimtest.Abridged(c, wholeSuite().Scenarios), claim.Options{Seed: 1, Effort: 0.02})
		})
	}
}

func TestRecordedStandardRuns(t *testing.T) {
	recorded.Check(t, claimtest.StandardRuns(t, Claims().Claims))
}

// The records of the claims that share these scenarios do not list them again.
func TestRecordedScenarios(t *testing.T) {
	var list strings.Builder
	rigged.Env(t, claim.Options{}, func(e *claim.Env) {
		for _, s := range wholeSuite().Scenarios(e) {
			fmt.Fprintln(&list, s.Name)
		}
	})
	recorded.Check(t, list.String())
}
