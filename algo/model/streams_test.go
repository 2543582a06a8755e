package model_test

import (
	"errors"
	"math"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// coinWord packs the next 64 fair tosses.
func coinWord(at *model.Site) uint64 {
	var word uint64
	for range 64 {
		word <<= 1
		if !at.Toss(0.5) {
			word++
		}
	}
	return word
}

// noiseWord packs the leading bits of the next 64 numbers of the other stream. If that were the coin's stream,
// it would equal coinWord.
func noiseWord(at *model.Site) uint64 {
	var word uint64
	for range 64 {
		word = word<<1 | at.Rand().Uint64()>>63
	}
	return word
}

func TestStreamsAreDistinctAcrossSeedsRunsAndUses(t *testing.T) {
	var at model.Site
	seen := map[uint64]bool{}
	var last uint64
	differing := 0
	for _, seed := range []uint64{0, 1, 2, 3, 4, 5, 8, 1 << 32, 1 << 63, math.MaxUint64} {
		for _, run := range []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 1 << 16, 1 << 30} {
			at.Begin(seed, run)
			words := []uint64{coinWord(&at), noiseWord(&at)}
			for _, word := range words {
				require.False(t, seen[word], "seed %d, run %d", seed, run)
				seen[word] = true
				differing += bits.OnesCount64(word ^ last)
				last = word
			}
			at.Begin(seed, run)
			require.Equal(t, words[1], noiseWord(&at), "a stream depends on nothing else")
			require.Equal(t, words[0], coinWord(&at), "a stream depends on nothing else")
		}
	}
	compared := 64 * float64(len(seen))
	assert.InDelta(t, compared/2, differing, 5*math.Sqrt(compared)/2)
}

func TestTossesOfOneRunAreCoupledAcrossP(t *testing.T) {
	const tosses = 100_000
	var low, high model.Site
	low.Begin(1, 2)
	high.Begin(1, 2)
	heads := 0.0
	for range tosses {
		first, second := low.Toss(0.9), high.Toss(1)
		require.True(t, second)
		if first {
			heads++
		}
	}
	assert.InDelta(t, 0.9, heads/tosses, 5*0.3/math.Sqrt(tosses))
	assert.False(t, low.Toss(0))
	assert.Equal(t, model.Tails, low.Side)
}

func TestManyTossesAtOnceHaveTheBinomialLaw(t *testing.T) {
	const draws = 10_000
	var at model.Site
	at.Begin(3, 0)
	for _, law := range []distuv.Binomial{
		{N: 1, P: 0.5}, {N: 2, P: 0.27}, {N: 64, P: 0.02}, {N: 65, P: 0.98}, {N: 129, P: 0.53},
		{N: 5000, P: 0.0002}, {N: 5000, P: 0.9998}, {N: 5000, P: 0.3},
	} {
		counts := make([]float64, int(law.N)+1)
		for range draws {
			counts[at.TossMany(int64(law.N), law.P)]++
		}
		var seen, expected, gap float64
		for heads, count := range counts {
			seen += count / draws
			expected += law.Prob(float64(heads))
			gap = max(gap, math.Abs(seen-expected))
		}
		// By the inequality of Dvoretzky, Kiefer and Wolfowitz, a right sampler fails with a chance below 10⁻⁵.
		assert.Less(t, gap, 2.5/math.Sqrt(draws), law)
	}
	assert.EqualValues(t, 70, at.TossMany(70, 1))
	assert.Zero(t, at.TossMany(70, 0))
	assert.Zero(t, at.TossMany(0, 0.5))
}

func TestDealtTossesComeInAUniformOrderAndLeaveTheStreamsAlone(t *testing.T) {
	const runs = 6000
	var at, twin model.Site
	orders := map[[4]bool]float64{}
	for run := range runs {
		at.Begin(1, run)
		at.Deal(4, 2)
		var order [4]bool
		for i := range order {
			order[i] = at.Toss(1)
			at.Advance()
		}
		orders[order]++
		require.Zero(t, at.Walk)
		if run < 10 {
			twin.Begin(1, run)
			require.Equal(t, coinWord(&twin), coinWord(&at))
			require.Equal(t, noiseWord(&twin), noiseWord(&at))
		}
	}
	assert.Len(t, orders, 6)
	for _, count := range orders {
		assert.InDelta(t, runs/6, count, 5*math.Sqrt(runs*5./36))
	}
}

func TestASiteKeepsTheHistoryOfOneRunOnly(t *testing.T) {
	at := siteAt(problem.Sphere(2), 1, 3, 4)
	for _, chance := range []float64{1, 1, 1, 0} {
		at.Toss(chance)
		at.Advance()
	}
	assert.EqualValues(t, 4, at.K)
	assert.EqualValues(t, 2, at.Walk)
	assert.Equal(t, []model.Side{model.Tails, model.NoToss}, []model.Side{at.Last, at.Side})
	at.Advance()
	assert.EqualValues(t, 2, at.Walk, "an iteration without a toss is no step of the walk")

	at.Toss(1)
	at.Advance()
	at.Toss(1)
	at.Previous, at.Budget = at.Point, 3
	at.Spend(2)
	at.Spend(2)
	at.Deal(5, 0)
	at.Begin(7, 1)
	assert.Equal(t, []int64{0, 0, 0}, []int64{at.K, at.Walk, at.Evaluations})
	assert.Equal(t, []model.Side{model.NoToss, model.NoToss}, []model.Side{at.Last, at.Side})
	assert.Nil(t, at.Previous)
	assert.False(t, at.Spent())
	assert.True(t, at.Toss(1))
}

func TestScratchSpaceIsClearedAndTakenBack(t *testing.T) {
	at := siteAt(problem.Sphere(3), 1, 1, 2, 3)
	for _, next := range []func(){at.Advance, func() { at.Begin(1, 1) }} {
		at.Matrix()
		next()
		dirty := at.Matrix()
		dirty[0] = 5
		next()
		clean := at.Vector()
		assert.Same(t, &dirty[0], &clean[0])
		assert.Equal(t, make([]float64, 3), clean)
		assert.Equal(t, make([]float64, 9), at.Matrix())
	}
}

func TestABudgetIsSpentToItsLastValueAndNoFurther(t *testing.T) {
	at := siteAt(problem.Sphere(1), 1, 0)
	at.Budget = 1
	assert.False(t, at.Spent())
	assert.Equal(t, 8.0, at.Evaluate([]float64{4}))
	assert.True(t, at.Spent())
	assert.True(t, math.IsNaN(at.Evaluate([]float64{4})))
	assert.EqualValues(t, 1, at.Evaluations)

	at.Begin(1, 0)
	at.Budget = 5
	assert.False(t, at.Spend(6))
	assert.False(t, at.Spend(1), "a refusal is final")
	assert.True(t, at.Spent())
	assert.Zero(t, at.Evaluations)
}

func TestWithoutABudgetNoRequestIsRefused(t *testing.T) {
	at := siteAt(problem.Sphere(1), 1, 0)
	assert.True(t, at.Spend(1e15))
	assert.False(t, at.Spent())
}

func TestAFailureOfTheSourceLastsForOneRun(t *testing.T) {
	at, cause := siteAt(problem.Sphere(2), 1, 3, 4), errors.New("the program has ended")
	assert.Equal(t, model.Model{G: []float64{0, 0}}, at.Fail(cause))
	assert.ErrorIs(t, at.Err(), model.ErrBroken)
	assert.ErrorIs(t, at.Err(), cause)
	at.Begin(1, 1)
	assert.NoError(t, at.Err())
}
