package montecarlo_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
)

func precise(x float64) *big.Float { return big.NewFloat(x).SetPrec(1400) }

// atMost returns the probability of at most k successes in n trials, summed term by term with 1,400 bits.
func atMost(k, n int64, p float64) *big.Float {
	if p >= 1 {
		return precise(0)
	}
	q := precise(1).Sub(precise(1), precise(p))
	odds := precise(p).Quo(precise(p), q)
	term := precise(1)
	for power, left := precise(0).Set(q), n; left > 0; left /= 2 {
		if left%2 == 1 {
			term.Mul(term, power)
		}
		power.Mul(power, power)
	}
	sum := precise(0).Set(term)
	for j := range k {
		term.Mul(term, odds).Mul(term, big.NewFloat(float64(n-j))).Quo(term, big.NewFloat(float64(j+1)))
		sum.Add(sum, term)
	}
	return sum
}

func TestExactIntervalIsRightToNineDigitsInFarTails(t *testing.T) {
	assert.InEpsilon(t, 1.948e-4, montecarlo.ExactInterval(3, 100_000, 1e-5).High, 1e-3)
	const below, above = 1 - 1e-9, 1 + 1e-9
	for _, n := range []int64{1, 2, 7, 60, 1000, 100_000, 1e9, 1e15} {
		for _, k := range []int64{0, 1, 3, 30, 59, 60, 500, 997} {
			for _, alpha := range []float64{1, 0.5, 0.05, 1e-5, 1e-12, 1e-40, 1e-250} {
				if k > n {
					continue
				}
				got := montecarlo.ExactInterval(k, n, alpha)
				tail := precise(alpha / 2)
				if k < n {
					assert.Positive(t, atMost(k, n, got.High*below).Cmp(tail), "%d of %d at %g: %v", k, n, alpha, got)
					assert.Negative(t, atMost(k, n, got.High*above).Cmp(tail), "%d of %d at %g: %v", k, n, alpha, got)
				}
				if k > 0 {
					rest := precise(1).Sub(precise(1), tail)
					assert.Positive(t, atMost(k-1, n, got.Low*below).Cmp(rest), "%d of %d at %g: %v", k, n, alpha, got)
					assert.Negative(t, atMost(k-1, n, got.Low*above).Cmp(rest), "%d of %d at %g: %v", k, n, alpha, got)
				}
				mirrored := montecarlo.ExactInterval(n-k, n, alpha)
				assert.InDelta(t, 1-got.High, mirrored.Low, 1e-15)
				assert.InDelta(t, 1-got.Low, mirrored.High, 1e-15)
			}
		}
	}
}

func TestExactIntervalAtTheEdges(t *testing.T) {
	assert.Zero(t, montecarlo.ExactInterval(0, 9, 0.05).Low)
	assert.Equal(t, 1.0, montecarlo.ExactInterval(9, 9, 0.05).High)
	assert.Equal(t, 1.0, montecarlo.ExactInterval(0, 0, 0.05).Width())
	assert.Equal(t, 1.0, montecarlo.ExactInterval(4, 9, 0).Width())
	for _, c := range []struct {
		count int64
		alpha float64
	}{{count: -1}, {count: 10}, {count: 4, alpha: -0.01}, {count: 4, alpha: 1.01}, {count: 0, alpha: math.NaN()}} {
		got := montecarlo.ExactInterval(c.count, 9, c.alpha)
		assert.True(t, math.IsNaN(got.Low) && math.IsNaN(got.High), c)
	}
}

func TestNormalIntervalsStayFiniteInFarTails(t *testing.T) {
	var s montecarlo.Summary
	s.Record(algo.Result{Status: algo.Converged, Iterations: 9})
	s.Record(algo.Result{Status: algo.Converged, Iterations: 11})
	_, interval := s.MeanIterations(2e-20)
	assert.InDelta(t, 10+9.26234, interval.High, 1e-5)
}
