package check

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func TestEachTossIsFiledUnderWhatWasKnownBeforeIt(t *testing.T) {
	c := *walker(0.75, 2, 0.5)
	c.Linear = model.Accuracy{Ef: 0.5, Eg: 1}
	c.Eta2 = 2
	at := problem.NewPoint(problem.Sphere(1), []float64{8})
	sorter := newTossSorter(c)
	for _, toss := range []struct {
		k, walk   int64
		coin      model.Side
		radius, g float64
		situation int
		success   bool
	}{
		{10, 6, model.Heads, 3.9, 8, 0, true},
		{10, 5, model.Tails, 3.9, 8, 1 + 2, false}, // W was 6 before the toss, and its drift gives 5.
		{10, 4, model.Tails, 4.1, 8, 4, false},
		{10, 7, model.Heads, 4.1, 99, 2 + 4, false}, // Heads counts only if the model is accurate.
	} {
		want := slices.Clone(sorter.test)
		want.Observe(toss.situation, toss.success)
		sorter.Observe(&algo.Iteration{
			K: toss.k, Walk: toss.walk, Coin: toss.coin, At: at, Radius: wide.Of(toss.radius),
			Model: model.Model{G: []float64{toss.g}}, Step: subproblem.Step{Direction: []float64{-1}},
		})
		assert.Equal(t, want, sorter.test, toss)
	}
}

// onSlope is a problem on which ‖∇f‖ is 1 for ever, and the radius never passes it.
const onSlope = "--problem slope --delta-max 1 --tol 0"

// judgeCoin makes one run of the given length at each p.
func judgeCoin(t *testing.T, alpha float64, coin rigged.Tamper, tosses int64, ps ...float64) claim.Finding {
	t.Helper()
	o := claim.Options{Alpha: alpha, Effort: rigged.OneRun, Tamper: rigged.All(coin, rigged.Horizon(tosses))}
	return rigged.Finding(t, o, func(e *claim.Env) claim.Finding {
		return ConditionalProbability(e, suite.Cross(e, "", []string{onSlope}, ps...))
	})
}

func TestACoinWithTheRightShareIsRefutedIfItsTossesCanBeForeseen(t *testing.T) {
	alternating := rigged.Coin(func(_ int, k int64) bool { return k%2 == 0 })
	f := judgeCoin(t, 0.001, alternating, 100, 0.5)
	assert.Equal(t, claim.Violated, f.Verdict)
	assert.Contains(t, f.Rows[0].Measured, "share 0.5000")
	assert.Equal(t, "0 of 1 agree", f.Measured)
}

// A run of tails stays in one of the eight situations.
func TestTheScenariosOfACoinShareTheFalseAlarmRate(t *testing.T) {
	tosses := martingale.CoinTest{0: {Tails: 20}, 7: {}}
	rigged.AssertViolatedFrom(t, 2*tosses.Below(0.5).PValue(), func(alpha float64) claim.Verdict {
		return judgeCoin(t, alpha, rigged.Always(model.Tails), 20, 0.5, 0.5).Verdict
	})
}

func TestACoinPassesOnlyOnTossesEnoughToFindADeficitOfTwoHundredths(t *testing.T) {
	for p, deficit := range map[float64]float64{0.95: 0.02, 0.01: 0.01} {
		needed := int64(100)
		for !stats.Detects(needed, p, deficit, 0.001) {
			needed += needed / 50
		}
		heads := rigged.Always(model.Heads)
		assert.Equal(t, claim.Consistent, judgeCoin(t, 0.001, heads, needed*105/100, p).Verdict, p)
		assert.Equal(t, claim.Inconclusive, judgeCoin(t, 0.001, heads, needed*95/100, p).Verdict, p)
	}
}

func TestThePowerOverCoinsIsThatOfTheWeakestScenario(t *testing.T) {
	f := judgeCoin(t, 0.003, rigged.Always(model.Heads), 3000, 0.99, 0.5, 0.9)
	assert.Contains(t, f.Power, fmt.Sprintf(" %.2g too low", stats.SmallestShortfall(3000, 0.5, 0.001)))
}

// After its first toss, a run of heads stays in one situation.
func TestASituationIsDrawnOnceItHasOccurredAThousandTimes(t *testing.T) {
	heads := rigged.Always(model.Heads)
	assert.Empty(t, judgeCoin(t, 0.001, heads, 1000, 0.75).Figures[0].Series[0].X)

	points := judgeCoin(t, 0.001, heads, 1001, 0.75).Figures[0].Series[0]
	require.Equal(t, figure.Values{0.25}, points.Y)
	assert.InDelta(t, 1, points.X[0], 0.3)
	assert.InDelta(t, martingale.Tally{Heads: 1000}.Interval(0.05).Low-0.75, points.Low[0], 1e-12)
}

func TestModelsThatStateNoProbabilityOrTossNoCoinAreNotJudged(t *testing.T) {
	for measured, models := range map[string]model.Source{
		"p is not stated": model.Subspace{Dim: 1},
		"no toss":         model.Linear{},
	} {
		setup := line(8, 1, 10)
		setup.Models = models
		f := rigged.Finding(t, claim.Options{Effort: rigged.OneRun}, func(e *claim.Env) claim.Finding {
			return ConditionalProbabilityOnSetup(e, e.Scenario("mine", setup))
		})
		assert.Equal(t, claim.Inconclusive, f.Verdict)
		assert.Equal(t, measured, f.Measured)
	}
}

func TestAUsersCoinGetsManyTossesEvenIfTheSetupConvergesAtOnce(t *testing.T) {
	f := rigged.Finding(t, claim.Options{Effort: rigged.OneRun}, func(e *claim.Env) claim.Finding {
		return ConditionalProbabilityOnSetup(e, suite.Flags(e, "--tol 100 --p 0.6"))
	})
	assert.EqualValues(t, 1000, f.Checked)
}

func TestACoinAloneDoesNotMakeModelsAccurate(t *testing.T) {
	judge := func(flags string) claim.Finding {
		return rigged.Finding(t, claim.Options{Effort: 0.1}, func(e *claim.Env) claim.Finding {
			return ConditionalProbabilityOnSetup(e, suite.Flags(e, flags))
		})
	}
	const linear = "--problem hill --algorithm 5.1 --model linear --iterations 1000 "
	f := judge(linear)
	assert.Equal(t, claim.Inconclusive, f.Verdict)
	assert.Equal(t, "accuracy is not stated", f.Measured)
	assert.Equal(t, claim.Violated, judge(linear+"--coin unconditional").Verdict)
	assert.Contains(t, judge("--x0 0,0").Reason, "the runs ended at x₀")
}
