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
	n, used            int // the variables allowed, and the highest seen
	numbered, lettered bool
	err                error
}

// parse adds the text to g. If n is not 0, it is the most variables that the text may use.
func parse(g *graph, text string, n int) (root ref, variables int, err error) {
	p := &parser{g: g, text: text, n: n}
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
func (p *parser) fail(message string) ref { return p.failAt(p.start, message) }

func (p *parser) failAt(offset int, message string) ref {
	if p.err == nil {
		p.err = &Error{p.text, utf8.RuneCountInString(p.text[:offset]) + 1, message}
	}
	p.start, p.token, p.typed = len(p.text), "", ""
	return p.g.zero
}

// defined refuses a constant that is not finite, made by the operator or function at the offset.
func (p *parser) defined(offset int, r ref) ref {
	if x, constant := p.g.valueOf(r); constant && !finite(x) {
		return p.failAt(offset, fmt.Sprintf("this gives %g whatever the variables are", x))
	}
	return r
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
		p.fail(fmt.Sprintf("an operator is missing; did you mean %.40s*%.40s?", p.last, p.typed))
	case p.token == ",":
		p.fail("a comma only separates arguments; numbers have a decimal point")
	case p.typed == "":
		p.fail("a ) is missing")
	default:
		p.stray()
	}
}

// hints says what to write in place of symbols from other notations.
var hints = map[string]string{
	"%":      "there is no remainder or percentage; write 50% as 0.5",
	"<>=≤≥≠": "a formula is one value, with no comparison or equation; min and max choose between values",
	"\"'`":   "a formula has no strings",
	"[]{}":   "group with ( and ), and number the variables x1, x2, …",
	"|":      "write |x| as abs(x)",
	")":      "a value or a ( is missing before it",
}

// stray reports a token that has no place where it stands.
func (p *parser) stray() ref {
	for symbols, hint := range hints {
		if strings.Contains(symbols, p.typed) {
			return p.fail(fmt.Sprintf("%q is not expected here: %s", p.typed, hint))
		}
	}
	return p.fail(fmt.Sprintf("%q is not expected here; the operators are + - * / and ^", p.typed))
}

func (p *parser) sum() ref {
	for r := p.product(); ; {
		switch at := p.start; {
		case p.accept("+"):
			r = p.defined(at, p.g.add(r, p.product()))
		case p.accept("-"):
			r = p.defined(at, p.g.sub(r, p.product()))
		default:
			return r
		}
	}
}

func (p *parser) product() ref {
	for r := p.signed(); ; {
		switch at := p.start; {
		case p.accept("*"):
			r = p.defined(at, p.g.mul(r, p.signed()))
		case p.accept("/"):
			divisor := p.signed()
			if divisor == p.g.zero {
				return p.failAt(at, "this divides by zero")
			}
			r = p.defined(at, p.g.div(r, divisor))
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
		return p.g.negate(p.signed())
	case p.accept("+"):
		return p.signed()
	}
	base := p.atom()
	at := p.start
	if p.accept("^") {
		return p.defined(at, p.g.pow(base, p.signed()))
	}
	if e, ok := p.superscript(); ok {
		p.next()
		return p.defined(at, p.g.raise(base, e))
	}
	return base
}

// superscript returns the value of a token such as ² or ⁻¹.
func (p *parser) superscript() (float64, bool) {
	digits := raised.Replace(p.typed)
	e, err := strconv.ParseFloat(digits, 64)
	return e, digits != p.typed && err == nil
}

// radicand reads the number or name after a √ that has no parentheses.
func (p *parser) radicand() ref {
	if _, function := builtins[p.token]; function || !p.isNumber() && !p.isName() {
		return p.fail("√ needs this argument in parentheses")
	}
	r := p.atom()
	if _, raised := p.superscript(); raised || p.token == "^" {
		return p.fail("write √(x^2) or (√x)^2, to show which is meant")
	}
	return r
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
			return p.fail(fmt.Sprintf("%.40s is not a number within the range of float64", p.typed))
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
	return p.stray()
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
	case len(p.token) <= 20 && strings.Trim(p.token, "xyz") == "":
		return p.fail("an operator is missing; did you mean " + strings.Join(strings.Split(p.token, ""), "*") + "?")
	default:
		names := append([]string{"x", "pi"}, slices.Sorted(maps.Keys(builtins))...)
		distance := func(name string) int { return levenshtein.ComputeDistance(name, p.token[:min(len(p.token), 20)]) }
		return p.fail(fmt.Sprintf("%.40s is unknown; did you mean %s? The variables are x, y, z or x1, x2, …", p.typed,
			slices.MinFunc(names, func(a, b string) int { return distance(a) - distance(b) })))
	}
	if p.lettered && p.numbered {
		return p.fail("use either x, y, z or x1, x2, …, not both; a power is written x^2")
	}
	if p.n > 0 && i > p.n {
		return p.fail(fmt.Sprintf("%s is variable %d, but the dimension is %d", p.typed, i, p.n))
	}
	p.used = max(p.used, i)
	p.next()
	return p.g.variable(i - 1)
}

func (p *parser) call(f builtin) ref {
	name, at := p.typed, p.start
	if p.next(); name == "√" && p.token != "(" {
		return p.defined(at, p.g.raise(p.radicand(), 0.5))
	} else if !p.accept("(") {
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
	return p.defined(at, f.build(p.g, args[0], args[len(args)-1]))
}
