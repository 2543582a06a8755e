package conjecture

import (
	"cmp"
	"testing"

	"github.com/trustwalk/trustwalk/internal/claimtest"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestRecordedClaims(t *testing.T) {
	// This claim makes so few runs that less effort would hide a change in their number.
	efforts := map[string]float64{"conjecture-5.1": 1. / 16}
	for _, c := range Claims().Claims {
		o := claim.Options{Seed: 1, Effort: cmp.Or(efforts[c.ID], 0.02)}
		t.Run(c.ID, func(t *testing.T) { claimtest.Record(t, c, o) })
	}
}
