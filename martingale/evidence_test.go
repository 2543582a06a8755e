package martingale_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/martingale"
)

func wealth(e martingale.Evidence) float64 { return math.Exp(float64(e)) }

// overStakes averages a gambler's wealth over the 32 stakes that fall by factors of √2 from the largest.
func overStakes(largest float64, wealthAt func(stake float64) float64) float64 {
	sum := 0.0
	for stake, i := largest, 0; i < 32; i++ {
		sum += wealthAt(stake)
		stake /= math.Sqrt2
	}
	return sum / 32
}

func TestEvidenceIsReadAsWealth(t *testing.T) {
	twenty := martingale.Evidence(math.Log(20))
	assert.InEpsilon(t, 0.05, twenty.PValue(), 1e-14)
	assert.Equal(t, 1.0, martingale.Evidence(-3).PValue())
	assert.True(t, twenty.Rejects(0.0501))
	assert.False(t, twenty.Rejects(0.0499))
	assert.True(t, martingale.Evidence(0).Rejects(1), "reaching 1/α is enough")
	assert.InEpsilon(t, (20.+1+1)/3, wealth(martingale.Average(twenty, 0, 0)), 1e-14)
}

func TestAnIntervalIsClosed(t *testing.T) {
	interval := martingale.Interval{Low: 2, High: 5}
	for x, inside := range map[float64]bool{1.99: false, 2: true, 5: true, 5.01: false} {
		assert.Equal(t, inside, interval.Contains(x), x)
	}
	assert.Equal(t, 3.0, interval.Width())
}

func TestBetsOnACoinAreExactlyFair(t *testing.T) {
	const n = 25
	for _, p := range []float64{0.1, 0.5, 0.95} {
		var below, above float64
		for heads := range int64(n + 1) {
			tally := martingale.Tally{Heads: heads, Tails: n - heads}
			chance := distuv.Binomial{N: n, P: p}.Prob(float64(heads))
			below += chance * wealth(tally.Below(p))
			above += chance * wealth(tally.Above(p))
		}
		assert.InDelta(t, 1, below, 1e-10)
		assert.InDelta(t, 1, above, 1e-10)
	}
}

func TestEvidenceAgainstACoinIsAMixtureOfLikelihoodRatios(t *testing.T) {
	const p = 0.6
	for _, tally := range []martingale.Tally{{Heads: 3, Tails: 11}, {Heads: 9, Tails: 1}, {Tails: 1}} {
		want := overStakes(6, func(stake float64) float64 {
			odds := p / (1 - p) * math.Exp(-stake)
			rival := odds / (1 + odds)
			return math.Pow(rival/p, float64(tally.Heads)) * math.Pow((1-rival)/(1-p), float64(tally.Tails))
		})
		assert.InEpsilon(t, want, wealth(tally.Below(p)), 1e-12)
	}
	assert.Equal(t, math.Inf(1), wealth(martingale.Tally{Heads: 5, Tails: 1}.Below(1)))
	assert.Less(t, wealth(martingale.Tally{Heads: 5}.Below(1)), 1+1e-12)
}

func TestEvidenceGrowsAtNearlyTheBestRate(t *testing.T) {
	const n = 1e13
	for share := 0.4999; share > 0.1; share = 0.5 - 1.1*(0.5-share) {
		tally := martingale.Tally{Heads: int64(share * n), Tails: int64((1 - share) * n)}
		best := n * (share*math.Log(2*share) + (1-share)*math.Log(2*(1-share)))
		assert.InDelta(t, 0.985, float64(tally.Below(0.5))/best, 0.0151, "at a share of %g", share)
	}
}

func TestACoinTestSplitsItsStakeAmongTheTotalAndTheContexts(t *testing.T) {
	test := martingale.CoinTest{{Heads: 1, Tails: 6}, {Heads: 2}}
	test.Add(martingale.CoinTest{{Heads: 1, Tails: 2}, {Heads: 3, Tails: 1}})
	test.Observe(1, true)
	test.Observe(0, false)
	require.Equal(t, martingale.CoinTest{{Heads: 2, Tails: 9}, {Heads: 6, Tails: 1}}, test)

	total := test.Total()
	assert.Equal(t, martingale.Tally{Heads: 8, Tails: 10}, total)
	assert.Equal(t, 8./18, total.Share())
	want := (wealth(total.Below(0.7)) + wealth(test[0].Below(0.7)) + wealth(test[1].Below(0.7))) / 3
	assert.InEpsilon(t, want, wealth(test.Below(0.7)), 1e-12)
}

