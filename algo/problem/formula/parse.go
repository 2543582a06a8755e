package formula

import (
	"fmt"
	"slices"
	"strings"
)

// The parser is written out because its errors must point into the text as it was pasted, and
// because a general expression language would accept much that means something else here.
//
// It knows the grammar alone. What a name stands for is decided by whoever reads its tree; for an
// objective that is a builder, and for an [Expression] a binder.

type exprKind uint8

const (
	numberExpr exprKind = iota
	nameExpr
	prefixExpr // an operator and its operand
	binaryExpr // an operator and its two operands
	callExpr   // a name and what follows it in ( )
	indexExpr  // a name and what follows it in [ ]
)

// expr is a node of the syntax tree.
type expr struct {
	kind     exprKind
	token    token // the number, the name or the operator
	value    float64
	operands []*expr
	// open and end are the offsets of the bracket after a name, and of the place after its partner.
	open, end int
}

// binaryOperators lists the operators that group to the left, from the loosest to the tightest. A sign
// binds more tightly than all of them, and a power more tightly still.
var binaryOperators = [][]string{
	{"or"},
	{"and"},
	comparisonLevel: {"<", "<=", ">", ">=", "==", "!="},
	sumLevel:        {"+", "-"},
	{"*", "/"},
}

// The word not binds just less tightly than a comparison. An objective has no operator looser than a sum.
const (
	comparisonLevel = 2
	sumLevel        = 3
)

type parser struct {
	faults
	token, last token
	depth       int
	// logic is set if the text may have conditions.
	logic bool
	// matlab is set by a spelling that only MATLAB has, and chain is the ^ that begins an a^b^c.
	matlab bool
	chain  *token
}

// parse returns the syntax tree of an objective.
func parse(text string) (*expr, error) {
	p := &parser{faults: faults{text: text}}
	if heading := headingPattern.FindString(text); heading != "" {
		p.failAt(0, fmt.Sprintf("give the expression alone, without %q", strings.TrimSpace(heading)))
		return nil, p.err
	}
	return p.whole()
}

// whole reads all of the text.
func (p *parser) whole() (*expr, error) {
	p.next()
	tree := p.expression()
	if p.token.kind != endToken {
		p.unexpected()
	}
	if p.matlab && p.chain != nil {
		p.failAt(p.chain.offset, "MATLAB reads a^b^c as (a^b)^c, and others as a^(b^c); write the one that is meant")
	}
	return tree, p.err
}

func (p *parser) next() {
	p.last = p.token
	p.token = scan(p.text, p.last.offset+len(p.last.typed))
	if p.logic {
		p.token = inLogic(p.token, p.text)
	}
	if p.token.kind == symbolToken && len(p.token.typed) == 2 && p.token.typed[0] == '.' {
		p.matlab = true
	}
}

// at reports whether the current token is one of the given ones.
func (p *parser) at(texts ...string) bool { return slices.Contains(texts, p.token.text) }

// take returns the current token and moves on.
func (p *parser) take() token {
	p.next()
	return p.last
}

// fail reports a fault at the current token and skips to the end, so that parsing winds down.
func (p *parser) fail(message string) *expr {
	p.failAt(p.token.offset, message)
	p.token = token{kind: endToken, offset: len(p.text)}
	return &expr{}
}

// unexpected reports a token that follows a complete expression.
func (p *parser) unexpected() {
	_, afterFunction := builtins[unqualified(p.last.text)]
	switch {
	case p.logic && logicHint(p.token.text) != "":
		p.fail(logicHint(p.token.text))
	case p.at(","):
		p.fail("a comma only separates arguments; numbers have a decimal point")
	case p.token.kind != numberToken && p.token.kind != nameToken && !p.at("(", "√"):
		p.fail(strayMessage(p.token.typed))
	case afterFunction:
		p.fail(p.last.typed + " needs its argument in parentheses")
	case p.last.kind == superscriptToken:
		p.fail("an operator is missing; write x²*(1+y) for a product, and sin(x)² for the square of a function")
	case p.at("if", "else"):
		p.fail("a formula has no conditions; min and max choose between values")
	default:
		p.fail(fmt.Sprintf("an operator is missing; did you mean %.40s*%.40s?", p.last.typed, p.token.typed))
	}
}

func (p *parser) expression() *expr {
	if p.logic {
		return p.binary(0)
	}
	return p.binary(sumLevel)
}

