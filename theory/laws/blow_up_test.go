package laws

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func TestTheToleranceMustBeReachedFromLevel60To76(t *testing.T) {
	for _, c := range []struct {
		highest  int64
		gradient float64
		obeyed   bool
	}{
		{highest: 59, gradient: 7},
		{highest: 59, gradient: 7.01, obeyed: true},
		{highest: 60, gradient: 7, obeyed: true},
		{highest: 75, gradient: 7.01, obeyed: true},
		{highest: 76, gradient: 7, obeyed: true},
		{highest: 76, gradient: 7.01},
	} {
		test := endsBetweenLevels(7).start(claim.Constants{})
		test(&algo.Iteration{Walk: c.highest, Next: onParabola(10)})
		assert.Equal(t, c.obeyed, test(&algo.Iteration{Walk: 3, Next: onParabola(c.gradient)}), "%+v", c)
	}
}

func TestTheMeanCostIsHeldBetweenItsBounds(t *testing.T) {
	for got, want := range map[stats.Estimate]claim.Verdict{
		between(50, 59.9): claim.Violated,
		between(50, 60):   claim.Consistent,
		between(76, 90):   claim.Consistent,
		between(76.1, 90): claim.Violated,
		between(50, 79.9): claim.Consistent,
		between(50, 80):   claim.Inconclusive, // It is half as wide as the lower bound.
	} {
		assert.Equal(t, want, rowOf(t, func(l *ledger) { addCost(l, claim.Scenario{}, 60, 76, got, 1) }).Verdict, got)
	}
}

func TestTheCostOfARunIsItsLengthAndIsHeldToBoundsThatAllowForTheHorizon(t *testing.T) {
	const p = 0.6
	// The horizon is the first k at which fewer than one walk in 100 is still below level 76.
	walk := func(int, int) float64 { return p }
	shortest, longest := martingale.Evolve(800, 60, walk).Survival, martingale.Evolve(800, 76, walk).Survival
	horizon := slices.IndexFunc(longest, func(survival float64) bool { return survival < 0.01 })

	var costs *stats.BoundedMean
	measure := func(l *ledger) { costs = measureCost(l, martingale.MeanClimbTime, p, 1) }
	f := filled(t, tossing("TH", oneRun), 3, measure).finding
	assert.Nil(t, f.Violation)
	assert.InDelta(t, 78, costs.Estimate(0.05).Value, 1e-9)
	require.Len(t, f.Rows, 6)
	assert.Contains(t, f.Rows[3].Predicted, "the share of good models")
	assert.Regexp(t, `^62 \[`, f.Rows[4].Measured)
	least, most := floats.Sum(shortest[:horizon]), floats.Sum(longest[:horizon])
	assert.Equal(t, fmt.Sprintf("a mean of %.4g to %.4g iterations", least, most), f.Rows[5].Predicted)

	// A run that ends early without converging costs the whole horizon.
	cutShort := claim.Options{Tamper: func(s algo.Setup) algo.Setup {
		s.Stop.Iterations = 10
		return s
	}}
	filled(t, cutShort, 3, measure)
	assert.InDelta(t, horizon, costs.Estimate(0.05).Value, 1e-9)
}
