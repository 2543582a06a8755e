package martingale_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/martingale"
)

const (
	alpha   = 0.1
	streams = 250
	length  = 400
)

// errorRate is the share of streams on which an experimenter who looks after every step,
// and stops at the first error, finds one.
func errorRate(t *testing.T, stream func(rng *rand.Rand) (wrongAfterStep func(k int) bool)) float64 {
	rng, wrong := rand.New(rand.NewPCG(5, 6)), 0.0
	for range streams {
		step := stream(rng)
		for k := range length {
			if step(k) {
				wrong++
				break
			}
		}
	}
	t.Logf("error rate %.3f at a stated %.3f", wrong/streams, alpha)
	return wrong / streams
}

// The control: this way of looking does break a fixed-sample test.
func TestPeekingBreaksTheZTest(t *testing.T) {
	assert.Greater(t, errorRate(t, func(rng *rand.Rand) func(int) bool {
		sum := 0.0
		return func(k int) bool {
			sum += float64(2*rng.IntN(2) - 1)
			return sum < -1.2816*math.Sqrt(float64(k+1))
		}
	}), 3*alpha)
}

func TestCoinTestKeepsItsLevelUnderOptionalStopping(t *testing.T) {
	for _, p := range []float64{0.05, 0.5, 0.97} {
		assert.Less(t, errorRate(t, func(rng *rand.Rand) func(int) bool {
			test, last := make(martingale.CoinTest, 2), 0
			return func(int) bool {
				heads := rng.Float64() < p
				test.Observe(last, heads)
				if last = 0; heads {
					last = 1
				}
				return test.Below(p).Rejects(alpha)
			}
		}), alpha)
	}
}

// A value is outside an interval exactly when one of its two tests refutes it, so the
// coverage tests need not bisect at each step.
func TestIntervalsInvertTheTests(t *testing.T) {
	tally, drift := martingale.Tally{Heads: 30, Tails: 70}, martingale.DriftTest{Bound: 2}
	for i := range 100 {
		require.NoError(t, drift.Observe(math.Sin(float64(i))))
	}
	for x := -0.995; x < 1; x += 0.01 {
		assert.Equal(t, drift.Below(x).Rejects(alpha/2) || drift.Above(x).Rejects(alpha/2), !drift.Interval(alpha).Contains(x))
		if x > 0 {
			assert.Equal(t, tally.Below(x).Rejects(alpha/2) || tally.Above(x).Rejects(alpha/2), !tally.Interval(alpha).Contains(x))
			test := martingale.CoinTest{tally, {Heads: 50}}
			assert.Equal(t, test.Below(x).Rejects(alpha), x > test.Ceiling(alpha))
		}
	}
}

func TestCoinIntervalCoversAMovingAverageAtAllTimes(t *testing.T) {
	assert.Less(t, errorRate(t, func(rng *rand.Rand) func(int) bool {
		tally, total := martingale.Tally{}, 0.0
		return func(k int) bool {
			chance := 0.5 + 0.2*math.Sin(float64(tally.Heads-tally.Tails)/5)
			total += chance
			tally.Observe(rng.Float64() < chance)
			mean := total / float64(k+1)
			return tally.Below(mean).Rejects(alpha/2) || tally.Above(mean).Rejects(alpha/2)
		}
	}), alpha)
}

func TestDriftTestAndIntervalKeepTheirLevels(t *testing.T) {
	// A skewed martingale, staked by its own past: it mostly falls a little and seldom jumps.
	assert.Less(t, errorRate(t, func(rng *rand.Rand) func(int) bool {
		test, stake := martingale.DriftTest{Bound: 9}, 1.0
		return func(int) bool {
			x := -1.0
			if rng.Float64() < 0.1 {
				x = 9
			}
			require.NoError(t, test.Bet(stake, x))
			stake = 0.75 - x/36
			return test.Below(0).Rejects(alpha)
		}
	}), alpha)
	assert.Less(t, errorRate(t, func(rng *rand.Rand) func(int) bool {
		test, total, last := martingale.DriftTest{Bound: 1}, 0.0, 0.0
		return func(k int) bool {
			total += last / 4
			last = last/4 + 1.5*(rng.Float64()-0.5)
			require.NoError(t, test.Observe(last))
			mean := total / float64(k+1)
			return test.Below(mean).Rejects(alpha/2) || test.Above(mean).Rejects(alpha/2)
		}
	}), alpha)
}

func TestBettingOnTheHistoryCatchesAStickyCoin(t *testing.T) {
	// Its share is ½, but after tails heads has probability 0.4.
	rng, last := rand.New(rand.NewPCG(7, 8)), 0
	coin, blind, staked := make(martingale.CoinTest, 2), martingale.DriftTest{Bound: 1}, martingale.DriftTest{Bound: 1}
	for range 10_000 {
		now := 0
		if rng.Float64() < 0.4+0.2*float64(last) {
			now = 1
		}
		coin.Observe(last, now == 1)
		require.NoError(t, blind.Observe(float64(2*now-1)))
		require.NoError(t, staked.Bet(float64(1-last), float64(2*now-1)))
		last = now
	}
	assert.False(t, coin.Total().Below(0.5).Rejects(1e-6))
	assert.False(t, blind.Below(0).Rejects(1e-6))
	assert.True(t, coin.Below(0.5).Rejects(1e-6))
	assert.True(t, staked.Below(0).Rejects(1e-6))
	assert.InDelta(t, 0.44, coin.Ceiling(1e-6), 0.04)
}

func TestEdgeCases(t *testing.T) {
	assert.Equal(t, martingale.Interval{Low: 0, High: 1}, martingale.Tally{}.Interval(alpha))
	assert.InDelta(t, 1, martingale.Tally{}.Below(0.5).PValue(), 1e-12)
	assert.True(t, martingale.CoinTest{{Heads: 99, Tails: 1}}.Below(1).Rejects(1e-300))
	assert.False(t, martingale.Tally{Heads: 99}.Below(1).Rejects(0.5))
	test := martingale.DriftTest{Bound: 1}
	require.Error(t, test.Observe(1.5))
	require.Error(t, test.Observe(math.NaN()))
	assert.Zero(t, test.N())
}
