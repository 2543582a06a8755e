package formula

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// The parser is written out because its errors must point into the text as it was pasted, and
// because a general expression language would accept much that means something else here.

var (
	lexeme = regexp.MustCompile(`^(?:(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?|π|[A-Za-z]+(?:_?\d+[a-z]?|_\{\d+\}|[₀-₉]+)?|[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+|\*\*|(?s:.))`)
	plain  = strings.NewReplacer("**", "^", "−", "-", "–", "-", "×", "*", "·", "*", "⋅", "*", "÷", "/", "π", "pi", "√", "sqrt", "½", "0.5", "_{", "", "_", "",
		"₀", "0", "₁", "1", "₂", "2", "₃", "3", "₄", "4", "₅", "5", "₆", "6", "₇", "7", "₈", "8", "₉", "9")
	raised = strings.NewReplacer("⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9", "⁻", "-", "⁺", "")
)

type parser struct {
	g    *graph
	text string
	// token is the current one in plain spelling, typed as it stands, and last the one before.
	token, typed, last string
	start, depth       int
	used               int
	numbered, lettered bool
	err                error
}

func parse(g *graph, text string) (root ref, variables int, err error) {
	p := &parser{g: g, text: text}
	p.next()
	if root = p.sum(); p.typed != "" {
		p.unexpected()
	}
	return root, p.used, p.err
}

func (p *parser) next() {
	rest := strings.TrimLeftFunc(p.text[p.start+len(p.typed):], func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' })
	p.last, p.start, p.typed = p.typed, len(p.text)-len(rest), lexeme.FindString(rest)
	if p.token = plain.Replace(strings.ToLower(p.typed)); len(p.token) > 1 {
		p.token = strings.TrimSuffix(p.token, "}")
	}
}

// fail keeps the first error and skips to the end, so that parsing winds down.
func (p *parser) fail(message string) ref {
	if p.err == nil {
		p.err = &Error{p.text, utf8.RuneCountInString(p.text[:p.start]) + 1, message}
	}
	p.start, p.token, p.typed = len(p.text), "", ""
	return p.g.zero
}

func (p *parser) accept(token string) bool {
	if p.token != token {
		return false
	}
	p.next()
	return true
}

func (p *parser) isNumber() bool {
	return p.token != "" && strings.ContainsRune("0123456789.", rune(p.token[0]))
}
func (p *parser) isName() bool { return p.token != "" && p.token[0] >= 'a' && p.token[0] <= 'z' }

// unexpected reports a token that follows a complete expression.
func (p *parser) unexpected() {
	switch {
	case p.isNumber() || p.isName() || p.token == "(":
		p.fail(fmt.Sprintf("an operator is missing; did you mean %s*%s?", p.last, p.typed))
	case p.token == ",":
		p.fail("a comma only separates arguments; numbers have a decimal point")
	case p.typed == "":
		p.fail("a ) is missing")
	default:
		p.fail(fmt.Sprintf("%q is not expected here", p.typed))
	}
}

func (p *parser) sum() ref {
	for r := p.product(); ; {
		switch {
		case p.accept("+"):
			r = p.g.add(r, p.product())
		case p.accept("-"):
			r = p.g.sub(r, p.product())
		default:
			return r
		}
	}
}

func (p *parser) product() ref {
	for r := p.signed(); ; {
		switch {
		case p.accept("*"):
			r = p.g.mul(r, p.signed())
		case p.accept("/"):
			r = p.g.mul(r, p.g.raise(p.signed(), -1))
		default:
			return r
		}
	}
}

func (p *parser) signed() ref {
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.depth > MaxDepth:
		return p.fail(fmt.Sprintf("it is nested more than %d deep", MaxDepth))
	case p.accept("-"):
		return p.g.scale(-1, p.signed())
	case p.accept("+"):
		return p.signed()
	}
	base := p.atom()
	if p.accept("^") {
		return p.g.pow(base, p.signed())
	}
	if digits := raised.Replace(p.typed); digits != p.typed {
		if e, err := strconv.ParseFloat(digits, 64); err == nil {
			p.next()
			return p.g.raise(base, e)
		}
	}
	return base
}

