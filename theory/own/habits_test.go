package own

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// noHabits returns those of a rule that has not been seen yet, beside γ = 2, η₁ = 0.1 and η₂ = 4.
func noHabits(t *testing.T) *habits {
	return &habits{
		c:          claim.ConstantsOf(setupOf(t, "--eta2 4")),
		exceptions: map[claim.Assumption]string{},
		heads:      math.Inf(1),
		tails:      math.Inf(1),
	}
}

// success returns an accepted step of length 1 from x = 1 on ½x², with ρ = η₁ and ‖g‖ = 8.
func success(radius, factor float64) *algo.Iteration {
	return &algo.Iteration{
		At:         problem.NewPoint(problem.Sphere(1), []float64{1}),
		Model:      model.Model{G: []float64{8}},
		Step:       subproblem.Step{Length: wide.Of(1)},
		Rho:        0.1,
		Accepted:   true,
		Radius:     wide.Of(radius),
		NextRadius: wide.Of(radius * factor),
	}
}

// A factor or a radius is forgiven a relative 10⁻⁹. The rounding of this step's decrease is 2·10⁻¹³.
func TestEachDepartureFromThePapersRuleIsNoted(t *testing.T) {
	const within, beyond = 1 + 0.9e-9, 1 + 1.1e-9
	for name, c := range map[string]struct {
		radius, factor, rise float64
		rejected, poor       bool
		lacks                claim.Assumption
		detail               string
	}{
		"growth":             {radius: 2 * within, factor: 2 * within},
		"growth at the edge": {radius: 1, factor: 2 * (1 + claim.Rounding)},
		"fast growth":        {radius: 1, factor: 2 * beyond, lacks: ruleFactors, detail: "multiplied δ by 2"},
		"shrinking":          {radius: 4, factor: 0.5 * (1 + claim.Rounding), rejected: true, rise: 1},
		"slow shrinking":     {radius: 1, factor: 0.5 * beyond, lacks: ruleFactors, detail: "multiplied δ by 0.5"},
		"a rise by rounding": {radius: 1, factor: 1, rise: 1.9e-13},
		"a rise":             {radius: 1, factor: 1, rise: 2.1e-13, lacks: ruleDescends, detail: "raised f by 2.1e-13"},
		"kept if rejected":   {radius: 1, factor: 1, rejected: true, lacks: ruleGuards, detail: "with ρ = 0.1"},
		"kept if poor":       {radius: 1, factor: 1, poor: true, lacks: ruleGuards, detail: "with ρ = 0.099"},
		"kept if large":      {radius: 2 * beyond, factor: 1, lacks: ruleGuards, detail: "2 beside a measure of 8"},
	} {
		it := success(c.radius, c.factor)
		it.Accepted = !c.rejected
		it.Actual = wide.Of(-c.rise)
		if c.poor {
			it.Rho = 0.099
		}
		h := noHabits(t)
		h.observe(it)
		for _, e := range h.evidence() {
			if e.Assumption == c.lacks {
				assert.Equal(t, Fails, e.Standing, name)
				assert.Contains(t, e.Detail, c.detail, name)
			} else {
				want := Supported.because("40 short runs and a whole one had no exception")
				assert.Equal(t, want, e.Standing.because(e.Detail), name)
			}
		}
	}
}

func TestTheFirstExceptionIsKept(t *testing.T) {
	h := noHabits(t)
	h.observe(success(1, 3))
	h.observe(success(1, 4))
	assert.Equal(t, "it multiplied δ by 3", h.exceptions[ruleFactors])
}

func TestTheLeastFactorsAreTakenFromTinyRadiiAlone(t *testing.T) {
	h := noHabits(t)
	for coin, factors := range map[model.Side][]float64{model.Heads: {4, 8}, model.Tails: {0.25, 0.5}} {
		for _, it := range []*algo.Iteration{
			success(0.99e-50, factors[0]), success(1e-60, factors[1]), success(1.01e-50, 0.125),
		} {
			it.Coin = coin
			h.observe(it)
		}
	}
	assert.Equal(t, []float64{4, 0.25}, []float64{h.heads, h.tails})
}

