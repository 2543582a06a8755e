package laws

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func TestAToleranceIsHitByTheFirstAcceptedStepBelowIt(t *testing.T) {
	h := hits{finest: 3}
	end := algo.Result{Iterations: 50}
	for k, step := range []struct {
		walk     int64
		accepted bool
		gradient float64
	}{
		{walk: 1, accepted: true, gradient: 1},
		{walk: 2, gradient: 0.9},
		{walk: 1, accepted: true, gradient: 0.5},
		{walk: 3, accepted: true, gradient: 0.2},
		{walk: 4, gradient: 0.2},
	} {
		next := onParabola(step.gradient)
		h.Observe(&algo.Iteration{K: int64(k), Walk: step.walk, Accepted: step.accepted, Next: next})
	}
	// The tolerances are 1, ½, ¼ and ⅛. The end of the run stands in for the last, which was not reached.
	for j, want := range [][2]float64{{3, 2}, {4, 3}, {4, 3}, {50, 4}} {
		iteration, height := h.at(j, end)
		assert.Equal(t, want, [2]float64{iteration, height}, j)
	}
	assert.False(t, h.Finished())
	h.Observe(&algo.Iteration{K: 5, Accepted: true, Next: onParabola(0.001)})
	assert.True(t, h.Finished())
	assert.Equal(t, []float64{3, 4, 4, 6}, h.times)
}

func TestHitsAreDrawnAsTheirMeanAndRangeIfThereAreAny(t *testing.T) {
	var points figure.Series
	drawHits(&points, 1, []float64{5})
	drawHits(&points, 2, nil)
	drawHits(&points, 3, []float64{9, 2, 1})
	want := figure.Series{X: []float64{2, 8}, Y: []float64{5, 4}, Low: []float64{5, 1}, High: []float64{5, 9}}
	assert.Equal(t, want, points)
}

func TestTheHittingLevelIsTheFirstAboveTwiceSOverBetaSquared(t *testing.T) {
	// Here f(x₀) − f_* = 2, C = ¼ and S = (1 + 4·2/¼)/¾ = 44. At ε = 0.7, β = ε/8 and 2S/β² = 11,493.9.
	s := scenarioOf(t, "--dim 1 --x0 2 --bad zero --eta1 0.5").Setup
	assert.Equal(t, 11_494.0, hittingLevel(s, 0.7))

	// This f has a lower bound that is not 0, which only shifts it.
	s.Problem = raised{Known: problem.Sphere(1), by: 3}
	assert.Equal(t, 11_494.0, hittingLevel(s, 0.7))
}

// raised is a problem with a constant added.
type raised struct {
	problem.Known
	by float64
}

func (r raised) Value(x []float64) float64 { return r.Known.Value(x) + r.by }

func (r raised) Constants(x0 []float64, deltaMax float64) problem.Constants {
	c := r.Known.Constants(x0, deltaMax)
	c.Lower += r.by
	return c
}

func TestADeadlineMustAllowAllTheTimeThatTheExactLawNeeds(t *testing.T) {
	for spare, want := range map[float64]claim.Verdict{
		-1: claim.Violated, 0: claim.Consistent, math.NaN(): claim.Violated,
	} {
		d := deadlines{iteration: func(p, level, risk float64) float64 {
			survival := martingale.ClimbSurvival(p, int(level), 20_000)
			return spare + float64(slices.IndexFunc(survival, func(chance float64) bool { return chance < risk }))
		}}
		var share float64
		assert.Equal(t, want, rowOf(t, func(l *ledger) { share = d.addExactDeadline(l) }).Verdict, spare)
		if spare == -1 {
			assert.Greater(t, share, 1.0)
			assert.InDelta(t, 1, share, 1e-3)
		}
	}
}

func TestEachRunIsHeldToTheLevelAndTheDeadline(t *testing.T) {
	// After two tails the radius is ¼, and then doubles. So the steps ¼, ½ and 1 reach the minimizer at iteration 5,
	// where W = 1. On tails alone a run lasts one iteration longer than the first deadline.
	const flags = "--dim 1 --x0 1.75 --model taylor --bad zero --eta2 0.1 --tol 0 --p 0.75"
	for name, c := range map[string]struct {
		tosses          string
		level, deadline float64
		want            claim.Verdict
		measured        string
	}{
		"just in time": {
			tosses: "TTH", level: 2, deadline: 5, want: claim.Consistent,
			measured: "up to 50 % of a level and 100 % of a deadline were used; 0 runs are unfinished",
		},
		"late": {
			tosses: "TTH", level: 2, deadline: 4.9, want: claim.Violated,
			measured: "up to 50 % of a level and 102 % of a deadline were used; 0 runs are unfinished",
		},
		"at the level": {
			tosses: "TTH", level: 1, deadline: 10, want: claim.Violated,
			measured: "up to 100 % of a level and 50 % of a deadline were used; 0 runs are unfinished",
		},
		"never": {
			tosses: "T", level: 2, deadline: 10, want: claim.Violated,
			measured: "up to 0 % of a level and 110 % of a deadline were used; 3 runs are unfinished",
		},
	} {
		d := deadlines{
			level: func(algo.Setup, float64) float64 { return c.level },
			iteration: func(_, _, risk float64) float64 {
				assert.InEpsilon(t, testAlpha/24, risk, 1e-12, "three runs and eight tolerances share the risk")
				return c.deadline
			},
		}
		l := filled(t, tossing(c.tosses, 0.04), 1, func(l *ledger) { d.addRuns(l, suite.Flags(l.e, flags)) })
		row := l.finding.Rows[0]
		assert.Equal(t, c.want, row.Verdict, name)
		assert.Equal(t, c.measured, row.Measured, name)
		assert.EqualValues(t, 24, row.Checked, name)
	}
}

