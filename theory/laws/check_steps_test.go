package laws

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// walkConstants declares a radius that starts at 1, and is multiplied by 4 or by ½.
func walkConstants() claim.Constants {
	return claim.Constants{Method: algo.Method{Delta0: 1, Grow: 4, Shrink: 0.5, Eta1: 0.5}}
}

func TestEachStepOfTheRadiusIsHeldToItsCoin(t *testing.T) {
	const rounding, tooMuch = 0.9e-9, 1.1e-9
	for _, c := range []struct {
		coin     model.Side
		accepted bool
		factor   float64
		// These say whether the step keeps radiusIsWalk and radiusIsBelowWalk.
		isWalk, isBelow bool
	}{
		{coin: model.Heads, factor: 4, isWalk: true, isBelow: true},
		{coin: model.Heads, factor: 4 * (1 + rounding), isWalk: true, isBelow: true},
		{coin: model.Heads, factor: 4 * (1 - rounding), isWalk: true, isBelow: true},
		{coin: model.Heads, factor: 4 * (1 + claim.Rounding)},
		{coin: model.Heads, factor: 4 * (1 - tooMuch), isBelow: true},
		{coin: model.Heads, factor: 0.5, isBelow: true},
		{coin: model.Tails, factor: 0.5, isWalk: true, isBelow: true},
		{coin: model.Tails, factor: 0.5, accepted: true, isWalk: true},
		{coin: model.Tails, factor: 0.5 * (1 + rounding), isWalk: true, isBelow: true},
		{coin: model.Tails, factor: 0.5 * (1 - rounding), isWalk: true, isBelow: true},
		{coin: model.Tails, factor: 0.5 * (1 + tooMuch)},
		{coin: model.Tails, factor: 0.5 * (1 - tooMuch)},
		{coin: model.Tails, factor: 4},
	} {
		obeys := func(rule stepRule) bool {
			test := rule.start(walkConstants())
			require.True(t, test(&algo.Iteration{Coin: model.Heads, NextRadius: wide.Of(4)}))
			return test(&algo.Iteration{Coin: c.coin, Accepted: c.accepted, NextRadius: wide.Of(4 * c.factor)})
		}
		assert.Equal(t, c.isWalk, obeys(radiusIsWalk()), "%+v", c)
		assert.Equal(t, c.isBelow, obeys(radiusIsBelowWalk()), "%+v", c)
	}
}

func TestTheRecordedWalkMustMoveByOneWithItsCoin(t *testing.T) {
	test := walkCountsTosses().start(claim.Constants{})
	for k, step := range []struct {
		coin   model.Side
		walk   int64
		obeyed bool
	}{
		{coin: model.Heads, walk: 1, obeyed: true},
		{coin: model.Heads, walk: 2, obeyed: true},
		{coin: model.Tails, walk: 1, obeyed: true},
		{coin: model.Tails, walk: 2},
		{coin: model.Heads, walk: 4},
		{coin: model.Tails, walk: 3, obeyed: true},
	} {
		assert.Equal(t, step.obeyed, test(&algo.Iteration{Coin: step.coin, Walk: step.walk}), k)
	}
}

// brokenAt returns a rule that every run breaks at the given iterations.
func brokenAt(ks ...int64) stepRule {
	return stepRule{
		statement: fmt.Sprint("k is not in ", ks),
		start: func(claim.Constants) stepTest {
			return func(it *algo.Iteration) bool { return !slices.Contains(ks, it.K) }
		},
	}
}

func TestEachRuleGetsARowAndTheFirstBrokenStepCanBeReplayed(t *testing.T) {
	var s claim.Scenario
	var tosses martingale.Tally
	var lengths []int64
	collect := func(_ wholeRun, r algo.Result) { lengths = append(lengths, r.Iterations) }
	f := filled(t, tossing("TTH", 1), 0, func(l *ledger) {
		s = suite.Flags(l.e, "--delta0 1e-9 --iterations 7")
		tosses = follow(l, s, 3, []stepRule{brokenAt(), brokenAt(2, 5), brokenAt(1)}, newWholeRun, collect)
	}).finding
	assert.Equal(t, []int64{7, 7, 7}, lengths)
	assert.Equal(t, martingale.Tally{Heads: 15, Tails: 6}, tosses)
	row := func(predicted, measured string, verdict claim.Verdict) claim.Row {
		return claim.Row{Scenario: s.Name, Predicted: predicted, Measured: measured, Checked: 21, Verdict: verdict}
	}
	assert.Equal(t, []claim.Row{
		row("k is not in []", "no exception", claim.Consistent),
		row("k is not in [2 5]", "6 exceptions", claim.Violated),
		row("k is not in [1]", "3 exceptions", claim.Violated),
	}, f.Rows)
	want := claim.Violation{Flags: s.Flags, Seed: s.Seed, Run: 0, Iteration: 2, Detail: "expected: k is not in [2 5]"}
	assert.Equal(t, &want, f.Violation)
}

func TestASingleBrokenStepIsAViolation(t *testing.T) {
	f := filled(t, claim.Options{}, 0, func(l *ledger) {
		s := suite.Flags(l.e, "--iterations 3")
		follow(l, s, 1, []stepRule{brokenAt(2)}, newWholeRun, func(wholeRun, algo.Result) {})
	}).finding
	assert.Equal(t, claim.Violated, f.Verdict)
	assert.NotNil(t, f.Violation)
}
