package check

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func TestEachTossIsFiledUnderWhatWasKnownBeforeIt(t *testing.T) {
	c := *walker(0.75, 2, 0.5)
	c.Linear = model.Accuracy{Ef: 0.5, Eg: 1}
	c.Eta2 = 2
	at := problem.NewPoint(problem.Sphere(1), []float64{8})
	sorter := newTossSorter(c)
	for _, toss := range []struct {
		k, walk   int64
		coin      model.Side
		radius, g float64
		situation int
		success   bool
	}{
		{10, 6, model.Heads, 3.9, 8, 0, true},
		{10, 5, model.Tails, 3.9, 8, 1 + 2, false}, // W was 6 before the toss, and its drift gives 5.
		{10, 4, model.Tails, 4.1, 8, 4, false},
		{10, 7, model.Heads, 4.1, 99, 2 + 4, false}, // Heads counts only if the model is accurate.
	} {
		want := slices.Clone(sorter.test)
		want.Observe(toss.situation, toss.success)
		sorter.Observe(&algo.Iteration{
			K: toss.k, Walk: toss.walk, Coin: toss.coin, At: at, Radius: wide.Of(toss.radius),
			Model: model.Model{G: []float64{toss.g}}, Step: subproblem.Step{Direction: []float64{-1}},
		})
		assert.Equal(t, want, sorter.test, toss)
	}
}

// With Z = ½ the bet needs ln 5/(½ ln 1.2) = 17.7 tails, and one heads takes back 1.2 of them.
func TestTheBetOnTheBadSumIsWonWhereVillesInequalitySays(t *testing.T) {
	at := problem.NewPoint(problem.Sphere(1), []float64{2})
	for heads, tails := range map[int]int{0: 18, 10: 30} {
		sums := newWeightedSums(*walker(0.75, 2, 0.5))
		for range heads {
			sums.Observe(&algo.Iteration{At: at, Coin: model.Heads})
		}
		for range tails {
			assert.False(t, sums.lead)
			sums.Observe(&algo.Iteration{At: at, Coin: model.Tails})
		}
		assert.True(t, sums.lead)
		n := float64(heads + tails)
		assert.Equal(t, [2]float64{float64(heads) / 2, float64(tails) / 2}, [2]float64{sums.Good, sums.Bad})
		assert.InDelta(t, float64(heads-tails)/2/n, sums.Difference.Mean(), 1e-12)
		assert.InDelta(t, (float64(heads)/n-0.75)/2, sums.Surplus.Mean(), 1e-12)
	}
}
