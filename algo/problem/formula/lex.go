package formula

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	superscriptToken // such as ² or ⁻¹
	symbolToken
)

type token struct {
	kind tokenKind
	// text is the plain spelling, in lower case, and typed is the token as it stands in the formula.
	text, typed string
	offset      int // in bytes
}

var (
	numberPattern = regexp.MustCompile(`^(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?`)
	// A name may have a module in front, as np.sin has, and a subscript behind.
	namePattern = regexp.MustCompile(`^(?:[A-Za-z]+(?:_\{\d+\}|[₀-₉]+)` +
		`|(?:[A-Za-z]+\.)*[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*)`)
	subscriptPattern   = regexp.MustCompile(`^([a-z]+)_?\{?([\d₀-₉]+)\}?$`)
	superscriptPattern = regexp.MustCompile(`^[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	symbolPattern      = regexp.MustCompile(`^(?:\*\*|//|\.[*/^]|(?s:.))`)

	plainDigits = strings.NewReplacer(
		"₀", "0", "₁", "1", "₂", "2", "₃", "3", "₄", "4", "₅", "5", "₆", "6", "₇", "7", "₈", "8", "₉", "9",
		"⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9",
		"⁻", "-", "⁺", "", "−", "-", "_", "")
)

// synonyms holds the symbols of papers, Python and MATLAB that have a plain spelling.
var synonyms = map[string]token{
	"**": {kind: symbolToken, text: "^"},
	".^": {kind: symbolToken, text: "^"},
	".*": {kind: symbolToken, text: "*"},
	"×":  {kind: symbolToken, text: "*"},
	"·":  {kind: symbolToken, text: "*"},
	"⋅":  {kind: symbolToken, text: "*"},
	"./": {kind: symbolToken, text: "/"},
	"÷":  {kind: symbolToken, text: "/"},
	"−":  {kind: symbolToken, text: "-"},
	"–":  {kind: symbolToken, text: "-"},
	"π":  {kind: nameToken, text: "pi"},
	"½":  {kind: numberToken, text: "0.5"},
}

// scan returns the first token at or after the offset.
func scan(text string, offset int) token {
	rest := strings.TrimLeftFunc(text[offset:], func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' })
	t := firstToken(rest)
	t.offset = len(text) - len(rest)
	return t
}

func firstToken(text string) token {
	if text == "" {
		return token{kind: endToken}
	}
	if typed := numberPattern.FindString(text); typed != "" {
		if strings.HasPrefix(text[len(typed)-1:], ".^") { // in 2.^x the point belongs to the operator
			typed = typed[:len(typed)-1]
		}
		return token{kind: numberToken, text: plainDigits.Replace(strings.ToLower(typed)), typed: typed}
	}
	if typed := namePattern.FindString(text); typed != "" {
		name := strings.ToLower(typed)
		if parts := subscriptPattern.FindStringSubmatch(name); parts != nil {
			name = parts[1] + plainDigits.Replace(parts[2])
		}
		return token{kind: nameToken, text: name, typed: typed}
	}
	if typed := superscriptPattern.FindString(text); typed != "" {
		return token{kind: superscriptToken, text: plainDigits.Replace(typed), typed: typed}
	}
	typed := symbolPattern.FindString(text)
	t, known := synonyms[typed]
	if !known {
		t = token{kind: symbolToken, text: typed}
	}
	t.typed = typed
	return t
}

// number returns the value of a number or a superscript, and reports whether float64 can hold it.
func (t token) number() (x float64, ok bool) {
	x, err := strconv.ParseFloat(t.text, 64)
	digits, _, _ := strings.Cut(t.text, "e")
	underflows := x == 0 && strings.ContainsAny(digits, "123456789")
	return x, err == nil && !underflows
}
