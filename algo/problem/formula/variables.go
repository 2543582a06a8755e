package formula

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// notation is a way to name the variables. A formula keeps to one, since x[1], x(1) and y could
// otherwise be taken for each other.
type notation string

const (
	lettered notation = "x, y, z"
	numbered notation = "x1, x2, …"
	matlab   notation = "x(1), x(2), …"
	python   notation = "x[0], x[1], …"
)

// variables is what a builder has seen of the variables.
type variables struct {
	allowed  int // the most that may be used, or 0 for any number
	used     int // the highest so far, counted from 1
	notation notation
	first    *expr
	hasFirst bool // variable 1 occurs
}

// variable builds a name that is no function and no constant.
func (b *builder) variable(e *expr) ref {
	v, at := &b.variables, e.token.offset
	number, style := identify(e)
	switch {
	case style == "":
		return b.notAVariable(e)
	case style == numbered && (number < 1 || number > MaxDim):
		return b.fail(at, fmt.Sprintf("variables are numbered from x1 to x%d", MaxDim))
	case number < 1 || number > MaxDim:
		return b.fail(at, fmt.Sprintf("the variables are %s, and there may be %d of them", style, MaxDim))
	case v.first == nil:
		v.first, v.notation = e, style
	case style != v.notation:
		return b.fail(at, fmt.Sprintf("use either %s or %s, not both; a product is written x*2, and a power x^2",
			v.notation, style))
	}
	if v.allowed > 0 && number > v.allowed {
		return b.fail(at, fmt.Sprintf("%s is variable %d, but the dimension is %d", b.typed(e), number, v.allowed))
	}
	v.used = max(v.used, number)
	v.hasFirst = v.hasFirst || number == 1
	return b.g.variable(number - 1)
}

// typed returns a name with its brackets, as it stands in the text.
func (b *builder) typed(e *expr) string {
	if e.kind == nameExpr {
		return e.token.typed
	}
	return b.text[e.token.offset:e.end]
}

// identify returns the number of a variable, counted from 1, and its notation, which is empty if e is no variable.
func identify(e *expr) (number int, style notation) {
	name := e.token.text
	if e.kind == nameExpr {
		if letter := strings.Index("xyz", name); len(name) == 1 && letter >= 0 {
			return letter + 1, lettered
		}
		if number, err := strconv.Atoi(strings.TrimPrefix(name, "x")); err == nil {
			return number, numbered
		}
		return 0, ""
	}
	index := e.operands[0]
	isWhole := index.kind == numberExpr && strings.Trim(index.token.text, "0123456789") == ""
	if name != "x" || len(e.operands) > 1 || !isWhole {
		return 0, ""
	}
	number = int(math.Min(index.value, MaxDim+1))
	if e.kind == indexExpr {
		return number + 1, python
	}
	return number, matlab
}

// notAVariable says what is wrong with a name that has no meaning.
func (b *builder) notAVariable(e *expr) ref {
	name := e.token.text
	_, style := identify(&expr{kind: nameExpr, token: e.token})
	isElement := e.kind == indexExpr || e.kind == callExpr && e.operands[0].kind == numberExpr && len(name) == 1
	switch {
	case isElement:
		return b.fail(e.token.offset, fmt.Sprintf("%.40s is not a variable; write %s or %s or %s, with whole numbers",
			b.typed(e), numbered, python, matlab))
	case style != "":
		return b.missingOperator(e)
	}
	return b.fail(e.token.offset, unknownMessage(e.token))
}

// checkFirstIndex refuses square brackets without x[0], since nothing then shows where the count begins.
func (b *builder) checkFirstIndex() {
	if v := &b.variables; v.notation == python && !v.hasFirst {
		b.failAt(v.first.open, "there is no x[0], so x[1] may be the first variable, as in R and Julia, "+
			"or the second, as in Python; write x1 for the first, x2 for the second, and so on")
	}
}
