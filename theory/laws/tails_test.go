package laws

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func TestTheTailSumsAreTheExactLaws(t *testing.T) {
	law := martingale.Evolve(21, 5, func(int, int) float64 { return 0.7 })
	for _, k := range []int{5, 6, 20, 21} {
		assert.InEpsilon(t, law.Survival[k], math.Exp(logUnclimbed(0.7, 5, k)), 1e-10, k)
	}
	assert.InEpsilon(t, 11.0/1024, math.Exp(logFewHeads(0.5, 10, 1)), 1e-12)
	assert.InEpsilon(t, 0.16/7.2, boundExponent(0.9, 0.5), 1e-12)
}

func TestARunThatConvergesAtALookHasNoWeightThere(t *testing.T) {
	w := newReweighed(0.9)
	w.observe(&heights{walk: [looks]int64{2, 4}, seen: 2}, algo.Result{Status: algo.Converged, Iterations: 16})
	assert.InEpsilon(t, math.Pow(1.8, 5)*math.Pow(0.2, 3), w.chance(0, 0.05).Value, 1e-12)
	assert.Zero(t, w.chance(1, 0.05).Value)
}

func TestSlightlyWrongTailsAreRefuted(t *testing.T) {
	rate := claim.Claim{ID: "rate", Check: func(e *claim.Env) claim.Finding {
		return checkTailRate(e, func(p float64) float64 { return 1.01 * exactRate(p) })
	}}
	bound := claim.Claim{ID: "bound", Check: func(e *claim.Env) claim.Finding {
		return checkTailBound(e, func(p, threshold float64) float64 { return 1.1 * boundExponent(p, threshold) })
	}}
	reports, err := claim.Verify(t.Context(), []claim.Claim{rate, bound}, 2, claim.Options{Seed: 1, Effort: 0.25})
	require.NoError(t, err)
	for _, row := range reports[0].Rows {
		assert.Equal(t, claim.Violated, row.Verdict, row.Scenario)
	}
	assert.Equal(t, claim.Violated, reports[1].Verdict)
}

func TestARunOnTheLadderConvergesWhenItsWalkFirstReachesFive(t *testing.T) {
	for tosses, want := range map[string]int64{"H": 5, "HHHHTTH": 9} {
		filled(t, tossing(tosses, oneRun), 0, func(l *ledger) {
			claim.Watch(l.e, ladder(l.e, 0.5, 20), 1, newWholeRun, func(_ int, _ wholeRun, r algo.Result) {
				assert.Equal(t, algo.Converged, r.Status, tosses)
				assert.Equal(t, want, r.Iterations, tosses)
				assert.EqualValues(t, ladderLevels, r.Walk, tosses)
			})
		})
	}
}

func TestTheBinomialLawComesNearTheBoundForSmallP(t *testing.T) {
	var closest float64
	row := rowOf(t, func(l *ledger) { closest = addBinomialTails(l, boundExponent) })
	assert.Equal(t, claim.Consistent, row.Verdict)
	// For small p the law is Poisson's, whose exponent is λ + (1 − λ)ln(1 − λ) where the bound has λ²/2.
	// The closest case has p = 0.012 and λ = 1/12. Its trials are not quite rare, nor quite endless.
	const lambda = 1. / 12
	assert.InDelta(t, lambda*lambda/2/(lambda+(1-lambda)*math.Log(1-lambda)), closest, 0.025)
}

func TestSlowRunsRefuteABoundBelowTheirIntervalAndConfirmOneAboveIt(t *testing.T) {
	// If all of 20 runs are slow, the share is at least (α/2)^(1/20). If none is, it is at most 1 less that.
	const runs, horizon = 20, 10
	least := math.Pow(testAlpha/2, 1./runs)
	most := 1 - math.Pow(stats.EvidenceAlpha/2, 1./runs)
	for _, c := range []struct {
		tosses string
		bound  float64
		want   claim.Verdict
	}{
		{tosses: "T", bound: 0.99 * least, want: claim.Violated},
		{tosses: "T", bound: 1.01 * least, want: claim.Inconclusive},
		{tosses: "T", bound: 1, want: claim.Consistent},
		{tosses: "H", bound: 0.99 * most, want: claim.Inconclusive},
		{tosses: "H", bound: 1.01 * most, want: claim.Consistent},
	} {
		exponent := func(float64, float64) float64 { return -math.Log(c.bound) / horizon }
		filled(t, tossing(c.tosses, 1), 1, func(l *ledger) {
			row := slowRuns(l, ladder(l.e, 0.75, horizon), runs, exponent)
			assert.Equal(t, c.want, row.Verdict, "%+v", c)
			assert.EqualValues(t, runs, row.Checked)
		})
	}
}

