package noisy

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// Both kinds of run change Φ by as much as its scale allows. Each of the four scenarios has two tests.
func TestARisingPotentialIsRefutedWhereverItRises(t *testing.T) {
	largest := martingale.DriftTest{Bound: 1}
	for range 40 {
		require.NoError(t, largest.Observe(1))
	}
	for name, tamper := range map[string]rigged.Tamper{
		"by f, where v > 0": creeping(model.Tails),
		"by δ, where v = 0": rigged.All(fromRadius(16), rigged.Rule(false, 100)),
	} {
		t.Run(name, func(t *testing.T) {
			rigged.AssertViolatedFrom(t, 8*largest.Above(0).PValue(), func(alpha float64) claim.Verdict {
				o := claim.Options{Alpha: alpha, Effort: rigged.OneRun}
				return rig(t, checkDrift, o, 40, tamper).Rows[0].Verdict
			})
		})
	}
}

func TestThePotentialPassesOnlyIfItIsShownToFall(t *testing.T) {
	o := claim.Options{Effort: rigged.OneRun}
	falling := rig(t, checkDrift, o, 60, creeping(model.Heads))
	assert.Equal(t, claim.Consistent, falling.Verdict)
	assert.Contains(t, falling.Power, "below the bound by 100 %")
	assert.Equal(t, claim.Inconclusive, rig(t, checkDrift, o, 300, frozen).Verdict)
}