func TestARunThatIsUnfinishedBeforeItsLaterDeadlinesGivesNoPass(t *testing.T) {
	// The one good model takes ‖∇f‖ to ¾, and the run ends at iteration 11, before the second deadline.
	d := deadlines{
		level:     func(_ algo.Setup, eps float64) float64 { return 10 / eps },
		iteration: func(_, level, _ float64) float64 { return level },
	}
	var got *timing
	f := filled(t, tossing("HT", oneRun), 1, func(l *ledger) {
		got = d.addRuns(l, suite.Flags(l.e, "--dim 1 --x0 1.75 --bad zero --tol 0"))
	}).finding
	assert.Equal(t, claim.Inconclusive, f.Verdict)
	assert.Equal(t, "ε = 1 by level 10 and iteration 10; ε = 0.0078125 by iteration 1.28e+03", f.Rows[0].Predicted)
	assert.Equal(t, [8][]float64{{1}}, got.times)
	assert.InDelta(t, 11./20, got.ofDeadline, 1e-12)
}

func TestTheExponentOfStagesIsThatOfTheirCounts(t *testing.T) {
	// Stage 5 is 2⁷ times as long as stage 3.
	assert.InDelta(t, 3.5, exponentOf(func(j int) float64 { return []float64{3: 3, 4: 100, 5: 384}[j] }, 5), 1e-12)
	// Far out the hill has ‖∇f‖ ∝ x⁻³, so a stage has a length in proportion to ε^(−1/3).
	assert.InDelta(t, 4./3, idealExponent(problem.Hill(1), 60), 1e-9)
	// The tail has ‖∇f‖ ∝ x^(−1.1).
	assert.InDelta(t, 1+1/1.1, idealExponent(problem.Tail(1), 60), 1e-9)
}

func TestTheExponentOfARunComesFromItsLastStageAndTheOneTwoBefore(t *testing.T) {
	// With δ_max = 1/64 every step has that length. Then ‖∇f‖ falls from 1 to below 2⁻ʲ in 65 − 2⁶⁻ʲ iterations.
	const flags = "--dim 1 --x0 1 --delta0 0.015625 --delta-max 0.015625 --tol 0 --p 1"
	for iterations, want := range map[string]float64{
		"100": -1,   // Stage 4 has 4 iterations, and stage 2 has 16.
		"59":  -1.5, // The run ends two iterations into stage 4.
		"50":  -2,   // A stage that is not reached counts as one iteration.
	} {
		filled(t, claim.Options{Effort: oneRun}, 0, func(l *ledger) {
			var points figure.Series
			s := suite.Flags(l.e, flags, "--iterations", iterations)
			assert.Equal(t, []float64{want}, watchStages(l.e, s, 4, &points))
			if iterations == "100" {
				assert.Equal(t, figure.Values{4, 8, 16}, points.X)
				assert.Equal(t, figure.Values{49, 57, 61}, points.Y)
			}
		})
	}
}

func TestTheMedianExponentAllowsForItsOffsetAndTheEndsOfAStage(t *testing.T) {
	q := exponentEquality(claim.Scenario{}, 1.5, -0.005, []float64{1.7, 1.3, 1.4}, testAlpha)
	assert.Equal(t, 1.4, q.Got.Value)
	assertInterval(t, -0.025, 0.015, q.Correction)
	assertMargin(t, 0.08, q)
}

func TestTheClaimsOnComplexityPassOnTrueRuns(t *testing.T) {
	for _, c := range []claim.Claim{complexity(), complexityExponent(), tailBound()} {
		f := find(t, claim.Options{Effort: 0.15}, c.Check)
		assert.Equal(t, claim.Consistent, f.Verdict, "%s: %s", c.ID, f.Reason)
	}
}

func TestTheShareOfTheDeadlineThatIsReportedIsTheGreatestOfAllScenarios(t *testing.T) {
	// No run gets anywhere, so each lasts 1 iteration beyond its deadline.
	byP := deadlines{
		level:     func(algo.Setup, float64) float64 { return 1 },
		iteration: func(p, _, _ float64) float64 { return map[float64]float64{0.6: 2, 0.9: 10}[p] },
	}
	f := find(t, tossing("T", oneRun), func(e *claim.Env) claim.Finding { return checkComplexity(e, byP) })
	assert.Equal(t, "150 % of it used", f.Measured)
}

// stretched has the gradient −exp(−√x), for x ≥ 1.
type stretched struct{ problem.Smooth }

func (stretched) Gradient(g, x []float64) { g[0] = -math.Exp(-math.Sqrt(x[0])) }

func TestTheIdealExponentComesFromTheLengthsOfTheStages(t *testing.T) {
	// Tolerance j is reached at x = (j·ln 2)², so stage j has a length in proportion to 2j − 1.
	assert.InDelta(t, 1+math.Log2(13./9)/2, idealExponent(stretched{problem.Sphere(1)}, 7), 1e-9)
}
