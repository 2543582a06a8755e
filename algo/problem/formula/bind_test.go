package formula

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/wide"
)

func TestAnExpressionHasTheValueOfItsText(t *testing.T) {
	vocabulary := Vocabulary{Variables: []Variable{{Name: "a"}, {Name: "b"}}}
	for text, want := range map[string]float64{ // Here a = 3 and b = 4.
		"√b": 2, "sqrt(b)": 2, "hypot(a, -b)": 5, "pow(a, b)": 81, "log2(b)": 2, "log10(25*b)": 2, "a/b": 0.75,
		"+a - -b": 7, "pi": math.Pi, "0.1": 0.1, "1e400/1e399": 10, "1e-310*1e310": 1,
		"if(a < b and b < a, 1, 2)": 2, "if(b < a and a < b, 1, 2)": 2, "if(a < b and a < 5, 1, 2)": 1,
		"if(false, 1, 2)": 2, "if(true, 1, 2)": 1,
		"0." + strings.Repeat("0", 308) + "1*1e309": 1,
	} {
		e, err := vocabulary.Number(text)
		require.NoError(t, err, text)
		assert.InEpsilon(t, want, e.Value()([]wide.Float{wide.Of(3), wide.Of(4)}).Float64(), 1e-14, text)
	}
}

func TestANumberWithinFloat64IsReadAsGoReadsIt(t *testing.T) {
	for text, want := range map[string]float64{"0": 0, "0e5": 0, "1.1e2": 110, "7e-300": 7e-300} {
		got, ok := firstToken(text).wideNumber()
		assert.True(t, ok, text)
		assert.Equal(t, wide.Of(want), got, text)
	}
}

func TestAConditionHasTheValueOneOrZero(t *testing.T) {
	for text, want := range map[string]wide.Float{
		"true": wideOne, "1 < 2": wideOne, "false": wideZero, "2 < 1": wideZero,
	} {
		e, err := Vocabulary{}.Condition(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, e.Value()(nil), text)
	}
}

// In float64, 49·(1/49) is the number just below 1.
func TestOnlyADivisionByAFactorIsAProductWithItsReciprocal(t *testing.T) {
	vocabulary := Vocabulary{Variables: []Variable{{Name: "factor", Factor: true}, {Name: "plain"}}}
	for text, want := range map[string]float64{
		"49/factor": 1 - 0x1p-53, "49/plain": 1, "49/49": 1, "2*factor": 98, "49 - factor": 0,
	} {
		e, err := vocabulary.Number(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, e.Value()([]wide.Float{wide.Of(49), wide.Of(49)}).Float64(), text)
	}
}

func TestADifferenceIsUsedOnlyIfBothItsPartsAre(t *testing.T) {
	for text, want := range map[string][]bool{ // The variables are delta, f, f_next, f − f_next and good.
		"delta > f":           {true, true, false, false, false},
		"good and f_next > 0": {false, false, true, false, true},
		"f > f_next":          {false, true, true, true, false},
	} {
		e, err := testVocabulary().Condition(text)
		require.NoError(t, err, text)
		for index, used := range want {
			assert.Equal(t, used, e.Uses(index), "%s, variable %d", text, index)
		}
	}
}

func TestAnExpressionMayHaveTenThousandBytes(t *testing.T) {
	_, err := Vocabulary{}.Number("1" + strings.Repeat(" ", 9_999))
	require.NoError(t, err)
	_, err = Vocabulary{}.Number("1" + strings.Repeat(" ", 10_000))
	assert.ErrorContains(t, err, "up to 10000 bytes, not 10001")
}

func TestANameIsSuggestedIfHalfOfTheFirstTwentyLettersAreRight(t *testing.T) {
	vocabulary := Vocabulary{Variables: []Variable{{Name: "step"}, {Name: "iterations"}}}
	for text, want := range map[string]string{
		"stxx":                                 "did you mean step?",
		"sxxx":                                 "choose from step, iterations",
		"iterations" + strings.Repeat("x", 30): "did you mean iterations?",
		"iteration" + strings.Repeat("x", 30):  "choose from step, iterations",
	} {
		_, err := vocabulary.Number(text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestAVocabularyWithoutVariablesRefusesEveryName(t *testing.T) {
	_, err := Vocabulary{}.Number("1 + x")
	assert.ErrorContains(t, err, "column 5 of the formula: x is unknown; there are no variables")
}
