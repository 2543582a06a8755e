package model_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func site(f problem.Function, delta float64, x ...float64) *model.Site {
	at := &model.Site{Point: problem.NewPoint(f, x), Radius: wide.Of(delta)}
	at.Begin(7, 0)
	return at
}

func TestNoiseReachesTheEdgeAndNeverPassesIt(t *testing.T) {
	for e := range 25 {
		delta := math.Pow(10, -float64(e))
		at := site(problem.Sphere(3), delta, 1, 2, 3)
		for range 100 {
			size := floats.Distance(model.Linear{Noise: 2}.Model(at).G, at.Point.Grad, 2)
			require.LessOrEqual(t, size, 2*delta*(1+1e-14))
			require.GreaterOrEqual(t, size, 2*delta*(1-1e-14)-1e-15)
		}
	}
}

func TestAdversaries(t *testing.T) {
	at := site(problem.Rosenbrock(3), 0.1, 0.5, -1, 2)
	good, p := model.Taylor{}.Model(at), at.Point

	flipped := model.Flip{}.Mislead(good, at)
	assert.InEpsilon(t, -p.GradNorm*p.GradNorm, floats.Dot(flipped.G, p.Grad), 1e-14)
	assert.Equal(t, p.Hessian(), flipped.H)

	sideways := model.Orthogonal{}.Mislead(good, at)
	assert.InDelta(t, 0, floats.Dot(sideways.G, p.Grad), 1e-9)
	assert.InEpsilon(t, p.GradNorm, floats.Norm(sideways.G, 2), 1e-14)
	assert.InEpsilon(t, p.GradNorm, floats.Norm(model.Random{}.Mislead(good, at).G, 2), 1e-14)

	assert.Equal(t, model.Zero{}.Mislead(good, at), model.Stale{}.Mislead(good, at))
	at.Previous = problem.NewPoint(problem.Rosenbrock(3), []float64{0, 0, 0})
	assert.Equal(t, []float64{-2, -2, 0}, model.Stale{}.Mislead(good, at).G)
}

func TestWorstDoesNotStepOverARidge(t *testing.T) {
	// From 0.9, uphill is to the left; 0.9 further on lies the global minimum.
	far, near := site(problem.Rastrigin(1), 0.9, 0.9), site(problem.Rastrigin(1), 0.1, 0.9)
	assert.Equal(t, []float64{0}, model.Worst{}.Mislead(model.Model{}, far).G)
	assert.Equal(t, []float64{-near.Point.Grad[0]}, model.Worst{}.Mislead(model.Model{}, near).G)
}

// toss returns the share of heads and the least conditional chance over many tosses.
func toss(c model.Coin, p float64, at *model.Site) (share, least float64) {
	const n = 200_000
	least = 1
	for range n {
		chance := c.Chance(p, at)
		least = min(least, chance)
		at.Toss(chance)
		at.Advance()
	}
	return (1 + float64(at.Walk)/n) / 2, least
}

func TestCoins(t *testing.T) {
	for _, c := range []struct {
		coin                model.Coin
		delta, share, least float64
	}{
		{model.Independent{}, 1, 0.6, 0.6},
		{model.Bursty{}, 1, 0.75, 0.6},
		{model.Adaptive{Eta2: 1}, 0.5, 0.6, 0.6},
		{model.Adaptive{Eta2: 1}, 2, 1, 1},
		{model.Unconditional{}, 1, 0.6, 0},
	} {
		share, least := toss(c.coin, 0.6, site(problem.Sphere(1), c.delta, 1))
		assert.InDelta(t, c.share, share, 0.007, "%T", c.coin)
		assert.Equal(t, c.least, least, "%T", c.coin)
	}
}

func TestTheCoinHasAStreamOfItsOwn(t *testing.T) {
	quiet, noisy := site(problem.Sphere(1), 1, 1), site(problem.Sphere(1), 1, 1)
	for range 1000 {
		noisy.Rand().NormFloat64()
		low, high := quiet.Toss(0.4), noisy.Toss(0.6)
		require.False(t, low && !high, "heads at p = 0.4 must be heads at p = 0.6")
	}
}

func ExampleControlled() {
	source := model.Controlled{P: 0.5, Good: model.Linear{}, Bad: model.Flip{}}
	at := &model.Site{Point: problem.NewPoint(problem.Sphere(2), []float64{3, 4}), Radius: wide.Of(1)}
	at.Begin(1, 0)
	for range 4 {
		m := source.Model(at)
		fmt.Println(at.Side == model.Heads, m.G)
		at.Advance()
	}
	// Output:
	// false [-3 -4]
	// false [-3 -4]
	// true [3 4]
	// true [3 4]
}