func TestARuleIsWatchedInFortyRunsFromTwoRadiiAndAWholeOne(t *testing.T) {
	s := setupOf(t, "--delta0 3 --iterations 5")
	steps := map[float64]int{}
	s.Method.Rule = algo.RuleFunc(func(trial algo.Trial) (bool, wide.Float) {
		steps[trial.Radius.Float64()]++
		return false, trial.Radius
	})
	h, err := habitsOf(t.Context(), s)
	require.NoError(t, err)
	assert.Equal(t, map[float64]int{3: 20*200 + 5, 1e-100: 20 * 200}, steps)
	assert.Equal(t, []float64{1, 1}, []float64{h.heads, h.tails})

	s.Method.Eta1 = 2
	_, err = habitsOf(t.Context(), s)
	assert.ErrorContains(t, err, "eta1")
}

func TestARuleHasAWalkOnlyWithModerateFactors(t *testing.T) {
	unseen := math.Inf(1)
	for _, c := range []struct {
		heads, tails float64
		// These are 0 if the rule has no walk.
		grow, shrink float64
	}{
		{unseen, unseen, 2, 0.5},
		{2 + 1.9e-9, 0.5 - 0.45e-9, 2, 0.5},
		{2 + 2.1e-9, 0.5 - 0.55e-9, 2 + 2.1e-9, 0.5 - 0.55e-9},
		{1.01, 0.99, 1.01, 0.99},
		{1000, 0.001, 1000, 0.001},
		{3, 1, 3, 0.5},
		{heads: 1, tails: 0.5},
		{heads: 1000.5, tails: 0.5},
		{heads: 2, tails: 0.0009995},
	} {
		s, ok := (&habits{heads: c.heads, tails: c.tails}).withWalk(setupOf(t, ""))
		if assert.Equal(t, c.grow > 0, ok, "%+v", c) && ok {
			assert.Equal(t, []float64{c.grow, c.shrink}, []float64{s.Method.Grow, s.Method.Shrink})
		}
	}
}

// A rule that gains one level and loses two has the threshold ⅔.
func TestTheChanceIsHeldAgainstTheRulesOwnThreshold(t *testing.T) {
	for _, c := range []struct {
		flags        string
		heads, tails float64
		want         Standing
		namesFactors bool
	}{
		{"--p 0.67", 2, 0.25, Supported, true},
		{"--p 0.66", 2, 0.25, Fails, true},
		{"--p 0.05", 2, 0.25, Fails, true},
		{"--p 0.5 --coin unconditional", 2, 0.5, Fails, false},
		{"--model interpolation", 2, 0.25, Unknown, false},
		{"--p 0.9", 1, 0.25, Unknown, false},
	} {
		found := (&habits{heads: c.heads, tails: c.tails}).weighProbability(setupOf(t, c.flags))
		assert.Equal(t, c.want, found.standing, c.flags)
		assert.Equal(t, c.namesFactors, strings.Contains(found.detail, "for the factors 2 and"), found.detail)
	}
}

func TestASideOfTheCoinThatNeverShowsHasNoFactor(t *testing.T) {
	for flags, want := range map[string][]float64{"--p 0": {math.Inf(1), 0.5}, "--p 1": {2, math.Inf(1)}} {
		h, err := habitsOf(t.Context(), setupOf(t, "--accept rho>0 "+flags))
		require.NoError(t, err)
		assert.Equal(t, want, []float64{h.heads, h.tails}, flags)
	}
}

func TestRecordedHabits(t *testing.T) {
	h, err := habitsOf(t.Context(), setupOf(t, "--problem rosenbrock --noise 100 --accept true --next-radius 3*delta"))
	require.NoError(t, err)
	var b strings.Builder
	for _, e := range h.evidence() {
		fmt.Fprintf(&b, "%s: %s: %s\n", e.Statement, e.Standing, e.Detail)
	}
	recorded.Check(t, b.String())
}

func TestARuleIsWatchedUpToTheUsersHorizonWhateverTheTolerance(t *testing.T) {
	for horizon, want := range map[string]bool{"301": false, "400": true} {
		s := setupOf(t, "--problem hill --tol 0.1 --accept if(k>300,rho<2,rho>0.1) --iterations "+horizon)
		h, err := habitsOf(t.Context(), s)
		require.NoError(t, err)
		assert.Equal(t, want, h.exceptions[ruleDescends] != "", horizon)
	}
}
