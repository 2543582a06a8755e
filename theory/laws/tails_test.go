package laws

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestTheTailSumsAreTheExactLaws(t *testing.T) {
	law := martingale.Evolve(21, 5, func(int, int) float64 { return 0.7 })
	for _, k := range []int{5, 6, 20, 21} {
		assert.InEpsilon(t, law.Survival[k], math.Exp(logUnclimbed(0.7, 5, k)), 1e-10, k)
	}
	assert.InEpsilon(t, 11.0/1024, math.Exp(logFewHeads(0.5, 10, 1)), 1e-12)
	assert.InEpsilon(t, 0.16/7.2, boundExponent(0.9, 0.5), 1e-12)
}

func TestARunThatConvergesAtALookHasNoWeightThere(t *testing.T) {
	w := newReweighed(0.9)
	w.observe(&heights{walk: [looks]int64{2, 4}, seen: 2}, algo.Result{Status: algo.Converged, Iterations: 16})
	assert.InEpsilon(t, math.Pow(1.8, 5)*math.Pow(0.2, 3), w.chance(0, 0.05).Value, 1e-12)
	assert.Zero(t, w.chance(1, 0.05).Value)
}

func TestSlightlyWrongTailsAreRefuted(t *testing.T) {
	rate := claim.Claim{ID: "rate", Check: func(e *claim.Env) claim.Finding {
		return checkTailRate(e, func(p float64) float64 { return 1.01 * exactRate(p) })
	}}
	bound := claim.Claim{ID: "bound", Check: func(e *claim.Env) claim.Finding {
		return checkTailBound(e, func(p, threshold float64) float64 { return 1.1 * boundExponent(p, threshold) })
	}}
	reports, err := claim.Verify(t.Context(), []claim.Claim{rate, bound}, 2, claim.Options{Seed: 1, Effort: 0.25})
	require.NoError(t, err)
	for _, row := range reports[0].Rows {
		assert.Equal(t, claim.Violated, row.Verdict, row.Scenario)
	}
	assert.Equal(t, claim.Violated, reports[1].Verdict)
}
