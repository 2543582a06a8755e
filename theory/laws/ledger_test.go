package laws

import (
	"math"
	"sort"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func TestTheDeclaredTestsShareTheFalseAlarmRateAndNoMoreAreAllowed(t *testing.T) {
	l := filled(t, claim.Options{}, 4, func(*ledger) {})
	for range 4 {
		assert.InEpsilon(t, testAlpha/4, l.nextAlpha(), 1e-12)
	}
	want := "theory: " + t.Name() + " makes more than the 4 tests that it declares"
	assert.PanicsWithValue(t, want, func() { l.nextAlpha() })
}

func TestALawReportsItsLargestDeviationFromTheCorrectedFormula(t *testing.T) {
	// A finite run should measure 2 − 0.4. The three values are off by 2 %, −5 % and 1 % of the formula.
	f := filled(t, claim.Options{}, 0, func(l *ledger) {
		for _, value := range []float64{1.64, 1.5, 1.62} {
			l.addEquality(stats.Equality{
				Want:       2,
				Correction: martingale.Interval{Low: -0.5, High: -0.3},
				Got:        between(value-0.1, value+0.1),
				Margin:     0.2,
			})
		}
	}).lawFinding()
	assert.Equal(t, claim.Consistent, f.Verdict)
	assert.Equal(t, "within 5 %", f.Measured)
	assert.Contains(t, f.Power, "all off by more than 11 %, or any one that was off by more than 15 %")
}

func TestAViolatedLawReportsHowManyRowsAgree(t *testing.T) {
	l := filled(t, claim.Options{}, 0, func(l *ledger) {
		l.addEquality(stats.Equality{Want: 2, Got: between(1.9, 2.1), Margin: 0.1})
		l.addEquality(stats.Equality{Want: 2, Got: between(2.1, 2.2), Margin: 0.1})
	})
	assert.Equal(t, "1 of 2 agree", l.lawFinding().Measured)
}

func TestAnExactCalculationForgivesOnlyRounding(t *testing.T) {
	for formula, want := range map[float64]claim.Verdict{
		2 * (1 - 4.1e-9): claim.Violated,
		2 * (1 - 3.9e-9): claim.Consistent,
		3 * (1 + 3.9e-9): claim.Consistent,
		3 * (1 + 4.1e-9): claim.Violated,
		math.NaN():       claim.Violated,
	} {
		values := []exactValue{{formula: formula, truth: martingale.Interval{Low: 2, High: 3}}}
		assert.Equal(t, want, rowOf(t, func(l *ledger) { l.addExact("a range", "x", values) }).Verdict, formula)
	}
}

func TestAnExactCalculationNamesTheFirstValueThatIsWrong(t *testing.T) {
	values := []exactValue{
		{where: "the first", formula: 1, truth: stats.Exactly(1)},
		{where: "the second", formula: 2.5, truth: stats.Exactly(2)},
		{where: "the third", formula: 4, truth: stats.Exactly(3)},
	}
	assert.Equal(t, claim.Row{
		Scenario:  "no runs: counting",
		Predicted: "n = 2.5 at the second",
		Measured:  "between 1.999999992 and 2.000000008",
		Checked:   3,
		Verdict:   claim.Violated,
	}, rowOf(t, func(l *ledger) { l.addExact("counting", "n", values) }))
}

func TestAnExactCalculationIsAsSharpAsItsWidestFiniteEnclosure(t *testing.T) {
	for high, want := range map[float64]string{
		2:     "the same to 8 digits",
		2.019: "the same to 2 digits",
		2.022: "the same to within 1.1 %",
	} {
		values := []exactValue{
			{formula: 2, truth: martingale.Interval{Low: 2, High: high}},
			{formula: math.Inf(1), truth: stats.Exactly(math.Inf(1))},
			{formula: 5, truth: stats.Exactly(5)},
		}
		assert.Equal(t, want, rowOf(t, func(l *ledger) { l.addExact("a range", "x", values) }).Measured)
	}
}

func TestALawClaimsOnlyThePowerOfTheChecksThatItMade(t *testing.T) {
	const sampled = "No value was measured well enough to find an error."
	exactly := func(l *ledger, high float64) {
		l.addExact("a range", "x", []exactValue{{formula: 1, truth: martingale.Interval{Low: 1, High: high}}})
	}
	l := newLedger(nil, claim.Consistent, 0)
	assert.Equal(t, sampled, l.lawFinding().Power)
	exactly(l, 1.05)
	assert.Contains(t, l.lawFinding().Power, "fixes the formula to 1 digit")
	exactly(l, 1.0005)
	exactly(l, 1.005)
	assert.Equal(t, sampled+" Besides, an exact calculation fixes the formula to 3 digits.", l.lawFinding().Power)
	l.coinError = 0.004
	assert.Equal(t, sampled+" Besides, an exact calculation fixes the formula to 3 digits, and the runs would have "+
		"shown a single step that broke its rule, or an error of more than 0.004 in the chance of a good model.",
		l.lawFinding().Power)
}

func TestACoinPassesOnlyIfItsShareIsKnownToFiveHundredths(t *testing.T) {
	s := scenarioOf(t, "--p 0.5")
	// The first number of tosses that is enough is found from the interval itself.
	fair := func(heads int) martingale.Tally { return martingale.Tally{Heads: int64(heads), Tails: int64(heads)} }
	enough := sort.Search(10_000, func(heads int) bool { return fair(heads).Interval(testAlpha).Low >= 0.45 })
	for heads, want := range map[int]claim.Verdict{enough - 1: claim.Inconclusive, enough: claim.Consistent} {
		assert.Equal(t, want, rowOf(t, func(l *ledger) { l.addCoin(s, fair(heads)) }).Verdict, heads)
	}
}

func TestACoinIsRefutedOnEitherSideAndLeavesOpenItsFurthestEnd(t *testing.T) {
	s := scenarioOf(t, "--p 0.25")
	for heads, want := range map[int64]claim.Verdict{
		240_000: claim.Violated, 249_000: claim.Consistent, 251_000: claim.Consistent, 260_000: claim.Violated,
	} {
		tosses := martingale.Tally{Heads: heads, Tails: 1_000_000 - heads}
		l := filled(t, claim.Options{}, 2, func(l *ledger) {
			l.addCoin(s, tosses)
			l.addCoin(s, martingale.Tally{Heads: 1e7, Tails: 3e7})
		})
		assert.Equal(t, want, l.finding.Verdict, heads)
		interval := tosses.Interval(testAlpha / 2)
		assert.InDelta(t, max(math.Abs(interval.Low-0.25), math.Abs(interval.High-0.25)), l.coinError, 1e-12, heads)
	}
}

func TestARootIsFoundToTheLastDigit(t *testing.T) {
	assert.InEpsilon(t, math.Sqrt2, root(func(x float64) float64 { return x*x - 2 }, 1, 1000), 1e-15)
	assert.Equal(t, 0.25, root(func(x float64) float64 { return x - 0.25 }, 0, 1))
}
