package montecarlo_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
)

func search(t *testing.T, flags string, rule algo.RuleFunc) montecarlo.Threshold {
	t.Helper()
	setup := setupOf(t, flags)
	if rule != nil {
		setup.Method.Rule = rule
	}
	found, err := montecarlo.Search{Seed: 1, Width: 0.03, Alpha: 1e-6, Setup: func(p float64) algo.Setup {
		s := setup
		models, _ := s.Models.(model.Controlled)
		models.P = p
		s.Models = models
		return s
	}}.Run(t.Context())
	require.NoError(t, err)
	return found
}

// Where ∇f lies along an axis, one random partial derivative in n is of use, so the threshold is (½ − 1/n)/(1 − 1/n).
// At x₀ every one is of use, and the drift there is positive at every p.
func TestSearchMeasuresWhereRealRunsGo(t *testing.T) {
	for flags, want := range map[string]float64{
		"--bad coordinate --dim 10":                 4. / 9,
		"--bad coordinate --problem hill --dim 1":   0,
		"--bad coordinate --dim 3 --problem well":   1. / 4,
		"--bad coordinate --dim 5 --gamma-inc 4":    (1./3 - 0.2) / 0.8,
		"--bad random --dim 5":                      martingale.LuckyCriticalP(0.5, martingale.CapProbability(5, 0.1)),
		"--bad stale":                               0,
		"--algorithm 5.1 --problem saddle --x0 0,0": 0.5,
	} {
		found := search(t, flags, nil)
		assert.True(t, found.Exists && found.Narrow && found.Interval.Contains(want), "%s: %v", flags, found.Interval)
		assert.True(t, found.Confirmed, "%s: %+v", flags, found)
		assert.Zero(t, found.Above.Stuck, flags)
	}
}

// scaling returns a rule that accepts as the paper's does, and multiplies the radius by the given factor.
func scaling(factor func(accepted bool, radius wide.Float) float64) algo.RuleFunc {
	return func(t algo.Trial) (bool, wide.Float) {
		accepted := t.Rho >= 0.1
		return accepted, t.Radius.Scale(factor(accepted, t.Radius))
	}
}

func TestRealRunsContradictADriftThatMisleads(t *testing.T) {
	// This rule is the usual one at the radii of the probes, but never lets the radius grow past 10⁻⁴⁰.
	found := search(t, "", scaling(func(accepted bool, radius wide.Float) float64 {
		if accepted && radius.Below(1e-40) {
			return 2
		}
		return 0.5
	}))
	assert.False(t, found.Exists, "the search has followed the runs to where the radius cannot grow")
	assert.True(t, found.Confirmed)

	// This one is the usual one there too, but real radii never get that far.
	found = search(t, "", scaling(func(accepted bool, radius wide.Float) float64 {
		if accepted || radius.Exceeds(1e-40) && radius.Below(0.01) {
			return 2
		}
		return 0.5
	}))
	assert.True(t, found.Interval.Contains(0.5))
	assert.False(t, found.Confirmed)
	assert.Zero(t, found.Below.Stuck)
}
