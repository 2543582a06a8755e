package laws

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func TestTheRootOfTheDriftHasItsClosedForms(t *testing.T) {
	assert.InDelta(t, 0.5, driftRoot(2, 0.5, 0), 1e-12)
	assert.InDelta(t, 0.75, driftRoot(2, 0.125, 0), 1e-12)
	assert.InDelta(t, (0.75-0.5)/(1-0.5), driftRoot(2, 0.125, 0.5), 1e-12)
	assert.InDelta(t, 0, driftRoot(2, 0.5, 0.6), 1e-12)
}

func TestTheThresholdThatTheCommandsPrintIsHeldToTheTruthToo(t *testing.T) {
	// The formula agrees with this forged truth, so only the printed ⅓ can refute it.
	values := exactThreshold(scenarioOf(t, "--gamma-inc 4"), 0.3, 0.3)
	row := rowOf(t, func(l *ledger) { l.addExact("the root", "p₀", values) })
	assert.Equal(t, "p₀ = 0.3333333333 at --gamma-inc 4, as the commands print it", row.Predicted)
	assert.Equal(t, claim.Violated, row.Verdict)
}

func TestASearchNarrowsWithTheEffortAndIsNeverWiderThanStated(t *testing.T) {
	for _, c := range []struct {
		effort, width float64
		runs          int
		budget        int64
	}{
		{effort: 0.25, width: 0.039, runs: 4, budget: 2e7},
		{effort: 1, width: 0.025, runs: 8, budget: 2e7},
		{effort: 4, width: 0.0125, runs: 16, budget: 8e7},
	} {
		filled(t, claim.Options{Effort: c.effort, Workers: 3}, 0, func(l *ledger) {
			s := suite.Flags(l.e, "--p 0.9")
			search := newSearch(l.e, s, 0.01)
			assert.Equal(t, 0.3, search.Setup(0.3).Guarantee().P)
			search.Setup = nil
			want := montecarlo.Search{
				Seed: s.Seed, Alpha: 0.01, Width: c.width, Runs: c.runs, Budget: c.budget, Workers: 3,
			}
			assert.Equal(t, want, search)
		})
	}
}

func TestABracketMustHoldThePredictionAndBeNarrowAndConfirmed(t *testing.T) {
	for name, c := range map[string]struct {
		spoil func(*montecarlo.Threshold)
		want  claim.Verdict
	}{
		"as found":      {spoil: func(*montecarlo.Threshold) {}, want: claim.Consistent},
		"too high":      {spoil: func(f *montecarlo.Threshold) { f.Interval.Low = 0.501 }, want: claim.Violated},
		"too low":       {spoil: func(f *montecarlo.Threshold) { f.Interval.High = 0.499 }, want: claim.Violated},
		"no threshold":  {spoil: func(f *montecarlo.Threshold) { f.Exists = false }, want: claim.Inconclusive},
		"too wide":      {spoil: func(f *montecarlo.Threshold) { f.Narrow = false }, want: claim.Inconclusive},
		"not confirmed": {spoil: func(f *montecarlo.Threshold) { f.Confirmed = false }, want: claim.Inconclusive},
	} {
		found := montecarlo.Threshold{Exists: true, Narrow: true, Confirmed: true}
		found.Interval = martingale.Interval{Low: 0.49, High: 0.52}
		c.spoil(&found)
		row := rowOf(t, func(l *ledger) { addBracket(l, claim.Scenario{}, "p₀", 0.5, found) })
		assert.Equal(t, c.want, row.Verdict, name)
	}
}

func TestABracketResolvesErrorsBeyondItsFurthestEnd(t *testing.T) {
	for _, bracket := range []stats.Estimate{between(0.49, 0.52), between(0.48, 0.51)} {
		found := montecarlo.Threshold{
			Estimate: bracket.Value,
			Interval: bracket.Interval,
			Probes:   []montecarlo.Probe{{Iterations: 30}, {Iterations: 12}},
		}
		l := filled(t, claim.Options{}, 0, func(l *ledger) { addBracket(l, claim.Scenario{}, "p₀", 0.5, found) })
		f := l.lawFinding()
		assert.InDelta(t, 0.04, f.Rows[0].Resolution, 1e-12)
		assert.EqualValues(t, 42, f.Checked)
		assert.Equal(t, "within 1 %", f.Measured)
	}
}