// binary reads an expression whose operators are of the given level of binaryOperators, or tighter.
func (p *parser) binary(level int) *expr {
	if level == len(binaryOperators) {
		return p.signed()
	}
	if level == comparisonLevel && p.at("not") {
		word := p.take()
		return &expr{kind: prefixExpr, token: word, operands: []*expr{p.binary(level)}}
	}
	left := p.binary(level + 1)
	for count := 0; p.at(binaryOperators[level]...); count++ {
		if level == comparisonLevel && count > 0 {
			return p.fail("comparisons do not chain; write a < b and b < c")
		}
		operator := p.take()
		left = &expr{kind: binaryExpr, token: operator, operands: []*expr{left, p.binary(level + 1)}}
	}
	return left
}

func (p *parser) signed() *expr {
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.depth > MaxDepth:
		return p.fail(fmt.Sprintf("it is nested more than %d deep", MaxDepth))
	case p.at("+", "-"):
		sign := p.take()
		return &expr{kind: prefixExpr, token: sign, operands: []*expr{p.signed()}}
	}
	return p.power()
}

func (p *parser) power() *expr {
	raised := p.followsPower()
	base := p.atom()
	operator := p.token
	var exponent *expr
	switch {
	case p.at("^"):
		if raised && p.chain == nil {
			p.chain = &operator
		}
		p.next()
		exponent = p.signed()
	case operator.kind == superscriptToken:
		operator.text = "^"
		exponent = p.number()
	default:
		return base
	}
	return &expr{kind: binaryExpr, token: operator, operands: []*expr{base, exponent}}
}

// followsPower reports whether only signs lie between a ^ and the current token.
func (p *parser) followsPower() bool {
	before := strings.TrimRight(p.text[:p.token.offset], "+-− \t\n")
	return strings.HasSuffix(before, "^") || strings.HasSuffix(before, "**")
}

func (p *parser) atom() *expr {
	switch {
	case p.token.kind == numberToken:
		return p.number()
	case p.token.kind == nameToken:
		return p.named()
	case p.token.kind == endToken:
		return p.fail("the formula ends too early")
	case p.at("√"):
		return p.root()
	case p.at("("):
		p.next()
		inner := p.expression()
		p.close(")")
		return inner
	case p.logic && logicHint(p.token.text) != "":
		return p.fail(logicHint(p.token.text))
	}
	return p.fail(strayMessage(p.token.typed))
}

// close reads a closing bracket.
func (p *parser) close(bracket string) {
	switch {
	case p.at(bracket):
		p.next()
	case p.token.kind == endToken:
		p.fail("a " + bracket + " is missing")
	default:
		p.unexpected()
	}
}

func (p *parser) number() *expr {
	x, ok := p.token.number()
	if !ok && p.logic {
		_, ok = p.token.wideNumber()
	}
	if !ok {
		return p.fail(fmt.Sprintf("%.40s is not a number within the range of float64", p.token.typed))
	}
	return &expr{kind: numberExpr, token: p.take(), value: x}
}

// named reads a name and any list in brackets after it.
func (p *parser) named() *expr {
	e := &expr{kind: nameExpr, token: p.take(), open: p.token.offset}
	var closing string
	switch {
	case p.at("("):
		e.kind, closing = callExpr, ")"
		p.matlab = p.matlab || e.token.text == "x"
	case p.at("["):
		e.kind, closing = indexExpr, "]"
	default:
		return e
	}
	for more := true; more; more = p.at(",") {
		p.next()
		e.operands = append(e.operands, p.expression())
	}
	e.end = p.token.offset + len(p.token.typed)
	p.close(closing)
	return e
}

// root reads a √, which needs no parentheses around a number or a plain name.
func (p *parser) root() *expr {
	sign := p.take()
	_, function := builtins[unqualified(p.token.text)]
	grouped := p.at("(")
	if !grouped && (function || p.token.kind != numberToken && p.token.kind != nameToken) {
		return p.fail("√ needs this argument in parentheses")
	}
	radicand := p.atom()
	if !grouped && (p.token.kind == superscriptToken || p.at("^")) {
		return p.fail("write √(x^2) or (√x)^2, to show which is meant")
	}
	return &expr{kind: prefixExpr, token: sign, operands: []*expr{radicand}}
}