func (p *parser) atom() ref {
	switch {
	case p.accept("("):
		r := p.sum()
		if !p.accept(")") {
			p.unexpected()
		}
		return r
	case p.isNumber():
		x, err := strconv.ParseFloat(p.token, 64)
		if digits, _, _ := strings.Cut(p.token, "e"); err != nil || x == 0 && strings.ContainsAny(digits, "123456789") {
			return p.fail(p.typed + " is not a number within the range of float64")
		}
		p.next()
		return p.g.constant(x)
	case p.accept("pi"):
		return p.g.constant(math.Pi)
	case p.accept("e"):
		return p.g.constant(math.E)
	case p.isName():
		return p.named()
	case p.typed == "":
		return p.fail("the formula ends too early")
	}
	return p.fail(fmt.Sprintf("%q is not expected here", p.typed))
}

func (p *parser) named() ref {
	if f, ok := builtins[p.token]; ok {
		return p.call(f)
	}
	i, err := strconv.Atoi(strings.TrimPrefix(p.token, "x"))
	switch letter := strings.Index("xyz", p.token); {
	case len(p.token) == 1 && letter >= 0:
		i, p.lettered = letter+1, true
	case err == nil && (i < 1 || i > MaxDim):
		return p.fail(fmt.Sprintf("variables are numbered from x1 to x%d", MaxDim))
	case err == nil:
		p.numbered = true
	case strings.Trim(p.token, "xyz") == "":
		return p.fail("an operator is missing; did you mean " + strings.Join(strings.Split(p.token, ""), "*") + "?")
	default:
		names := append([]string{"x", "pi"}, slices.Sorted(maps.Keys(builtins))...)
		distance := func(name string) int { return levenshtein.ComputeDistance(name, p.token[:min(len(p.token), 20)]) }
		return p.fail(fmt.Sprintf("%s is unknown; did you mean %s? The variables are x, y, z or x1, x2, …", p.typed,
			slices.MinFunc(names, func(a, b string) int { return distance(a) - distance(b) })))
	}
	if p.lettered && p.numbered {
		return p.fail("use either x, y, z or x1, x2, …, not both; a power is written x^2")
	}
	p.used = max(p.used, i)
	p.next()
	return p.g.variable(i - 1)
}

func (p *parser) call(f builtin) ref {
	name := p.typed
	if p.next(); !p.accept("(") {
		return p.fail(name + " needs its argument in parentheses")
	}
	args := []ref{p.sum()}
	for len(args) < f.arity {
		if !p.accept(",") {
			return p.fail(name + " takes two arguments")
		}
		args = append(args, p.sum())
	}
	if p.token == "," {
		return p.fail(fmt.Sprintf("%s takes %d argument(s); numbers have a decimal point", name, f.arity))
	} else if !p.accept(")") {
		p.unexpected()
	}
	return f.build(p.g, args[0], args[len(args)-1])
}

type builtin struct {
	arity int
	build func(g *graph, a, b ref) ref
}

func scaled(c float64, f function) builtin {
	return builtin{1, func(g *graph, a, _ ref) ref { return g.scale(c, g.call(f, 0, a)) }}
}

var builtins = map[string]builtin{
	"sin": scaled(1, sin), "cos": scaled(1, cos), "tan": scaled(1, tan), "asin": scaled(1, asin), "acos": scaled(1, acos), "atan": scaled(1, atan),
	"sinh": scaled(1, sinh), "cosh": scaled(1, cosh), "tanh": scaled(1, tanh), "exp": scaled(1, exp), "expm1": scaled(1, expm1),
	"log": scaled(1, log), "ln": scaled(1, log), "log1p": scaled(1, log1p), "log2": scaled(math.Log2E, log), "log10": scaled(math.Log10E, log),
	"sqrt":  {1, func(g *graph, a, _ ref) ref { return g.raise(a, 0.5) }},
	"abs":   {1, func(g *graph, a, _ ref) ref { return g.choose(a, a, g.scale(-1, a)) }},
	"pow":   {2, (*graph).pow},
	"hypot": {2, func(g *graph, a, b ref) ref { return g.raise(g.add(g.mul(a, a), g.mul(b, b)), 0.5) }},
	"max":   {2, func(g *graph, a, b ref) ref { return g.choose(g.sub(a, b), a, b) }},
	"min":   {2, func(g *graph, a, b ref) ref { return g.choose(g.sub(a, b), b, a) }},
}
