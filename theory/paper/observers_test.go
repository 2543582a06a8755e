package paper

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestEachStepOfTheWalkIsFiledUnderTheOneBefore(t *testing.T) {
	steps := newWalkSteps(claim.Constants{})
	var walk int64
	for _, side := range []model.Side{model.Heads, model.Heads, model.Heads, model.Tails, model.Tails} {
		walk += int64(side)
		steps.Observe(&algo.Iteration{Coin: side, Walk: walk})
	}
	afterNoRise, afterRise := martingale.Tally{Heads: 1, Tails: 1}, martingale.Tally{Heads: 2, Tails: 1}
	assert.Equal(t, martingale.CoinTest{afterNoRise, afterRise}, steps.test)
	assert.False(t, steps.jumped)
}

func TestAStepOfTheWalkThatIsNotTheCoinsIsRemembered(t *testing.T) {
	for name, first := range map[string]algo.Iteration{
		"it stays on heads": {Coin: model.Heads},
		"there is no toss":  {Coin: model.NoToss},
	} {
		steps := newWalkSteps(claim.Constants{})
		steps.Observe(&first)
		steps.Observe(&algo.Iteration{Coin: model.Heads, Walk: 1})
		assert.True(t, steps.jumped, name)
		assert.Equal(t, martingale.CoinTest{{Heads: 1, Tails: 1}, {}}, steps.test, name)
	}
}

// The first gradient is 400, so ε = 4, and b = ε/(2η₂) = 2.
func TestTossesAreWeighedByTheirRadiusWhileTheGradientIsLargeAndTheRadiusSmall(t *testing.T) {
	shares := newRadiusShares(claim.Constants{
		Method:    algo.Method{Eta2: 1, Grow: 2, DeltaMax: 100},
		Guarantee: model.Guarantee{P: 0.75},
	})
	assert.Equal(t, martingale.Interval{Low: -1, High: 1}, shares.surplus.Interval(0.05), "no weight can pass 1")
	for k, toss := range []struct {
		gradient, radius float64
		coin             model.Side
	}{
		{gradient: 400, radius: 1, coin: model.Heads},
		{gradient: 4.01, radius: 0.5, coin: model.Tails},
		{gradient: 4, radius: 1, coin: model.Heads},
		{gradient: 400, radius: 2, coin: model.Heads},
	} {
		at := problem.NewPoint(problem.Sphere(1), []float64{toss.gradient})
		shares.Observe(&algo.Iteration{K: int64(k), At: at, Radius: wide.Of(toss.radius), Coin: toss.coin})
	}
	assert.Equal(t, 0.5+0.25, shares.total)
	assert.Equal(t, (0.25*0.5-0.75*0.25)/2, shares.surplus.Mean())
}