func TestIntervalsOfACoinEndWhereTheWealthReachesItsLevel(t *testing.T) {
	const level = 0.01
	for _, tally := range []martingale.Tally{{Heads: 30, Tails: 70}, {Heads: 3, Tails: 900}, {Heads: 900, Tails: 3}} {
		interval := tally.Interval(level)
		assert.InEpsilon(t, 2/level, wealth(tally.Above(interval.Low)), 1e-8)
		assert.InEpsilon(t, 2/level, wealth(tally.Below(interval.High)), 1e-8)
		assert.True(t, tally.Below(interval.High).Rejects(level/2), "an interval is rounded outwards")
		test := martingale.CoinTest{tally}
		assert.InEpsilon(t, 1/level, wealth(test.Below(test.Ceiling(level))), 1e-8)
	}
	assert.Equal(t, 1.0, martingale.Tally{Heads: 50}.Interval(level).High)
	assert.Equal(t, 0.0, martingale.Tally{Tails: 50}.Interval(level).Low)
	assert.Less(t, martingale.Tally{Tails: 1}.Interval(0.5).High, 1.0, "one toss is evidence")
	assert.Equal(t, 1.0, martingale.CoinTest{{Heads: 50}}.Ceiling(level))
}

func TestEvidenceAgainstADriftIsTheEmpiricalBernsteinMixture(t *testing.T) {
	const bound, drift = 4, 0.3
	stakes := []float64{1, 0.5, 0, 1, 0.25}
	increments := []float64{-4, 3, 2, -1.5, 4}
	test := martingale.DriftTest{Bound: bound}
	later := martingale.DriftTest{Bound: bound}
	for i, x := range increments[:2] {
		require.NoError(t, test.Bet(stakes[i], x))
	}
	for i, x := range increments[2:] {
		require.NoError(t, later.Bet(stakes[2+i], x))
	}
	test.Add(later)
	assert.EqualValues(t, 5, test.N())
	assert.InEpsilon(t, (-4+1.5-1.5+1)/5, test.Mean(), 1e-14)

	for side, got := range map[float64]martingale.Evidence{-1: test.Below(drift), 1: test.Above(drift)} {
		want := overStakes(0.9, func(lambda float64) float64 {
			product := 1.0
			for i, increment := range increments {
				x := stakes[i] * increment / bound
				psi := -math.Log(1-lambda) - lambda
				product *= math.Exp(side*lambda*(x-drift/bound) - psi*x*x)
			}
			return product
		})
		assert.InEpsilon(t, want, wealth(got), 1e-12)
	}
}

func TestTheIntervalOfADriftEndsWhereTheWealthReachesItsLevel(t *testing.T) {
	const level = 0.01
	test := martingale.DriftTest{Bound: 3}
	assert.Equal(t, martingale.Interval{Low: -3, High: 3}, test.Interval(level))
	for i := range 200 {
		require.NoError(t, test.Observe(0.5+math.Sin(float64(i))))
	}
	interval := test.Interval(level)
	assert.InEpsilon(t, 2/level, wealth(test.Above(interval.Low)), 1e-8)
	assert.InEpsilon(t, 2/level, wealth(test.Below(interval.High)), 1e-8)
}

func TestABetOutOfRangeIsRefused(t *testing.T) {
	test := martingale.DriftTest{Bound: 2}
	for _, bet := range [][2]float64{{-0.01, 1}, {1.01, 1}, {1, 2.01}, {1, -2.01}, {math.NaN(), 1}} {
		assert.ErrorContains(t, test.Bet(bet[0], bet[1]), "must be within ±2")
	}
	assert.Equal(t, martingale.DriftTest{Bound: 2}, test)
}
