package report

import (
	"html/template"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trustwalk/trustwalk/internal/draw"
)

// symbolWithIndex matches a name such as κ_eg or f_*, but not a word with an underscore in it.
var symbolWithIndex = regexp.MustCompile(`(^|[^\pL\pN_])(\pL)_([\pL*]+)`)

// prose sets the index of each symbol in a text as a subscript.
func prose(text string) template.HTML {
	return template.HTML(symbolWithIndex.ReplaceAllString(template.HTMLEscapeString(text), "$1$2<sub>$3</sub>"))
}

// typeset is [prose] for a text whose formulas stand between $ signs.
func typeset(text string) template.HTML {
	var b strings.Builder
	for i, part := range strings.Split(text, "$") {
		switch {
		case i%2 == 0:
			b.WriteString(string(prose(part)))
		case utf8.RuneCountInString(part) <= 24:
			b.WriteString(`<span class="formula short">` + formula(part) + "</span>")
		default:
			b.WriteString(`<span class="formula">` + formula(part) + "</span>")
		}
	}
	return template.HTML(b.String())
}

// token matches, in this order: an index or exponent in brackets, one without, a Latin word, and any other character.
var token = regexp.MustCompile(`[_^]\((?:[^()]|\([^()]*\))*\)|_(?:[A-Za-z]+τ?|.)|\^.|[A-Za-z]+|.`)

// formula sets variables in italics, names of functions upright, and indices and exponents in their places.
func formula(text string) string {
	var b strings.Builder
	for _, t := range token.FindAllString(text, -1) {
		first, size := utf8.DecodeRuneInString(t)
		rest := t[size:]
		if strings.HasPrefix(rest, "(") {
			rest = rest[1 : len(rest)-1]
		}
		switch {
		case first == '_' && rest != "":
			b.WriteString("<sub>" + template.HTMLEscapeString(rest) + "</sub>")
		case first == '^' && rest != "":
			b.WriteString("<sup>" + formula(rest) + "</sup>")
		case draw.Lowered[first] != 0:
			b.WriteString("<sub>" + formula(string(draw.Lowered[first])) + "</sub>")
		case draw.Raised[first] != 0:
			b.WriteString("<sup>" + formula(string(draw.Raised[first])) + "</sup>")
		case isVariable(t):
			b.WriteString("<i>" + t + "</i>")
		default:
			b.WriteString(template.HTMLEscapeString(t))
		}
	}
	return strings.NewReplacer("</sub><sub>", "", "</sup><sup>", "").Replace(b.String())
}

// isVariable reports whether a token is a small Greek letter, or one or two Latin ones that are no short word.
func isVariable(t string) bool {
	first, _ := utf8.DecodeRuneInString(t)
	if unicode.Is(unicode.Greek, first) {
		return unicode.IsLower(first)
	}
	return first < utf8.RuneSelf && unicode.IsLetter(first) && len(t) <= 2 && t != "ln" && t != "at" && t != "if"
}
