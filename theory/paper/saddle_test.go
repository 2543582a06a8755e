package paper_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// endings returns the verdicts on where Algorithms 5.1 and 3.1 end, which are in the last two rows.
func endings(f claim.Finding) [2]claim.Verdict {
	rows := f.Rows[len(f.Rows)-2:]
	return [2]claim.Verdict{rows[0].Verdict, rows[1].Verdict}
}

func TestARunThatStopsMustBeAtThePlaceOfItsAlgorithm(t *testing.T) {
	minimizer := [2]claim.Verdict{claim.Consistent, claim.Violated}
	saddle := [2]claim.Verdict{claim.Violated, claim.Consistent}
	neither := [2]claim.Verdict{claim.Violated, claim.Violated}
	for _, c := range []struct {
		x, y float64
		want [2]claim.Verdict
	}{
		{x: 1.99e-6, y: math.Pi, want: minimizer},
		{x: 0, y: -math.Pi, want: minimizer},
		{x: 0, y: 3*math.Pi + 1.99e-6, want: minimizer},
		{x: 2e-6, y: math.Pi, want: neither},
		{x: 0, y: 2 * math.Pi, want: neither},
		{x: 1.99e-6, y: 0, want: saddle},
		{x: 2e-6, y: 0, want: neither},
		{x: 0, y: 1e-300, want: neither}, // Algorithm 3.1 has left the line.
	} {
		assert.Equal(t, c.want, endings(rig(t, "saddle", oneRun, 0, rigged.Start(c.x, c.y))), "at (%g, %g)", c.x, c.y)
	}
}

func TestARunThatIsStillOnItsWayAtTheHorizonRefutesNothing(t *testing.T) {
	f := rig(t, "saddle", oneRun, 10_000, rigged.Rule(false, 1))
	assert.Equal(t, [2]claim.Verdict{claim.Inconclusive, claim.Inconclusive}, endings(f))
}
