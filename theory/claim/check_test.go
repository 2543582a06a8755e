package claim_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestAnInequalityKnowsTheShareOfItsBoundThatItUses(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, c := range []struct{ small, large, use float64 }{
		{small: 1, large: 4, use: 0.25},
		{small: 6, large: 4, use: 1.5},
		{small: -1, large: 4, use: 0},
		{small: 0, large: 0, use: 0},
		{small: -1, large: -1, use: 0},
		{small: -2, large: -1, use: 0},
		{small: -1, large: -2, use: inf},
		{small: 1e-300, large: 0, use: inf},
		{small: -inf, large: -inf, use: inf},
		{small: nan, large: 1, use: inf},
		{small: 1, large: nan, use: inf},
	} {
		assert.Equal(t, c.use, claim.AtMost("a ≤ b", c.small, c.large).Use(), c)
	}
}

func TestAnInequalityIsForgivenOnePartInABillion(t *testing.T) {
	assert.False(t, claim.AtMost("a ≤ b", 1+1e-9, 1).Violated())
	assert.True(t, claim.AtMost("a ≤ b", 1+1.01e-9, 1).Violated())
}

func TestTheTruthOfAGradedStatementOverridesItsGrade(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		truth      bool
		grade, use float64
	}{
		{truth: true, grade: 0.05, use: 0.05},
		{truth: true, grade: 3, use: 1},
		{truth: true, grade: -1, use: 0},
		{truth: true, grade: math.NaN(), use: 0},
		{truth: false, grade: 1.05, use: 1.05},
		{truth: false, grade: 1 + claim.Rounding, use: inf},
		{truth: false, grade: 0.5, use: inf},
		{truth: false, grade: math.NaN(), use: inf},
	} {
		check := claim.Graded("a", c.truth, c.grade)
		assert.Equal(t, c.use, check.Use(), c)
		assert.Equal(t, !c.truth, check.Violated(), c)
	}
}

func TestJoinedChecksSpeakOfTheFirstThatIsClosestToFailing(t *testing.T) {
	loose, tight, alike := claim.AtMost("loose", 1, 4), claim.AtMost("tight", 3, 4), claim.AtMost("alike", 6, 8)
	for _, joined := range []claim.Check{loose.And(tight), tight.And(loose), tight.And(alike)} {
		assert.Equal(t, "expected: tight; the sides are 3 and 4", joined.String())
	}
	assert.True(t, claim.NotApplicable().And(claim.That("true", true)).Applies())
	assert.False(t, claim.NotApplicable().And(claim.NotApplicable()).Applies())
}

func TestAnInequalityShowsItsSidesEvenIfOneIsZero(t *testing.T) {
	assert.Equal(t, "expected: a ≤ b; the sides are 1 and 0", claim.AtMost("a ≤ b", 1, 0).String())
	assert.Equal(t, "expected: a ≤ b; the sides are 0 and -1", claim.AtMost("a ≤ b", 0, -1).String())
}