func TestRunsOnTheSphereCanOnlyRefuteTheTailBound(t *testing.T) {
	for tosses, want := range map[string]claim.Verdict{"H": "", "T": claim.Violated} {
		rows := find(t, tossing(tosses, oneRun), tailBound().Check).Rows
		assert.Equal(t, want, rows[len(rows)-1].Verdict, tosses)
	}
}

func TestTheRateOfTheLawIsKnownToSevenDigits(t *testing.T) {
	// 2√(pq) is 0.6 at p = 0.9, and 0.8 at p = 0.8.
	for p, want := range map[float64]float64{0.9: 0.6, 0.8: 0.8} {
		assert.InEpsilon(t, want, exactRate(p), 1e-12)
		assertInterval(t, want*(1-2e-8), want*(1+2e-8), rateOfLaw(p))
	}
}

func TestTheWalkIsNotedAfterEveryEighthIteration(t *testing.T) {
	var h heights
	for k := range int64(23) {
		h.Observe(&algo.Iteration{K: k, Walk: -k - 1})
	}
	assert.Equal(t, heights{walk: [looks]int64{-8, -16}, seen: 2}, h)
}

func TestARunHasTheWeightOfItsTossesAtEachLookThatItReaches(t *testing.T) {
	// At the first look W = −2 means 3 heads and 5 tails, and at the second W = 4 means 10 and 6.
	w := newReweighed(0.75)
	w.observe(&heights{walk: [looks]int64{-2, 4}, seen: 2}, algo.Result{Status: algo.Censored, Iterations: 16})
	assert.InEpsilon(t, math.Pow(1.5, 3)*math.Pow(0.5, 5), w.chance(0, 0.05).Value, 1e-12)
	assert.InEpsilon(t, math.Pow(1.5, 10)*math.Pow(0.5, 6), w.chance(1, 0.05).Value, 1e-12)
	assert.Zero(t, w.chance(2, 0.05).Value)

	// One run leaves everything open, from no chance at all to the greatest weight, that of W = 4.
	assertInterval(t, 0, math.Pow(1.5, 6)*math.Pow(0.5, 2), w.chance(0, 0.05).Interval)
}

func TestTheRateIsHeldToTheRootOfTheChanceAtIteration136(t *testing.T) {
	w := newReweighed(0.9)
	for range 1000 {
		w.observe(&heights{seen: looks}, algo.Result{Status: algo.Censored})
	}
	q := w.equality(claim.Scenario{}, exactRate, testAlpha)
	// With W = 0 the weight is (2p·2q)⁶⁸.
	assert.InEpsilon(t, 0.6, q.Got.Value, 1e-12)
	assert.EqualValues(t, 1000, q.Cases)
	law := martingale.Evolve(136, 5, func(int, int) float64 { return 0.9 })
	finite := math.Pow(floats.Sum(law.Mass), 1./136)
	assertInterval(t, finite-0.6*(1+2e-8), finite-0.6*(1-2e-8), q.Correction)
	assertMargin(t, 0.01, q)
}

func TestTheTailBoundIsTriedOnlyFromWhereItBeginsAndStatesItsPower(t *testing.T) {
	f := find(t, tossing("H", oneRun), tailBound().Check)
	// It begins at k = 2A/(p − ½). On the ladder 2A is m, and on the sphere it is below the hitting level.
	for _, row := range f.Rows[1:] {
		s := scenarioOf(t, row.Scenario).Setup
		twiceA := float64(ladderLevels)
		if len(s.X0) > 1 {
			twiceA = hittingLevel(s, s.Stop.Tol)
		}
		assert.GreaterOrEqual(t, float64(s.Stop.Iterations)*(s.Guarantee().P-0.5), twiceA-1e-9, row.Scenario)
	}

	var spare float64
	const says = "The binomial law would have refuted an exponent that was larger by more than %f"
	_, err := fmt.Sscanf(f.Power, says, &spare)
	require.NoError(t, err)
	for percent, want := range map[float64]claim.Verdict{spare - 0.1: claim.Consistent, spare + 0.1: claim.Violated} {
		larger := func(p, threshold float64) float64 { return (1 + percent/100) * boundExponent(p, threshold) }
		assert.Equal(t, want, rowOf(t, func(l *ledger) { addBinomialTails(l, larger) }).Verdict, percent)
	}
}

func TestTheRateIsMeasuredOnNoFewerThan30000Runs(t *testing.T) {
	for effort, want := range map[float64]int64{1. / 64: 30_000, 0.5: 40_000} {
		f := find(t, tossing("H", effort), tailRate().Check)
		assert.Equal(t, want, f.Runs, effort)
		assert.Empty(t, f.Figures[0].Series[0].X, "a chance that may be 0 has no place on the axis")
	}
}
