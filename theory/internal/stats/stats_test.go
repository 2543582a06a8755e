package stats_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func measured(low, high float64) stats.Estimate {
	return stats.Estimate{Value: (low + high) / 2, Interval: martingale.Interval{Low: low, High: high}}
}

func TestAnEqualityIsJudgedOnBothSides(t *testing.T) {
	for _, c := range []struct {
		name               string
		effort, want       float64
		got                stats.Estimate
		correction         martingale.Interval
		verdict, ifAtLeast claim.Verdict
	}{
		{"inside", 1, 10, measured(9.1, 10.9), stats.Exactly(0), claim.Consistent, claim.Consistent},
		{"negative", 1, -10, measured(-10.9, -9.1), stats.Exactly(0), claim.Consistent, claim.Consistent},
		{"too high a formula", 1, 10, measured(9, 9.99), stats.Exactly(0), claim.Violated, claim.Violated},
		{"too low a formula", 1, 10, measured(10.01, 19), stats.Exactly(0), claim.Violated, claim.Consistent},
		{"as wide as the margin", 1, 10, measured(9, 11), stats.Exactly(0), claim.Consistent, claim.Consistent},
		{"wide, from 10 up", 1, 10, measured(10, 19), stats.Exactly(0), claim.Inconclusive, claim.Inconclusive},
		{"too wide", 1, 10, measured(8.99, 11.01), stats.Exactly(0), claim.Inconclusive, claim.Inconclusive},
		{"a quarter of the effort allows twice the width", 0.25, 10, measured(8.01, 11.99), stats.Exactly(0), claim.Consistent, claim.Consistent},
		{"but no more", 0.25, 10, measured(7.99, 12.01), stats.Exactly(0), claim.Inconclusive, claim.Inconclusive},
		{"more effort asks no more", 8, 10, measured(9.01, 10.99), stats.Exactly(0), claim.Consistent, claim.Consistent},
		{"the widest margin", 1e-4, 10, measured(5.01, 14.99), stats.Exactly(0), claim.Consistent, claim.Consistent},
		{"no effort excuses more", 1e-4, 10, measured(4.99, 15.01), stats.Exactly(0), claim.Inconclusive, claim.Inconclusive},
		{"corrected", 1, 10, measured(6.6, 6.9), martingale.Interval{Low: -3.2, High: -3}, claim.Consistent, claim.Consistent},
		{"corrected from above", 1, 10, measured(6.9, 7.3), martingale.Interval{Low: -3.2, High: -3}, claim.Consistent, claim.Consistent},
		{"short of the correction", 1, 10, measured(6.6, 6.79), martingale.Interval{Low: -3.2, High: -3}, claim.Violated, claim.Violated},
		{"past the correction", 1, 10, measured(7.01, 7.3), martingale.Interval{Low: -3.2, High: -3}, claim.Violated, claim.Consistent},
	} {
		rigged.Env(t, claim.Options{Effort: c.effort}, func(e *claim.Env) {
			q := stats.Equality{Want: c.want, Got: c.got, Correction: c.correction, Margin: 0.1}
			assert.Equal(t, c.verdict, q.Row(e, claim.Consistent).Verdict, c.name)
			assert.Equal(t, c.ifAtLeast, q.AtLeast(e, claim.Consistent).Verdict, c.name)
		})
	}
}

func TestARowShowsTheFormulaAndTheErrorThatItWouldHaveFound(t *testing.T) {
	rigged.Env(t, claim.Options{}, func(e *claim.Env) {
		q := stats.Equality{Formula: "2·5", Want: 10, Got: measured(9.8, 10.5), Cases: 7, Margin: 0.1}
		above := q.Row(e, claim.Consistent)
		assert.Equal(t, "2·5 = 10", above.Predicted)
		assert.Equal(t, "10.2 [9.8, 10.5]", above.Measured)
		assert.InDelta(t, 0.05, above.Resolution, 1e-12)
		assert.Zero(t, q.AtLeast(e, claim.Consistent).Resolution)
		assert.Equal(t, "2·5 ≥ 10", q.AtLeast(e, claim.Consistent).Predicted)

		q.Got = measured(7.7, 9.1)
		q.Correction = martingale.Interval{Low: -1.1, High: -0.9}
		below := q.Row(e, claim.Consistent)
		assert.Equal(t, "2·5 = 10, or 9 in a finite run", below.Predicted)
		assert.InDelta(t, 0.14, below.Resolution, 1e-12)
		assert.Regexp(t, "all off by more than 5 %.* any one .* more than 14 %", stats.EqualityPower([]claim.Row{below, {}, above}))
	})
	assert.Contains(t, stats.EqualityPower([]claim.Row{{}}), "No value")
	assert.Equal(t, "0.25 %", stats.Percent(0.0025))
	assert.Equal(t, "250 %", stats.Percent(2.5))
}

func TestACorrectionIsShownOnlyIfItChangesTheFourthDigit(t *testing.T) {
	rigged.Env(t, claim.Options{}, func(e *claim.Env) {
		for correction, want := range map[float64]string{1: "a = 2000", 1.05: "a = 2000, or 2001 in a finite run"} {
			q := stats.Equality{Formula: "a", Want: 2000, Correction: stats.Exactly(correction)}
			assert.Equal(t, want, q.Row(e, claim.Consistent).Predicted)
		}
	})
}

func TestAnUnboundedIntervalResolvesNothing(t *testing.T) {
	rigged.Env(t, claim.Options{}, func(e *claim.Env) {
		row := stats.Equality{Want: 1, Got: stats.MedianOf(nil, 0.05), Margin: 0.1}.Row(e, claim.Consistent)
		assert.Equal(t, claim.Inconclusive, row.Verdict)
		assert.Zero(t, row.Resolution, "JSON has no infinity")
	})
}

// The power is worked out here from the binomial law itself.
func TestTheSmallestShortfallIsFoundNinetyNineTimesInAHundred(t *testing.T) {
	const alpha = 1e-5
	for _, n := range []int64{2000, 50_000} {
		for _, p := range []float64{0.5, 0.97} {
			shortfall := stats.SmallestShortfall(n, p, alpha)
			assert.True(t, stats.Detects(n, p, 1.01*shortfall, alpha))
			assert.False(t, stats.Detects(n, p, 0.99*shortfall, alpha))
			most := int64(float64(n) * p)
			for !(martingale.Tally{Heads: most, Tails: n - most}).Below(p).Rejects(alpha) {
				most--
			}
			power := distuv.Binomial{N: float64(n), P: p - shortfall}.CDF(float64(most))
			assert.InDelta(t, 0.991, power, 0.003, "n = %d, p = %g", n, p)
		}
	}
	assert.InDelta(t, 0.5, stats.SmallestShortfall(3, 0.5, alpha), 1e-9)
}

func TestARefutationOutweighsALackOfPower(t *testing.T) {
	assert.Equal(t, claim.Violated, stats.Judge(true, false, claim.Holds))
	assert.Equal(t, claim.Violated, stats.Judge(true, true, claim.Holds))
	assert.Equal(t, claim.Inconclusive, stats.Judge(false, false, claim.Holds))
	assert.Equal(t, claim.FailsAsPredicted, stats.Judge(false, true, claim.FailsAsPredicted))
	rows := []claim.Row{{Verdict: claim.Holds}, {Verdict: claim.Violated}, {Verdict: claim.Inconclusive}, {Verdict: claim.Consistent}}
	assert.Equal(t, "2 of 4 agree", stats.Agreeing(rows))
}
