package formula

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// term is a node of an [Expression] whose names are bound and whose types are checked.
type term struct {
	// operator is spelled as in the text, or is one of the three below.
	operator  string
	operands  []*term
	condition bool

	value    wide.Float // of a constant
	index    int        // of a variable
	function function   // of a call
	text     string     // of a sum, least or greatest, as it was typed
}

const (
	constantTerm = "constant"
	variableTerm = "variable"
	callTerm     = "call"
)

func constant(x float64) *term { return &term{operator: constantTerm, value: wide.Of(x)} }

func apply(operator string, operands ...*term) *term {
	return &term{operator: operator, operands: operands}
}

var elementary = map[string]function{
	"sin": sin, "cos": cos, "tan": tan, "asin": asin, "acos": acos, "atan": atan,
	"sinh": sinh, "cosh": cosh, "tanh": tanh, "exp": exp, "expm1": expm1,
	"log": log, "ln": log, "log1p": log1p, "log2": log, "log10": log,
}

var (
	pathFunctions = []string{"sum", "least", "greatest"}
	namedValues   = map[string]float64{"pi": math.Pi, "e": math.E, "inf": math.Inf(1), "true": 1, "false": 0}
)

// binder turns the syntax tree of an [Expression] into terms.
type binder struct {
	faults
	vocabulary Vocabulary
	used       []bool
}

// fail reports a fault, and returns a stand-in so that binding can wind down.
func (b *binder) fail(offset int, message string) *term {
	b.failAt(offset, message)
	return constant(1)
}

// number binds an expression that must be a number. A variable that is true or false counts as 1 or 0.
func (b *binder) number(e *expr) *term {
	t := b.bind(e)
	if t.condition && t.operator != variableTerm {
		return b.fail(e.start(), "this is a condition, but a number is needed; write if(condition, a, b)")
	}
	return t
}

func (b *binder) condition(e *expr) *term {
	t := b.bind(e)
	if !t.condition {
		return b.fail(e.start(), "this is a number, but a condition is needed; compare it with something, as in a > 0")
	}
	return t
}

func (b *binder) bind(e *expr) *term {
	switch e.kind {
	case numberExpr:
		value, _ := e.token.wideNumber()
		if value == wideZero {
			value = wide.Of(e.value)
		}
		return &term{operator: constantTerm, value: value}
	case prefixExpr:
		return b.prefix(e.token.text, e.operands[0])
	case binaryExpr:
		return b.binary(e.token.text, e.operands[0], e.operands[1])
	case nameExpr:
		return b.name(e)
	case callExpr:
		return b.call(e)
	default:
		return b.fail(e.open, "there are no indices; group with ( and )")
	}
}

func (b *binder) prefix(operator string, operand *expr) *term {
	switch operator {
	case "not":
		return &term{operator: operator, operands: []*term{b.condition(operand)}, condition: true}
	case "-":
		return apply("-", constant(0), b.number(operand))
	case "√":
		return apply("^", b.number(operand), constant(0.5))
	}
	return b.number(operand)
}

func (b *binder) binary(operator string, left, right *expr) *term {
	if operator == "and" || operator == "or" {
		return &term{operator: operator, operands: []*term{b.condition(left), b.condition(right)}, condition: true}
	}
	x, y := b.number(left), b.number(right)
	if operator == "/" && y.operator == variableTerm && b.vocabulary.Variables[y.index].Factor {
		return apply("*", x, apply("/", constant(1), y))
	}
	t := apply(operator, x, y)
	t.condition = slices.Contains(binaryOperators[comparisonLevel], operator)
	return t
}

func (b *binder) name(e *expr) *term {
	name := unqualified(e.token.text)
	index := b.vocabulary.index(name)
	value, isConstant := namedValues[name]
	switch {
	case index >= 0:
		b.used[index] = true
		return &term{operator: variableTerm, index: index, condition: b.vocabulary.Variables[index].Condition}
	case isConstant:
		t := constant(value)
		t.condition = name == "true" || name == "false"
		return t
	case slices.Contains(b.functions(), name):
		return b.fail(e.open, e.token.typed+" needs its arguments in parentheses")
	}
	return b.unknown(e.token, b.variables())
}

