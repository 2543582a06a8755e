package laws

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// forgedSums returns the sums of Lemma 4.1 over tosses that all have the same Z.
func forgedSums(p, z float64, heads, tails int) *check.WeightedSums {
	sums := &check.WeightedSums{Good: z * float64(heads), Bad: z * float64(tails)}
	sums.Difference.Bound = 1
	sums.Surplus.Bound = 1
	for range heads {
		stats.ObserveClipped(&sums.Difference, z)
		stats.ObserveClipped(&sums.Surplus, (1-p)*z)
	}
	for range tails {
		stats.ObserveClipped(&sums.Difference, -z)
		stats.ObserveClipped(&sums.Surplus, -p*z)
	}
	return sums
}

func TestTheRatioOfTheSumsFollowsFromTheChanceOfHeads(t *testing.T) {
	// The coin declares ¼ but shows 1/5. With Z = ½ a surplus of s stands for the chance ¼ + 2s.
	sums := forgedSums(0.25, 0.5, 2000, 8000)
	got := ratioOfSums(sums, 0.25, testAlpha)
	surplus := sums.Surplus.Interval(testAlpha)
	assert.Equal(t, 4.0, got.Value)
	assertInterval(t, 1/(0.25+2*surplus.High)-1, 1/(0.25+2*surplus.Low)-1, got.Interval)
	assertMargin(t, 0.05, ratioEquality(claim.Scenario{}, 3, got, 1))

	// A few tosses cannot exclude a chance of 0.
	assert.Equal(t, math.Inf(1), ratioOfSums(forgedSums(0.25, 0.5, 2, 8), 0.25, testAlpha).High)
}

func TestTheDifferenceOfTheSumsMustBeShownToFall(t *testing.T) {
	for _, c := range []struct {
		p, z         float64
		heads, tails int
		// These are the verdicts on the fall of Σ₊ − Σ₋, and on the limit of the sums.
		falls, limit claim.Verdict
	}{
		{p: 0.46, z: 1, heads: 46_000, tails: 54_000, falls: claim.Consistent, limit: claim.Consistent},
		{p: 0.46, z: 1, heads: 5000, tails: 5000, falls: claim.Inconclusive, limit: claim.Violated},
		{p: 0.46, z: 1, heads: 5400, tails: 4600, falls: claim.Violated, limit: claim.Violated},
		{p: 0, z: 1e-4, heads: 0, tails: 100, falls: claim.Inconclusive, limit: claim.Consistent},
		{p: 0, z: 1e-4, heads: 1, tails: 100, falls: claim.Inconclusive, limit: claim.Violated},
		{p: 0, z: 0, heads: 0, tails: 100, falls: claim.Inconclusive, limit: claim.Inconclusive},
	} {
		rows := filled(t, claim.Options{}, 2, func(l *ledger) {
			odds := func(p float64) float64 { return (1 - p) / p }
			addSums(l, suite.Flags(l.e, suite.AtP(c.p)), odds, forgedSums(c.p, c.z, c.heads, c.tails))
		}).finding.Rows
		require.Len(t, rows, 2)
		assert.Equal(t, c.falls, rows[0].Verdict, "%+v", c)
		assert.Equal(t, c.limit, rows[1].Verdict, "%+v", c)
	}
}

func TestTheProofOfLemma41FailsAsPredictedOnTrueRuns(t *testing.T) {
	f := find(t, claim.Options{Effort: 0.05}, lemma41Fails().Check)
	assert.Equal(t, claim.FailsAsPredicted, f.Verdict, f.Reason)
	assert.Len(t, rowsWhere(f, predicts("Σ₊ = 0")), 1)
	assert.Len(t, rowsWhere(f, predicts("q/p = 3")), 1)
}

func TestTheHighestPathKeepsStrictlyBelowTheBand(t *testing.T) {
	// Here the path is found in whole numbers, since W < 3 − 2∛k means 8k < (3 − W)³.
	// The band is met exactly at k = 1, 8, 27 and so on.
	want := 1.0
	walk := 0
	for k := range 50_000 {
		if room := 3 - (walk + 1); 8*k < room*room*room {
			walk++
		} else {
			walk--
		}
		want += math.Ldexp(1, walk)
	}
	assert.InEpsilon(t, want, greatestSum(3), 1e-12)
}

func TestAPathOfTheUnconditionalCoinHasItsGreatestOffsetAndTheSumOfItsRadii(t *testing.T) {
	var w coinPath
	// The schedule is −4 at k = 8, and −6 at k = 27.
	w.Observe(&algo.Iteration{K: 8, Walk: -7, Radius: wide.Of(0.5)})
	w.Observe(&algo.Iteration{K: 27, Walk: -5, Radius: wide.Of(2)})
	assert.Equal(t, coinPath{offset: 3, radii: 2.5}, w)
	assert.False(t, w.Finished())
}

func TestTheUnconditionalCoinFailsAsPredictedOnlyIfItIsRefutedAndNoRunConverges(t *testing.T) {
	for name, c := range map[string]struct {
		o    claim.Options
		want claim.Verdict
	}{
		"as declared":       {o: claim.Options{Effort: oneRun}, want: claim.FailsAsPredicted},
		"one run converges": {o: tossing("H", oneRun), want: claim.Violated},
		"a fair coin, too far from the minimizer": {
			// Six runs are audited, which is enough to tell a share of ½ from 0.55.
			o: claim.Options{Effort: 0.3, Tamper: func(s algo.Setup) algo.Setup {
				s = withCoin(s, model.Independent{})
				s.X0 = []float64{1e9, 1e9}
				s.Stop.Iterations = min(s.Stop.Iterations, 2048)
				return s
			}},
			want: claim.Inconclusive,
		},
	} {
		rows := rowsWhere(find(t, c.o, unconditionalCoin().Check), predicts("Definition 3.2 is refuted"))
		require.Len(t, rows, 1)
		assert.Equal(t, c.want, rows[0].Verdict, "%s: %s", name, rows[0].Measured)
	}
}

func TestTheBoundOnTheRadiiOfTheUnconditionalCoinIsStrict(t *testing.T) {
	// On tails alone the radii are 1, ½, ¼ …, and their sum rounds to 2.
	for radii, want := range map[float64]claim.Verdict{2: claim.Violated, 2.001: claim.FailsAsPredicted} {
		f := find(t, tossing("T", oneRun), func(e *claim.Env) claim.Finding {
			return checkUnconditionalCoin(e, coinBounds{band: 3, radii: radii})
		})
		assert.Equal(t, want, rowsWhere(f, predicts("Σδ/δ₀"))[0].Verdict, radii)
	}
}

func TestAStallCountsHoweverSmallItsGradient(t *testing.T) {
	nearMinimizer := func(s algo.Setup) algo.Setup {
		s.X0 = slices.Repeat([]float64{1e-5}, len(s.X0))
		return withCoin(s, script("T"))
	}
	f := find(t, claim.Options{Effort: oneRun, Tamper: nearMinimizer}, failureBelowHalf().Check)
	assert.Equal(t, "100 % stalled", f.Measured)
}