func TestASearchThatFailsGivesNoRowAndCountsNoWork(t *testing.T) {
	var points figure.Series
	f := find(t, claim.Options{}, func(e *claim.Env) claim.Finding {
		l := newLedger(e, claim.Consistent, 1)
		searchThreshold(l, suite.Flags(e, "--x0 0,0"), "p₀", 0.5, &points, 1)
		return l.finding
	})
	assert.Equal(t, claim.Finding{
		Verdict: claim.Inconclusive,
		Reason:  "a run ended in an error: x0 is stationary to rounding; start elsewhere",
	}, f)
	assert.Empty(t, points.X)
}

func TestTheChanceOfALuckyDirectionHasItsClosedForms(t *testing.T) {
	// In the plane the angle is uniform. In space its cosine is, by Archimedes' theorem on the sphere and cylinder.
	assert.InDelta(t, 1./3, capByQuadrature(2, 0.5), 1e-12)
	assert.InDelta(t, 0.4, capByQuadrature(3, 0.2), 1e-12)
	assert.InDelta(t, (0.5-0.4)/(1-0.4), luckyThreshold(3, 0.2), 1e-12)
}

func TestABadModelMustEnlargeTheRadiusExactlyWhenItIsLucky(t *testing.T) {
	at := problem.NewPoint(problem.Sphere(4), []float64{2, 0, 0, 0})
	for _, c := range []struct {
		coin  model.Side
		g     []float64
		grows bool
	}{
		{coin: model.Tails, g: []float64{1, 1, 1, 1}, grows: true}, // Its cosine is exactly η₁ = ½.
		{coin: model.Tails, g: []float64{0.99, 1.01, 1, 1}},
		{coin: model.Heads, g: []float64{-2, 0, 0, 0}, grows: true},
	} {
		for next, grown := range map[float64]bool{4: true, 0.5: false} {
			it := algo.Iteration{At: at, Coin: c.coin, Model: model.Model{G: c.g}, NextRadius: wide.Of(next)}
			assert.Equal(t, c.grows == grown, radiusFollowsLuck().start(walkConstants())(&it), "%+v to %g", c, next)
		}
	}
}

func TestLuckIsCountedOverTheBadModelsAlone(t *testing.T) {
	var w luck
	w.Observe(&algo.Iteration{Coin: model.Heads, Radius: wide.Of(1), NextRadius: wide.Of(2)})
	for _, next := range []float64{2, 1, 0.5} {
		w.Observe(&algo.Iteration{Coin: model.Tails, Radius: wide.Of(1), NextRadius: wide.Of(next)})
	}
	assert.Equal(t, martingale.Tally{Heads: 1, Tails: 2}, w.bad)
	assert.False(t, w.Finished())
}

func TestMoreLuckMeansALowerThreshold(t *testing.T) {
	bad := martingale.Tally{Heads: 2000, Tails: 8000}
	q := luckEquality(scenarioOf(t, "--eta1 0.5"), luckyThreshold, bad, testAlpha)
	a := bad.Interval(testAlpha)
	assert.InDelta(t, 0.25, q.Want, 1e-12)
	assert.InDelta(t, 0.3/0.8, q.Got.Value, 1e-12)
	assertInterval(t, (0.5-a.High)/(1-a.High), (0.5-a.Low)/(1-a.Low), q.Got.Interval)
	assertMargin(t, 0.06, q)
}

func TestASearchBracketsTheThresholdAndCountsItsWork(t *testing.T) {
	var points figure.Series
	f := find(t, claim.Options{Effort: 0.01}, func(e *claim.Env) claim.Finding {
		l := newLedger(e, claim.Consistent, 1)
		searchThreshold(l, suite.Flags(e, "--dim 1 --gamma-inc 4"), "p₀", 1./3, &points, 4)
		return l.finding
	})
	assert.Equal(t, claim.Consistent, f.Verdict, f.Reason)
	assert.Positive(t, f.Runs)
	assert.Equal(t, f.Checked, f.Iterations)
	require.Equal(t, figure.Values{4}, points.X)
	assert.Less(t, points.High[0]-points.Low[0], 0.04)
}

func TestTheLuckOfTrueRunsGivesTheThreshold(t *testing.T) {
	f := filled(t, claim.Options{Effort: 0.02}, 2, func(l *ledger) {
		measureLuck(l, suite.Flags(l.e, luckyFlags, "--eta1 0.5"), luckyThreshold)
	}).finding
	assert.Equal(t, claim.Consistent, f.Verdict, f.Reason)
	assert.Len(t, rowsWhere(f, isSampled), 1)
}
