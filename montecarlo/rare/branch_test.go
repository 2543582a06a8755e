package rare

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// lineSetup is Algorithm 3.1 on ½x², with linear good models and bad ones that are always rejected.
func lineSetup(x0 float64) algo.Setup {
	return algo.Setup{
		Problem: problem.Sphere(1), X0: []float64{x0}, Method: algo.NewMethod(algo.Alg31),
		Models: model.Controlled{P: 0.75, Good: model.Linear{}, Bad: model.Zero{}},
		Stop:   algo.Stop{Iterations: 1000, Tol: 1e-6},
	}
}

func brancherOf(t *testing.T, setup algo.Setup) *brancher {
	t.Helper()
	b, err := newBrancher(setup, 1, 0)
	require.NoError(t, err)
	return b
}

// eighth shows heads with the probability ⅛, whatever p is.
type eighth struct{}

func (eighth) Chance(float64, *model.Site) float64 { return 0.125 }

func TestAStepTakesTheSideItIsToldToAndGivesItsTrueChance(t *testing.T) {
	for _, c := range []struct {
		p, heads float64
		coin     model.Coin
	}{
		{p: 0.75, heads: 0.75},
		{p: 0.99, coin: eighth{}, heads: 0.125},
		{p: 1, coin: eighth{}, heads: 1}, // At p = 1 no model is bad, whatever the coin.
	} {
		setup := lineSetup(8)
		setup.Models = model.Controlled{P: c.p, Coin: c.coin, Good: model.Linear{}, Bad: model.Zero{}}
		b := brancherOf(t, setup)
		for side, want := range map[model.Side][]float64{ // These are the chance, ‖∇f‖ and δ.
			model.Heads: {c.heads, 7, 2},
			model.Tails: {1 - c.heads, 8, 0.5},
		} {
			var next algo.State
			chance, err := b.step(&b.origin, side, &next)
			require.NoError(t, err)
			assert.Equal(t, want, []float64{chance, next.Measure, next.Radius.Float64()}, c)
		}
	}
}

func TestEachSeedAndStreamHasModelsAndALotteryOfItsOwn(t *testing.T) {
	setup := lineSetup(8)
	setup.Models = model.Controlled{Good: model.Taylor{Noise: 1}, Bad: model.Zero{}}
	setup.Problem, setup.X0 = problem.Sphere(2), []float64{8, 8}
	values, draws := map[float64]bool{}, map[uint64]bool{}
	for seed := range uint64(3) {
		for _, stream := range []int{-1, 0, 1, 2} {
			b, err := newBrancher(setup, seed, stream)
			require.NoError(t, err)
			var next algo.State
			_, err = b.step(&b.origin, model.Heads, &next)
			require.NoError(t, err)
			values[next.F] = true
			draws[newLottery(seed, stream).Uint64()] = true
		}
	}
	assert.Len(t, values, 12)
	assert.Len(t, draws, 12)
}

// drifting is ½x² at x = 8, and has a new value at each call elsewhere.
type drifting struct {
	problem.Smooth
	calls *float64
}

func (d drifting) Value(x []float64) float64 {
	*d.calls++
	return d.Smooth.Value(x) + math.Abs(x[0]-8)*1e-6**d.calls
}

func TestAnObjectiveThatProvesNoisyIsRefused(t *testing.T) {
	setup := lineSetup(8)
	setup.Problem = drifting{Smooth: problem.Sphere(1), calls: new(0.0)}
	b := brancherOf(t, setup)
	chance, err := b.step(&b.origin, model.Heads, new(algo.State))
	assert.ErrorIs(t, err, algo.ErrNoisy)
	assert.Zero(t, chance)
	_, err = NewSampler(t.Context(), setup, Converged, 1)
	assert.ErrorIs(t, err, algo.ErrNoisy)
}

func TestTheCoinDecidesOnlyIfNeitherModelIsRandom(t *testing.T) {
	for _, good := range []model.Source{model.Linear{}, model.Taylor{}, model.FullyQuadratic{}} {
		assert.True(t, coinDecides(model.Controlled{Good: good, Bad: model.Flip{}}), "%T", good)
		assert.False(t, coinDecides(model.Controlled{Good: good, Bad: model.Random{}}), "%T", good)
	}
	for _, good := range []model.Source{
		model.Linear{Noise: 1}, model.Taylor{Noise: 1}, model.FullyQuadratic{Noise: 1},
	} {
		assert.False(t, coinDecides(model.Controlled{Good: good, Bad: model.Flip{}}), "%T", good)
	}
}
