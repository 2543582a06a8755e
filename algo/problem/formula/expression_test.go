package formula

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/wide"
)

func testVocabulary() Vocabulary {
	return Vocabulary{
		Variables: []Variable{
			{Name: "delta"}, {Name: "f"}, {Name: "f_next"}, {Minuend: "f", Subtrahend: "f_next"},
			{Name: "good", Condition: true},
		},
		Path:    true,
		Refused: map[string]string{"walk": "is a secret"},
	}
}

// deepStep has δ = 10⁻⁴⁰⁰, and lowers f from 1 by δ².
func deepStep() []Range {
	delta := wide.Of(10).Pow(-400)
	one := Around(wideOne, wide.Of(1e-13))
	square := delta.Mul(delta)
	return []Range{Exactly(delta), one, one, Around(square, square.Scale(1e-10)), Exactly(wideOne)}
}

func TestBothEvaluatorsAgreeOnClearConditions(t *testing.T) {
	var values []wide.Float
	for _, r := range deepStep() {
		values = append(values, r.Value)
	}
	for text, want := range map[string]bool{
		"delta^2 > 0 and delta*delta < 2e-800 and δ² > 0.5e-800": true,
		"sqrt(delta) > 2e-200":                            false,
		"abs(log10(delta) + 400) < 1e-9 && log2(8) > 2.9": true,
		"expm1(delta) > delta/2 and sin(delta) < 2*delta": true,
		"true or true and false":                          true,
		"not 1 < 2 or 3 ≥ 3":                              true,
		"not good and false":                              false,
		"-2^2 == -4 and (-2)^3 < -7 and 1 - 2 - 3 == -4":  true,
		"min(3, 2, 1/0) == 2 and max(1, 5, 2) ~= 2":       true,
		"if(good, 1, 2) + if(not good, 10, 20) == 21":     true,
		"if(delta > 1, true, delta > 2)":                  false,
		"good == 1 and -inf < 0 and hypot(3, -4) > 4.9":   true,
		"1 != 1 or 2 <= 1 or 1 > 1 or 1 < 1":              false,
	} {
		e, err := testVocabulary().Condition(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, e.Test()(values), text)
		truth := False
		if want {
			truth = True
		}
		assert.Equal(t, truth, e.Judge().Step(deepStep()).Truth, text)
	}
}

func TestAJudgeDecidesOnlyWhatRoundingCannotChange(t *testing.T) {
	for text, want := range map[string]Truth{
		"f - f_next >= 0.99*delta^2":   True,
		"f_next <= f - 1.01*delta^2":   False,
		"(f - f_next)/delta^2 > 1.01":  False,
		"f_next < f":                   True,
		"f - f_next == delta^2":        TrueAtATie,
		"f - f_next > delta^2":         FalseAtATie,
		"f_next/f < 1":                 FalseAtATie,
		"1 + delta > 1":                FalseAtATie,
		"exp(delta) > 1":               FalseAtATie,
		"0.1 + 0.2 <= 0.3":             TrueAtATie,
		"(2*f - 2*f_next)/delta^2 > 5": Undecided,
		"1/(f - 1) > 0":                Undecided,
		"sqrt(-1) > 0":                 Undecided,
		"max(0/0, 1) > 0":              Undecided,
		"if(f > 1, 1, 3) > 2":          Undecided,
		"if(f > 1, 1, 3) > 4":          False,
		"3*delta > delta*3":            False,
	} {
		e, err := testVocabulary().Condition(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, e.Judge().Step(deepStep()).Truth, text)
	}
}

func TestSumsSeeEveryStep(t *testing.T) {
	e, err := testVocabulary().Condition("sum(delta) == 8 and least(delta) == 1 and greatest(sum(delta > 1)) == 2")
	require.NoError(t, err)
	judge := e.Judge()
	var truths []Truth
	for _, delta := range []float64{2, 1, 5} {
		truths = append(truths, judge.Step([]Range{Exactly(wide.Of(delta))}).Truth)
	}
	assert.Equal(t, []Truth{False, False, True}, truths)
}

func TestUseIsTheShareOfTheBound(t *testing.T) {
	for _, text := range []string{"f_next <= f - delta^2/4", "not (4 < 1)", "1 < 4 and 1 < 8", "1 < 4 or 1 < 2"} {
		e, err := testVocabulary().Condition(text)
		require.NoError(t, err)
		assert.InDelta(t, 0.25, e.Judge().Step(deepStep()).Use, 1e-12, text)
	}
}

func TestFaultsInAnExpressionAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"detla > 0":            "did you mean delta?",
		"xyzzy > 0":            "choose from delta, f, f_next, good",
		"walk > 0":             "walk is a secret",
		"delta":                "a condition is needed",
		"good and delta":       "column 10 of the formula: this is a number",
		"(f > 1) + 1 > 0":      "a number is needed",
		"delta = 1":            "write == to compare",
		"0 < delta < 1":        "do not chain",
		"if(good, 1) > 0":      "three arguments",
		"if(good, 1, f > 1)":   "both be numbers",
		"1 if good else 2":     "if(condition, a, b)",
		"sqr(delta) > 0":       "did you mean sqrt?",
		"delta(2) > 0":         "is a variable",
		"sum(f, 1) > 0":        "takes 1 argument",
		"if(good, f > 1, 1)":   "both be numbers",
		"f > $":                "the operators are",
		"f[1] > 0":             "there are no indices",
		"min(f) > 0":           "two or more arguments",
		"sin > 0":              "needs its arguments",
		"delta > 1e2147483648": "is not a number",
		"0." + strings.Repeat("0", 400) + "1e5 > 0": "is not a number",
		"1" + strings.Repeat("0", 400) + "e5 > 0":   "is not a number",
		"good and":               "ends too early",
		"> 1":                    "a value is missing",
		"delta > 1e-99999999999": "is not a number",
	} {
		_, err := testVocabulary().Condition(text)
		assert.ErrorContains(t, err, want, text)
	}
}
