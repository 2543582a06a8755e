package suite_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func TestAScenarioIsNamedByTheFlagsThatDifferFromTheDefaults(t *testing.T) {
	rigged.Env(t, claim.Options{}, func(e *claim.Env) {
		s := suite.Flags(e, "--problem hill --p 0.1", suite.AtP(0.6))
		assert.Equal(t, "--problem hill --p 0.6", s.Name)
		assert.Equal(t, []string{"--problem", "hill", "--p", "0.6"}, s.Flags)

		plain := suite.Flags(e)
		assert.Equal(t, "(the defaults)", plain.Name)
		assert.Equal(t, []string{}, plain.Flags, "nil would mean that no command replays it")

		assert.Panics(t, func() { suite.Flags(e, "--no-such-flag") })
		assert.Panics(t, func() { suite.Flags(e, "--p 2") })
	})
}

func TestOnlyControlledModelsCanHaveAnIndependentCoin(t *testing.T) {
	has := func(models model.Source) bool {
		return suite.HasIndependentCoin(claim.Scenario{Setup: algo.Setup{Models: models}})
	}
	assert.True(t, has(model.Controlled{}))
	assert.True(t, has(model.Controlled{Coin: model.Independent{}}))
	assert.False(t, has(model.Controlled{Coin: model.Bursty{}}))
	assert.False(t, has(model.Linear{}))
}

func TestASampleHasARowForEachIterationOfTheFirstRun(t *testing.T) {
	take := func(c *claim.Constants, it *algo.Iteration) []float64 { return []float64{c.P, it.Radius.Float64()} }
	// Only run 0 has good models, with which its radius doubles.
	firstIsGood := rigged.Coin(func(run int, _ int64) bool { return run == 0 })
	work := rigged.Env(t, claim.Options{Effort: 3, Tamper: firstIsGood}, func(e *claim.Env) {
		sample := suite.FirstRun(e, suite.Flags(e, "--p 0.6 --iterations 3"), take)
		assert.Equal(t, [][]float64{{0.6, 1}, {0.6, 2}, {0.6, 4}}, sample.Values)
		want := figure.Series{Label: "δ", Kind: figure.Line, Color: 2, X: []float64{0, 1, 2}, Y: []float64{1, 2, 4}}
		assert.Equal(t, want, sample.Series("δ", figure.Line, 2, 1))
	})
	assert.EqualValues(t, 3, work.Runs, "one run at the standard effort")
}

func TestASuiteRunsEachOfItsAlgorithmsBelowAtAndAboveAHalf(t *testing.T) {
	rigged.Env(t, claim.Options{}, func(e *claim.Env) {
		for _, s := range []suite.Suite{suite.FirstOrder(), suite.SecondOrder(), suite.BothOrders()} {
			ps := map[algo.Algorithm][]float64{}
			for _, scenario := range s.Scenarios(e) {
				algorithm := scenario.Setup.Method.Algorithm
				ps[algorithm] = append(ps[algorithm], scenario.Setup.Guarantee().P)
			}
			assert.Len(t, ps, len(s.Algorithms))
			for _, algorithm := range s.Algorithms {
				require.Contains(t, ps[algorithm], 0.5, algorithm)
				assert.Less(t, slices.Min(ps[algorithm]), 0.5)
				assert.Greater(t, slices.Max(ps[algorithm]), 0.5)
			}
		}
	})
}

func TestAMonitoredClaimDrawsItsOwnFiguresFirst(t *testing.T) {
	short := suite.Suite{
		Algorithms: []algo.Algorithm{algo.Alg31},
		Scenarios:  func(e *claim.Env) []claim.Scenario { return suite.Cross(e, "", []string{"--iterations 5"}, 0.5) },
	}
	named := func(name string) func(*claim.Env) figure.Figure {
		return func(*claim.Env) figure.Figure { return figure.Figure{Name: name} }
	}
	c := short.Monitored(claim.Claim{Monitor: func(claim.Constants) claim.Monitor {
		return claim.MonitorFunc(func(*algo.Iteration) claim.Check { return claim.AtMost("1 ≤ 2", 1, 2) })
	}}, named("first"), named("second"))
	assert.Equal(t, short.Algorithms, c.Algorithms)

	f := rigged.Finding(t, claim.Options{}, c.Check)
	assert.Equal(t, claim.Holds, f.Verdict)
	assert.EqualValues(t, 5*suite.Runs, f.Checked)
	require.Len(t, f.Figures, 3)
	assert.Equal(t, []string{"first", "second"}, []string{f.Figures[0].Name, f.Figures[1].Name})
}

// The records of the claims that share these scenarios do not list them again.
func TestRecordedScenarios(t *testing.T) {
	var list strings.Builder
	fmt.Fprintln(&list, suite.Runs, "runs of each of")
	rigged.Env(t, claim.Options{}, func(e *claim.Env) {
		for _, s := range suite.BothOrders().Scenarios(e) {
			fmt.Fprintln(&list, s.Name)
		}
	})
	recorded.Check(t, list.String())
}