func (b *binder) variables() []string {
	var names []string
	for _, v := range b.vocabulary.Variables {
		if v.Name != "" {
			names = append(names, v.Name)
		}
	}
	return names
}

func (b *binder) functions() []string {
	names := append(slices.Sorted(maps.Keys(builtins)), "if")
	if b.vocabulary.Path {
		names = append(names, pathFunctions...)
	}
	return names
}

// unknown reports a name that is none of the known ones.
func (b *binder) unknown(t token, known []string) *term {
	if reason, refused := b.vocabulary.Refused[t.text]; refused {
		return b.fail(t.offset, t.typed+" "+reason)
	}
	if len(known) == 0 {
		return b.fail(t.offset, fmt.Sprintf("%.40s is unknown; there are no variables", t.typed))
	}
	name := t.text[:min(len(t.text), 20)]
	distance := func(other string) int { return levenshtein.ComputeDistance(other, name) }
	nearest := slices.MinFunc(known, func(x, y string) int { return distance(x) - distance(y) })
	if 2*distance(nearest) <= len(name) {
		return b.fail(t.offset, fmt.Sprintf("%.40s is unknown; did you mean %s?", t.typed, nearest))
	}
	return b.fail(t.offset, fmt.Sprintf("%.40s is unknown; choose from %s", t.typed, strings.Join(known, ", ")))
}

func (b *binder) call(e *expr) *term {
	name := unqualified(e.token.text)
	count := len(e.operands)
	switch {
	case b.vocabulary.index(name) >= 0:
		return b.fail(e.open, fmt.Sprintf("%s is a variable; did you mean %[1]s*(…)?", e.token.typed))
	case !slices.Contains(b.functions(), name):
		return b.unknown(e.token, b.functions())
	case name == "if":
		return b.choice(e)
	case name == "min" || name == "max":
		return b.extreme(name, e)
	case count != max(builtins[name].arity, 1):
		message := fmt.Sprintf("%s takes %d argument(s), not %d", e.token.typed, max(builtins[name].arity, 1), count)
		return b.fail(e.token.offset, message)
	case slices.Contains(pathFunctions, name):
		t := apply(name, b.bind(e.operands[0])) // A condition counts as 1 or 0 here.
		t.text = b.text[e.token.offset:e.end]
		return t
	}
	return mathematical(name, b.number(e.operands[0]), b.number(e.operands[count-1]))
}

// mathematical applies a function that an objective has too. One with a single argument ignores y.
func mathematical(name string, x, y *term) *term {
	switch name {
	case "abs":
		return apply("abs", x)
	case "sqrt":
		return apply("^", x, constant(0.5))
	case "pow":
		return apply("^", x, y)
	case "hypot":
		return apply("^", apply("+", apply("^", x, constant(2)), apply("^", y, constant(2))), constant(0.5))
	case "log2":
		return apply("/", mathematical("log", x, y), constant(math.Ln2))
	case "log10":
		return apply("/", mathematical("log", x, y), constant(math.Ln10))
	}
	return &term{operator: callTerm, function: elementary[name], operands: []*term{x}}
}

// choice binds if(c, a, b). It is a condition if a is one.
func (b *binder) choice(e *expr) *term {
	if len(e.operands) != 3 {
		return b.fail(e.token.offset, fmt.Sprintf("if takes three arguments, as in if(c, a, b), not %d", len(e.operands)))
	}
	t := apply("if", b.condition(e.operands[0]), b.bind(e.operands[1]), b.bind(e.operands[2]))
	yes, no := t.operands[1], t.operands[2]
	t.condition = yes.condition && no.condition
	for _, branch := range t.operands[1:] {
		if !t.condition && branch.condition && branch.operator != variableTerm {
			return b.fail(e.token.offset, "the two branches of if must both be numbers, or both conditions")
		}
	}
	return t
}

func (b *binder) extreme(name string, e *expr) *term {
	if len(e.operands) < 2 {
		return b.fail(e.token.offset, e.token.typed+" takes two or more arguments")
	}
	t := b.number(e.operands[0])
	for _, operand := range e.operands[1:] {
		t = apply(name, t, b.number(operand))
	}
	return t
}
