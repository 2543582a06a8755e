package formula

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// judged returns how a condition in the test vocabulary stands at the first step of a path.
func judged(t *testing.T, text string, values ...Range) Judgement {
	t.Helper()
	e, err := testVocabulary().Condition(text)
	require.NoError(t, err, text)
	return e.Judge().Step(values)
}

func TestEachConditionHasItsTruthAndItsUse(t *testing.T) {
	const undecided = "1/(f - 1) > 0"
	for text, want := range map[string]Judgement{
		"true":            {Truth: True},
		"false":           {Truth: False, Use: inf},
		"not good":        {Truth: False, Use: inf},
		"0 <= 0":          {Truth: True, Use: 1},
		"inf <= inf":      {Truth: True, Use: 1},
		"8 <= 2":          {Truth: False, Use: 4},
		"2 == 2":          {Truth: True},
		"2 != 2":          {Truth: False, Use: inf},
		"2 == 8":          {Truth: False, Use: 4},
		"f == 1":          {Truth: TrueAtATie},
		"f <= 1":          {Truth: TrueAtATie, Use: 1},
		undecided:         {Truth: Undecided, Use: 1},
		"1/(f - 1) == 0":  {Truth: Undecided, Use: 1},
		"0/0 <= inf":      {Truth: Undecided, Use: 1, Undefined: true},
		"inf >= sqrt(-1)": {Truth: Undecided, Use: 1, Undefined: true},

		// A choice in doubt is decided only if its branches agree. Its use is then that of the likelier one.
		"if(true, 1 < 4, 8 < 2)":              {Truth: True, Use: 0.25},
		"if(false, 1 < 4, 8 < 2)":             {Truth: False, Use: 4},
		"if(f <= 1, 1 < 4, 1 < 2)":            {Truth: True, Use: 0.25},
		"if(f < 1, 1 < 4, 1 < 2)":             {Truth: True, Use: 0.5},
		"if(" + undecided + ", 1 < 4, 1 < 2)": {Truth: True, Use: 0.5},
		"if(f <= 1, 1 < 4, 8 < 2)":            {Truth: Undecided, Use: 1},
		"if(f < 1, 1 < 4, 8 < 2)":             {Truth: Undecided, Use: 1},
	} {
		assert.Equal(t, want, judged(t, text, deepStep()...), text)
	}
}

func TestAConditionIsUndefinedOnlyIfAnUndefinedPartMayDecideIt(t *testing.T) {
	for text, want := range map[string]bool{
		"not 0/0 < 1":               true,
		"true and 0/0 < 1":          true,
		"0/0 < 1 or false":          true,
		"0/0 < 1 and false":         false,
		"true or 0/0 < 1":           false,
		"if(0/0 < 1, true, false)":  true,
		"if(0/0 < 1, true, true)":   false,
		"if(f <= 1, 0/0 < 1, true)": true,
		"if(f <= 1, true, 0/0 < 1)": true,
		"if(true, true, 0/0 < 1)":   false,
	} {
		assert.Equal(t, want, judged(t, text, deepStep()...).Undefined, text)
	}
}

func TestAConditionThatIsNotKnownIsUndecided(t *testing.T) {
	values := deepStep()
	values[testVocabulary().index("good")] = between(0, math.NaN(), 1)
	assert.Equal(t, Judgement{Truth: Undecided, Use: 1, Undefined: true}, judged(t, "good", values...))
	assert.Equal(t, Undecided, judged(t, "good <= 2", values...).Truth)
}

func TestSidesAreTiedOnlyIfEachIsKnownToSixDigitsOfTheGreater(t *testing.T) {
	for _, c := range []struct {
		a, b Range
		want Truth
	}{
		{a: between(1e6, 1e6, 1e6+0.99), b: exactly(1e6), want: TrueAtATie},
		{a: between(1e6, 1e6, 1e6+1.01), b: exactly(1e6), want: Undecided},
		{a: exactly(1e6), b: between(1e6-0.99, 1e6, 1e6), want: TrueAtATie},
		{a: exactly(1e6), b: between(1e6-1.01, 1e6, 1e6), want: Undecided},
		// The width is more than a millionth of the smaller side.
		{a: exactly(1e6 + 0.75), b: between(1e6, 1e6, 1e6+1.0000005), want: TrueAtATie},
		// Ranges that touch are in order one way, and tied the other.
		{a: between(1, 1, 2), b: between(2, 3, 3), want: True},
		{a: between(2, 3, 3), b: between(1, 1, 2), want: Undecided},
	} {
		assert.Equal(t, c.want, judgeAtMost(c.a, c.b).Truth, "%+v", c)
	}
}

// Only f − f_next is known to be δ². No other two terms may be taken for it.
func TestAKnownDifferenceReplacesOnlyItsOwnTwoParts(t *testing.T) {
	for _, text := range []string{"f + f_next > 1.9", "3 - 1 > 1.9", "f - delta > 0.9", "5 + f - f_next > 4.9"} {
		assert.Equal(t, True, judged(t, text, deepStep()...).Truth, text)
	}
	first := Vocabulary{Variables: []Variable{{Name: "a"}, {Name: "b"}, {Minuend: "a", Subtrahend: "b"}}}
	e, err := first.Condition("5 - b > 3")
	require.NoError(t, err)
	assert.Equal(t, True, e.Judge().Step([]Range{exactly(1), exactly(1), exactly(0)}).Truth)
}

func TestTotalsAreNamedAsTheyWereTypedWithTheInnerOnesFirst(t *testing.T) {
	e, err := testVocabulary().Condition("Greatest(sum( δ )) > sum(true)")
	require.NoError(t, err)
	judge := e.Judge()
	for _, delta := range []float64{2, 3, -1} {
		judge.Step([]Range{Exactly(wide.Of(delta))})
	}
	assert.Equal(t, []Total{
		{Text: "sum( δ )", Range: exactly(4)},
		{Text: "Greatest(sum( δ ))", Range: exactly(5)},
		{Text: "sum(true)", Range: exactly(3)},
	}, judge.Totals())
}

// The root of a number of which nothing is certain may be as small as 0, although Go has (−∞)^½ = +∞.
func TestAPowerOfANumberThatMayBeNegativeIsNotBoundedByItsEnds(t *testing.T) {
	assert.Equal(t, Undecided, judged(t, "sqrt(delta) > 1", unbounded(wide.Of(4))).Truth)
	assert.Equal(t, Undecided, judged(t, "delta^if(delta > 0, 2, 4) > 0.01", between(-1, 0.5, 1)).Truth)
}
