package formula

import (
	"fmt"
	"math"
	"strings"
)

// builder turns the syntax tree of an objective into a graph.
type builder struct {
	faults
	g         *graph
	variables variables
}

// build adds the text to g. If n is not 0, it is the most variables that the text may use.
func build(g *graph, text string, n int) (root ref, used int, err error) {
	tree, err := parse(text)
	if err != nil {
		return g.zero, 0, err
	}
	b := &builder{faults: faults{text: text}, g: g, variables: variables{allowed: n}}
	root = b.build(tree)
	b.checkFirstIndex()
	return root, b.variables.used, b.err
}

// fail reports a fault, and returns a stand-in so that building can wind down.
func (b *builder) fail(offset int, message string) ref {
	b.failAt(offset, message)
	return b.g.one
}

func (b *builder) build(e *expr) ref {
	if b.err != nil {
		return b.g.one
	}
	var r ref
	switch e.kind {
	case numberExpr:
		r = b.g.constant(e.value)
	case prefixExpr:
		r = b.prefix(e.token, b.build(e.operands[0]))
	case binaryExpr:
		r = b.binary(e.token, b.build(e.operands[0]), b.build(e.operands[1]))
	case nameExpr, callExpr, indexExpr:
		r = b.named(e)
	}
	if x, constant := b.g.valueOf(r); constant && !finite(x) {
		return b.fail(e.token.offset, fmt.Sprintf("this gives %g whatever the variables are", x))
	}
	return r
}

func (b *builder) prefix(operator token, operand ref) ref {
	switch operator.text {
	case "-":
		return b.g.negate(operand)
	case "√":
		return b.g.raise(operand, 0.5)
	}
	return operand
}

func (b *builder) binary(operator token, left, right ref) ref {
	switch operator.text {
	case "+":
		return b.g.add(left, right)
	case "-":
		return b.g.sub(left, right)
	case "*":
		return b.g.mul(left, right)
	case "^":
		return b.g.pow(left, right)
	}
	if right == b.g.zero {
		return b.fail(operator.offset, "this divides by zero")
	}
	return b.g.div(left, right)
}

var constants = map[string]float64{"pi": math.Pi, "e": math.E}

func (b *builder) named(e *expr) ref {
	name := unqualified(e.token.text)
	f, isFunction := builtins[name]
	value, isConstant := constants[name]
	switch {
	case isFunction && e.kind == callExpr:
		return b.call(f, e)
	case isFunction:
		return b.fail(e.open, e.token.typed+" needs its argument in parentheses")
	case isConstant && e.kind == nameExpr:
		return b.g.constant(value)
	case isConstant:
		return b.missingOperator(e)
	}
	return b.variable(e)
}

// missingOperator reports a bracket after a name that takes none.
func (b *builder) missingOperator(e *expr) ref {
	return b.fail(e.open, fmt.Sprintf("an operator is missing; did you mean %s*(…)?", e.token.typed))
}

func (b *builder) call(f builtin, e *expr) ref {
	name, count := unqualified(e.token.text), len(e.operands)
	chooses := name == "max" || name == "min"
	switch {
	case chooses && reducesArrays(e.token.text):
		message := fmt.Sprintf("%s works along an axis of an array; write %s(a, b) for two values", e.token.typed, name)
		return b.fail(e.token.offset, message)
	case count < f.arity:
		return b.fail(e.end-1, e.token.typed+" takes two arguments")
	case count > f.arity:
		advice := "numbers have a decimal point"
		if chooses {
			advice = fmt.Sprintf("write %s(a, %s(b, c)) for three, and numbers with a decimal point", name, name)
		} else if name == "log" {
			advice = "write log(x)/log(b) for the base b, and numbers with a decimal point"
		}
		comma := strings.LastIndex(b.text[:e.operands[f.arity].start()], ",")
		return b.fail(comma, fmt.Sprintf("%s takes %d argument(s); %s", e.token.typed, f.arity, advice))
	}
	first := b.build(e.operands[0])
	if f.arity == 1 {
		return f.build(b.g, first, first)
	}
	return f.build(b.g, first, b.build(e.operands[1]))
}

// start returns the offset of the first token of e that is not a parenthesis.
func (e *expr) start() int {
	for e.kind == binaryExpr {
		e = e.operands[0]
	}
	return e.token.offset
}
