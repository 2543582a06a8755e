package textrule_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/textrule"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// These tests put forged trials to a rule, without a run.

// method has parameters that all differ.
func method() algo.Method {
	return algo.Method{
		Algorithm: algo.Alg41, Eta0: 0.2, Eta1: 0.3, Eta2: 0.7, Eta3: 0.6,
		Grow: 3, Shrink: 0.25, Delta0: 9, DeltaMax: 11,
	}
}

// trial returns iteration 17 with δ = 2 and ‖g‖ = 5.
func trial(rho float64) algo.Trial {
	var p subproblem.Instance
	p.Set(subproblem.Model{G: []float64{3, 4}}, wide.Of(2))
	return algo.Trial{K: 17, Rho: rho, Radius: p.Radius, Measure: p.GradNorm, Model: &p}
}

func ruleOf(t *testing.T, m algo.Method, text textrule.Text) algo.Rule {
	t.Helper()
	rule, err := textrule.New(m, text)
	require.NoError(t, err)
	return rule
}

// remembered returns the value of an expression at a trial, as the memory of a rule shows it.
func remembered(t *testing.T, expression string, at algo.Trial) wide.Float {
	t.Helper()
	rule, ok := ruleOf(t, method(), textrule.Text{NextMemory: expression}).(algo.MemoryRule)
	require.True(t, ok)
	rule.Judge(at)
	return rule.Memory()
}

func TestARuleSeesTheClockAndEachParameter(t *testing.T) {
	for name, want := range map[string]float64{
		"k": 17, "eta0": 0.2, "eta1": 0.3, "eta2": 0.7, "eta3": 0.6, "gamma": 3, "gamma_inc": 3, "gamma_dec": 0.25,
	} {
		assert.Equal(t, wide.Of(want), remembered(t, name, trial(1)), name)
	}
}

func TestAStepWithoutARatioIsTheWorstOfAll(t *testing.T) {
	assert.Equal(t, wide.Of(math.Inf(-1)), remembered(t, "rho", trial(math.NaN())))
}

func TestEachHalfOfARuleLeavesTheOtherToTheMethod(t *testing.T) {
	for _, c := range []struct {
		text   textrule.Text
		rho    float64
		accept bool
		next   float64
	}{
		{text: textrule.Text{Accept: "rho > 0"}, rho: 0.1, accept: true, next: 0.5},
		{text: textrule.Text{Accept: "rho > 0.9"}, rho: 0.5, accept: false, next: 6},
		{text: textrule.Text{NextRadius: "7"}, rho: 0.1, accept: false, next: 7},
		{text: textrule.Text{NextRadius: "12"}, rho: 0.5, accept: true, next: 11},
		{text: textrule.Text{Accept: "rho < 0", NextRadius: "7"}, rho: -1, accept: true, next: 7},
	} {
		accept, next := ruleOf(t, method(), c.text).Judge(trial(c.rho))
		assert.Equal(t, c.accept, accept, "%+v", c)
		assert.Equal(t, wide.Of(c.next), next, "%+v", c)
	}
}

func TestARuleUnderneathKeepsItsMemoryForOneRun(t *testing.T) {
	m := method()
	m.Rule = ruleOf(t, m, textrule.Text{NextRadius: "mu", Memory: 1, NextMemory: "mu + 1"})
	shared, ok := ruleOf(t, m, textrule.Text{Accept: "true"}).(algo.StatefulRule)
	require.True(t, ok)
	for range 2 {
		rule := shared.Fresh()
		for _, want := range []float64{1, 2, 3} {
			_, next := rule.Judge(trial(1))
			assert.Equal(t, wide.Of(want), next)
		}
	}
}

func TestNumbersNearTheEndsOfTheWideExponentRoundToZeroOrInfinity(t *testing.T) {
	for _, c := range []struct{ given, want wide.Float }{
		{given: wide.Exp(-1e15), want: wide.Exp(-1e15)},
		{given: wide.Exp(-1e15).Scale(0.99), want: wide.Float{}},
		{given: wide.Exp(1e15), want: wide.Exp(1e15)},
		{given: wide.Exp(1e15).Scale(1.01), want: wide.Of(math.Inf(1))},
	} {
		at := trial(1)
		at.Predicted = c.given
		assert.Equal(t, c.want, remembered(t, "predicted", at))
		assert.Equal(t, c.want.Neg(), remembered(t, "-predicted", at))
	}
}

func TestAFaultyTextIsNamedByItsFlag(t *testing.T) {
	for want, text := range map[string]textrule.Text{
		"^memory must be finite, not NaN":                     {Memory: math.NaN()},
		`^memory must be finite, not \+Inf`:                   {Memory: math.Inf(1)},
		"^memory must be finite, not -Inf":                    {Memory: math.Inf(-1)},
		"^accept: .*accepted is for claims: it is what":       {Accept: "accepted"},
		"^next-radius: .*tau is for claims: a rule sees":      {NextRadius: "tau"},
		"^next-memory: .*sum is for claims: a rule remembers": {NextMemory: "sum(delta)"},
	} {
		_, err := textrule.New(method(), text)
		assert.Regexp(t, want, err)
	}
}
