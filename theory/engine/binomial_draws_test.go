package engine

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestTheBinomialLawIsRightOnBothSidesOfItsShortcut(t *testing.T) {
	for _, n := range []float64{12, 500, 0.99e6, 1.01e6} {
		for _, z := range quantiles {
			most := math.Floor(0.1*n + z*0.3*math.Sqrt(n))
			want := 0.0
			for h := max(0, most-4000); h <= most; h++ {
				want += distuv.Binomial{N: n, P: 0.1}.Prob(h)
			}
			assert.InDelta(t, want, binomialCDF(n, 0.1, most), 2e-6, "n = %g, z = %g", n, z)
		}
	}
}

func TestDrawsWithAWrongMeanOrVarianceAreFound(t *testing.T) {
	for name, c := range map[string]struct {
		shift, spread float64
		want          claim.Verdict
	}{
		"right":            {0, 1, claim.Consistent},
		"one toss is lost": {-0.4, 1, claim.Violated},
		"too narrow":       {0, 0.9, claim.Violated},
	} {
		draws := newBinomialDraws(0.4)
		rng := rand.New(rand.NewPCG(1, 2))
		for range 40_000 {
			heads := distuv.Binomial{N: 100, P: 0.4, Src: rng}.Rand()
			changed := math.Floor(40 + c.shift + c.spread*(heads-40) + rng.Float64())
			draws.observe(binomialDraw{tosses: 100, heads: int64(changed)})
		}
		found := findingOf(t, claim.Options{}, func(e *claim.Env) (f claim.Finding) {
			for _, row := range draws.rows(e, "", 1e-5) {
				f.Add(row)
			}
			return f
		})
		assert.Equal(t, c.want, found.Verdict, name)
	}
}

// The mean is then so near 0 or n that twelve standard deviations do not reach the next whole number.
func TestTheBinomialLawIsRightWhereItIsFarFromNormal(t *testing.T) {
	assert.InDelta(t, 0.999*0.999, binomialCDF(2, 0.001, 0), 1e-15)
	assert.InEpsilon(t, 1e-9, binomialCDF(3, 0.999, 0), 1e-9)
	assert.Zero(t, binomialCDF(3, 0.5, -1))
}

// The correction for skewness is about 10⁻⁴ here, and what it leaves is of the order 1/deviation².
func TestTheShortcutForLargeDrawsIsRightInTheTails(t *testing.T) {
	const n, p = 1.01e6, 0.1
	for _, most := range []float64{100_400, 101_000, 101_600} {
		assert.InDelta(t, distuv.Binomial{N: n, P: p}.CDF(most), binomialCDF(n, p, most), 5e-7)
	}
}

// fairDraws has each outcome of four fair tosses the given number of times.
func fairDraws(rounds int) *binomialDraws {
	draws := newBinomialDraws(0.5)
	for outcome := range uint(16 * rounds) {
		draws.observe(binomialDraw{tosses: 4, heads: int64(bits.OnesCount(outcome % 16))})
	}
	return draws
}

// Four fair tosses have the mean 2 and the deviation 1. At most 1, 2 and 3 heads have the chances 5, 11 and 15 in 16.
func TestDrawsAreHeldAgainstTheChancesOfTheirQuantiles(t *testing.T) {
	within(t, claim.Options{}, func(e *claim.Env) {
		for i, row := range fairDraws(100).rows(e, "fair", 0.001) {
			chance := []float64{8, 5, 11, 15}[i] / 16
			subject := []string{"p", "-1 standard deviations", "+0 standard deviations", "+1 standard deviations"}[i]
			assert.Contains(t, row.Predicted, fmt.Sprint(subject, " = ", chance))
			assert.Equal(t, i == 0, row.Checked == 1600, "each draw is one case")
			measured, err := strconv.ParseFloat(strings.Fields(row.Measured)[0], 64)
			assert.NoError(t, err)
			assert.InDelta(t, chance, measured, 0.001)
		}
	})
}

func TestDrawsPassOnlyOnceTheirIntervalsAreNarrow(t *testing.T) {
	const alpha = 0.001
	within(t, claim.Options{}, func(e *claim.Env) {
		for rounds := 10; rounds < 500; rounds += rounds / 10 {
			draws := fairDraws(rounds)
			rows := draws.rows(e, "fair", alpha)
			share, lowest := draws.tosses.Interval(alpha), draws.surprise[0].Interval(alpha)
			assert.Equal(t, share.Width()/2 <= 0.03*0.5, rows[0].Verdict == claim.Consistent, rounds)
			assert.Equal(t, lowest.Width()/2 <= 0.25*5/16, rows[1].Verdict == claim.Consistent, rounds)
		}
	})
}
