package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Rejection is exact if the odds are right and the envelope lies above them. The skew is worst at the least mean.
func TestTheEnvelopeCoversTheBinomialOdds(t *testing.T) {
	for _, law := range []distuv.Binomial{{N: 201, P: 0.5}, {N: 1009, P: 0.1}, {N: 1e5, P: 1.001e-3}, {N: 1e5, P: 0.3}} {
		n, centre := int64(law.N), int64(law.Mean())
		for count := range n + 1 {
			got := logOdds(n, centre, count-centre, law.P)
			want := law.LogProb(float64(count)) - law.LogProb(float64(centre))
			require.InDelta(t, math.Exp(want), math.Exp(got), 1e-8, "%v at %d", law, count)
			farthest := (math.Abs(float64(count-centre)) + 0.5) / law.StdDev()
			require.Less(t, got, 1-farthest, "%v at %d", law, count)
		}
	}
}

func TestTossManyKeepsItsLawForAnyNumberOfTosses(t *testing.T) {
	const draws = 50_000
	var at Site
	at.Begin(1, 0)
	for _, n := range []int64{1e9, 1 << 40, 1<<40 + 1, 1e15, 1e17, math.MaxInt64} {
		few := 3 / float64(n)
		for _, chance := range []float64{0.45, 0.5, 0.9, 1e-6, few, 50 * few, 1 - 0x1p-53, 0, 1} {
			rarer := min(chance, 1-chance)
			mean := float64(n) * rarer
			counts := make([]float64, draws)
			for i := range counts {
				count := at.TossMany(n, chance)
				if chance > 0.5 {
					count = n - count
				}
				counts[i] = float64(count) - mean
			}
			// Each bound is five standard errors.
			variance := mean * (1 - rarer)
			assert.InDelta(t, 0, stat.Mean(counts, nil), 5*math.Sqrt(variance/draws)+1e-3, "%d at %g", n, chance)
			spread := 5*math.Sqrt((2*variance*variance+variance)/draws) + 1e-3
			assert.InDelta(t, variance, stat.Variance(counts, nil), spread, "%d at %g", n, chance)
			if mean < 1e6 {
				continue
			}
			slices.Sort(counts)
			for z := -3.0; z <= 3; z += 0.5 {
				share := stat.CDF(z*math.Sqrt(variance), stat.Empirical, counts, nil)
				assert.InDelta(t, distuv.UnitNormal.CDF(z), share, 2.7/math.Sqrt(draws), "%d at %g", n, chance)
			}
		}
	}
}

// Stored sweeps go on with the same runs, so the draws up to 2⁴⁰ tosses are part of the format.
func TestTossManyDrawsAsGonumWhereThatIsRight(t *testing.T) {
	var at Site
	for _, n := range []int64{5000, 1e9, 1 << 40} {
		at.coin = *rand.NewPCG(1, 2)
		want := distuv.Binomial{N: float64(n), P: 0.55, Src: rand.NewPCG(1, 2)}.Rand()
		assert.Equal(t, int64(want), at.TossMany(n, 0.55))
	}
}
