package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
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
			farthest := (math.Abs(float64(count-centre)) + 0.5) / law.StdDev()
			if !(math.Abs(math.Exp(want)-math.Exp(got)) <= 1e-8 && got < 1-farthest) {
				t.Fatalf("%v at %d: the log odds %g must be %g and below %g", law, count, got, want, 1-farthest)
			}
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

// The first term that the series leaves out is 1/(1260a⁵).
func TestStirlingsSeriesIsRightToItsNextTerm(t *testing.T) {
	for _, a := range []float64{2, 5, 20} {
		for _, d := range []float64{1, 15, 200} {
			top, _ := math.Lgamma(a + d)
			bottom, _ := math.Lgamma(a)
			assert.InDelta(t, top-bottom-d*math.Log(a), logGammaBend(a, d), 1/(1260*math.Pow(a, 5)), "%g, %g", a, d)
		}
	}
}

// The samplers serve vast numbers of tosses, but an error of one toss shows only among few.
func TestEachSamplerHasTheBinomialLawAtItsSmallest(t *testing.T) {
	const draws = 10_000
	for law, sampler := range map[distuv.Binomial]func(int64, float64, *rand.Rand) int64{
		{N: 1, P: 0.3}:    rareHeads,
		{N: 4, P: 0.45}:   rareHeads,
		{N: 201, P: 0.5}:  manyHeads,
		{N: 1019, P: 0.1}: manyHeads,
	} {
		rng := rand.New(rand.NewPCG(1, 2))
		counts := make([]float64, int(law.N)+1)
		for range draws {
			counts[sampler(int64(law.N), law.P, rng)]++
		}
		var excess, gap float64
		for heads, count := range counts {
			excess += count/draws - law.Prob(float64(heads))
			gap = max(gap, math.Abs(excess))
		}
		// By the inequality of Dvoretzky, Kiefer and Wolfowitz, a right sampler fails with a chance below 10⁻⁵.
		assert.Less(t, gap, 2.5/math.Sqrt(draws), law)
	}
}
