package formula

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// This file has the tokens that an [Expression] has and an objective lacks.

var (
	logicPattern = regexp.MustCompile(`^(?:[<>=!~]=|=[<>]|<>|&&|\|\||[!¬∧∨≤≥≠&]|(?i:and|or|not)\b)`)
	greekPattern = regexp.MustCompile(`^[γδηκμρτ][A-Za-z0-9_₀-₉]*`)

	logicSynonyms = map[string]string{
		"&&": "and", "&": "and", "∧": "and", "||": "or", "∨": "or", "!": "not", "¬": "not",
		"≤": "<=", "≥": ">=", "≠": "!=", "~=": "!=", "<>": "!=",
	}
	greekNames = strings.NewReplacer(
		"γ", "gamma", "δ", "delta", "η", "eta", "κ", "kappa", "μ", "mu", "ρ", "rho", "τ", "tau",
		"₀", "0", "₁", "1", "₂", "2", "₃", "3")
)

// inLogic reads a token of the text again, as one of an expression with conditions.
func inLogic(t token, text string) token {
	rest := text[t.offset:]
	if typed := logicPattern.FindString(rest); typed != "" {
		plain, isSynonym := logicSynonyms[typed]
		if !isSynonym {
			plain = strings.ToLower(typed)
		}
		return token{kind: symbolToken, text: plain, typed: typed, offset: t.offset}
	}
	if typed := greekPattern.FindString(rest); typed != "" {
		name := firstToken(greekNames.Replace(typed)).text
		return token{kind: nameToken, text: name, typed: typed, offset: t.offset}
	}
	return t
}

// logicHint says what to write for a token that has no place where it stands. It is empty if there is no advice.
func logicHint(text string) string {
	switch text {
	case "=":
		return "write == to compare; an expression assigns nothing, so give it without a name in front"
	case "=<", "=>":
		return "write <= or >= to compare, and not a or b for “a implies b”"
	case "if", "then", "else", "?", ":":
		return "a choice is written if(condition, a, b)"
	case "|", "‖":
		return "write or between conditions, and abs(x) for |x|; the variables are norms already"
	case "not":
		return "not goes before a whole condition, as in not (a < b) and not c"
	case "and", "or", "<", "<=", ">", ">=", "==", "!=":
		return "a value is missing before " + text
	}
	return ""
}

// wideNumber is [token.number] for numbers that may lie beyond float64, such as 1e-400.
func (t token) wideNumber() (x wide.Float, ok bool) {
	plain, ok := t.number()
	if ok && (plain == 0 || normal(plain)) {
		return wide.Of(plain), true
	}
	digits, power, _ := strings.Cut(t.text, "e")
	mantissa, errMantissa := strconv.ParseFloat(digits, 64)
	exponent, errExponent := strconv.ParseInt(power, 10, 32)
	if errMantissa != nil || errExponent != nil || mantissa == 0 {
		return wideZero, false
	}
	return wide.Of(10).Pow(exponent).Scale(mantissa), true
}
