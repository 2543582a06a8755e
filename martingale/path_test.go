package martingale_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/martingale"
)

func TestAWalkStepsUpExactlyWhenItsUniformNumberIsBelowTheChance(t *testing.T) {
	chance := func(past martingale.Path) float64 { return 1 / float64(1+len(past)%4) }
	twin := rand.New(rand.NewPCG(3, 4))
	want := martingale.Path{0}
	for k := range 200 {
		next := want[k] - 1
		if twin.Float64() < chance(want) {
			next = want[k] + 1
		}
		want = append(want, next)
	}
	assert.Equal(t, want, martingale.Simulate(rand.New(rand.NewPCG(3, 4)), 200, chance))

	tie := martingale.Independent(rand.New(rand.NewPCG(3, 4)).Float64())
	assert.Equal(t, martingale.Path{0, -1}, martingale.Simulate(rand.New(rand.NewPCG(3, 4)), 1, tie))
}

func TestTheShortestWalksStartAtZero(t *testing.T) {
	up := martingale.Independent(1)
	rng := rand.New(rand.NewPCG(1, 2))
	assert.Equal(t, martingale.Path{0}, martingale.Simulate(rng, 0, up))
	assert.Equal(t, martingale.Path{0, 1}, martingale.Simulate(rng, 1, up))
}

func TestDoobSubtractsTheDriftsOfThePast(t *testing.T) {
	assert.Equal(t, 0.5, martingale.Independent(0.75).Drift(nil))
	last := func(past martingale.Path) float64 { return past[len(past)-1] }
	m, a := martingale.Doob(martingale.Path{2, 3, 1, 4}, last)
	assert.Equal(t, martingale.Path{0, 2, 5, 6}, a)
	assert.Equal(t, martingale.Path{2, 1, -4, -2}, m)
}

func TestStoppingRulesStopOnTheirBoundaries(t *testing.T) {
	x := martingale.Path{0, 1, 0, -1, -2, 3, 7}
	for want, rule := range map[int]martingale.StoppingRule{
		0: martingale.Reaches(0),
		1: martingale.Leaves(-5, 1),
		4: martingale.Leaves(-2, 2),
		5: martingale.Reaches(2),
		6: martingale.Leaves(-3, 4),
	} {
		k, stopped := rule.Time(x)
		assert.True(t, stopped)
		assert.Equal(t, want, k)
	}
	assert.Equal(t, martingale.Path{0, 1, 0, -1, -2, -2, -2}, martingale.Leaves(-2, 2).Stopped(x))
	assert.Equal(t, 7.0, x[6], "the path itself is not changed")
}

func TestRecordsAndExcursionsOfAnySizeCount(t *testing.T) {
	const small = 1. / 64
	x := martingale.Path{1, 1 + small, 1 + small, 1, 2, 2 - small}
	assert.Equal(t, []martingale.Rung{{Epoch: 1, Height: small}, {Epoch: 4, Height: 1}}, martingale.Ladder(x))
	assert.Equal(t, []martingale.Excursion{
		{Start: 2, End: 4, Depth: small, Complete: true},
		{Start: 4, End: 5, Depth: small},
	}, martingale.Excursions(x))
	assert.Empty(t, martingale.Excursions(martingale.Path{1, 1, 2}))
}
