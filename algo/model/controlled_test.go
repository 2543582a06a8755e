package model_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// A controlled source has a short way to each part of this package. The twin takes the long way, by the interfaces.
func TestAControlledSourceTossesAndThenAsksItsParts(t *testing.T) {
	const p = 0.5
	coins := []model.Coin{model.Independent{}, model.Bursty{}, model.Unconditional{}}
	for _, good := range []model.Source{
		model.Linear{}, model.Linear{Noise: 0.1}, model.Taylor{}, model.Taylor{Noise: 0.1},
		model.FullyQuadratic{Noise: 0.1}, model.Subspace{Dim: 1},
	} {
		for i, bad := range []model.Adversary{
			model.Flip{}, model.Zero{}, model.Random{}, model.Orthogonal{}, model.Coordinate{}, model.Stale{},
			model.Worst{}, model.Hide{}, model.Invent{}, model.Huge{}, model.Sideways{}, model.Throttle{Ratio: 0.1},
		} {
			coin := coins[i%len(coins)]
			source := model.Controlled{P: p, Coin: coin, Good: good, Bad: bad}
			at, twin := siteAt(problem.Rosenbrock(2), 0.25, 0, 1), siteAt(problem.Rosenbrock(2), 0.25, 0, 1)
			for range 12 {
				heads := twin.Toss(coin.Chance(p, twin))
				want := good.Model(twin)
				if !heads {
					want = bad.Mislead(want, twin)
				}
				require.Equal(t, want, source.Model(at), "%T, %T, %T", coin, good, bad)
				require.Equal(t, twin.Side, at.Side)
				at.Advance()
				twin.Advance()
			}
		}
	}
}

func TestAControlledSourceKeepsEveryErrorThatItsGoodModelKeeps(t *testing.T) {
	const delta = 4
	for size, kept := range map[float64]bool{1.05e-290: true, 1e-290: false} {
		for _, good := range []model.Source{model.Linear{Noise: size / delta}, model.Taylor{Noise: size / delta}} {
			m := model.Controlled{P: 1, Good: good}.Model(siteAt(problem.Sphere(1), delta, 0))
			assert.Equal(t, kept, m.G[0] != 0, "%T, %g", good, size)
		}
	}
}

// At k = 0 the chance of each coin is p.
func TestEachCoinShowsHeadsOnlyIfItsDrawIsBelowItsChance(t *testing.T) {
	side := func(coin model.Coin, p float64) model.Side {
		at := siteAt(problem.Sphere(1), 1, 3)
		model.Controlled{P: p, Coin: coin, Good: model.Linear{}, Bad: model.Zero{}}.Model(at)
		return at.Side
	}
	// Bisection finds the draw, which is a multiple of 2⁻⁵³.
	draw := 0.0
	for step := 0.5; step >= 0x1p-53; step /= 2 {
		if !siteAt(problem.Sphere(1), 1, 3).Toss(draw + step) {
			draw += step
		}
	}
	for _, coin := range []model.Coin{model.Independent{}, model.Bursty{}, model.Unconditional{}} {
		assert.Equal(t, model.Tails, side(coin, draw), "%T", coin)
		assert.Equal(t, model.Heads, side(coin, draw+0x1p-53), "%T", coin)
	}
}
