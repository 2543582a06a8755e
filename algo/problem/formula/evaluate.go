package formula

import "github.com/trustwalk/trustwalk/algo/wide"

type (
	numberFunc    = func(values []wide.Float) wide.Float
	conditionFunc = func(values []wide.Float) bool
)

// Value returns the expression as a function of its variables. A condition gives 1 or 0. The function keeps no
// state and does not allocate. The vocabulary must not have Path set.
func (e *Expression) Value() func(values []wide.Float) wide.Float { return e.root.number() }

// Test is [Expression.Value] for a condition. A comparison with NaN is false, except for !=.
func (e *Expression) Test() func(values []wide.Float) bool { return e.root.test() }

func (t *term) number() numberFunc {
	switch {
	case t.operator == constantTerm:
		return func([]wide.Float) wide.Float { return t.value }
	case t.operator == variableTerm:
		return func(v []wide.Float) wide.Float { return v[t.index] }
	case t.operator == "if":
		return choose(t.operands[0].test(), t.operands[1].number(), t.operands[2].number())
	case t.condition:
		return choose(t.test(), constant(1).number(), constant(0).number())
	case len(t.operands) == 2:
		return operation(t.operator, t.operands[0].number(), t.operands[1].number())
	}
	x := t.operands[0].number()
	if t.operator == "abs" {
		return func(v []wide.Float) wide.Float { return x(v).Abs() }
	}
	return func(v []wide.Float) wide.Float { return t.function.wideAt(x(v), 0) }
}

func choose(c conditionFunc, yes, no numberFunc) numberFunc {
	return func(v []wide.Float) wide.Float {
		if c(v) {
			return yes(v)
		}
		return no(v)
	}
}

func operation(operator string, x, y numberFunc) numberFunc {
	switch operator {
	case "+":
		return func(v []wide.Float) wide.Float { return x(v).Add(y(v)) }
	case "-":
		return func(v []wide.Float) wide.Float { return x(v).Sub(y(v)) }
	case "*":
		return func(v []wide.Float) wide.Float { return x(v).Mul(y(v)) }
	case "/":
		return func(v []wide.Float) wide.Float { return x(v).Div(y(v)) }
	case "min":
		return func(v []wide.Float) wide.Float { return wideMin(x(v), y(v)) }
	case "max":
		return func(v []wide.Float) wide.Float { return wideMax(x(v), y(v)) }
	}
	return func(v []wide.Float) wide.Float { return raise(x(v), y(v)) }
}

// wideMin is NaN if either number is.
func wideMin(a, b wide.Float) wide.Float { return wideMax(a.Neg(), b.Neg()).Neg() }

func raise(base, exponent wide.Float) wide.Float {
	if isNaN(exponent) {
		return exponent
	}
	if base == wideOne {
		return base
	}
	return widePower(base, exponent.Float64())
}

func (t *term) test() conditionFunc {
	switch t.operator {
	case constantTerm, variableTerm, "if":
		x := t.number()
		return func(v []wide.Float) bool { return x(v).Positive() }
	case "not":
		c := t.operands[0].test()
		return func(v []wide.Float) bool { return !c(v) }
	case "and":
		c, d := t.operands[0].test(), t.operands[1].test()
		return func(v []wide.Float) bool { return c(v) && d(v) }
	case "or":
		c, d := t.operands[0].test(), t.operands[1].test()
		return func(v []wide.Float) bool { return c(v) || d(v) }
	}
	return comparison(t.operator, t.operands[0].number(), t.operands[1].number())
}

func comparison(operator string, x, y numberFunc) conditionFunc {
	switch operator {
	case "<":
		return func(v []wide.Float) bool { return x(v).Less(y(v)) }
	case "<=":
		return func(v []wide.Float) bool { return atMost(x(v), y(v)) }
	case ">":
		return comparison("<", y, x)
	case ">=":
		return comparison("<=", y, x)
	case "==":
		return func(v []wide.Float) bool { return x(v) == y(v) }
	}
	return func(v []wide.Float) bool { return x(v) != y(v) }
}

func atMost(a, b wide.Float) bool { return a == b || a.Less(b) }
