package formula

import (
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// Truth says how a condition stands, given the rounding in its variables. A greater one is nearer to true.
type Truth int8

// The truths. A tie is a comparison whose sides agree to six digits, and cannot be told apart.
const (
	False       Truth = iota - 2 // whatever the rounding
	FalseAtATie                  // as a < b is, if the sides are equal
	Undecided
	TrueAtATie // as a <= b is, if the sides are equal
	True       // whatever the rounding
)

// tieWidth is the relative error up to which two sides that cannot be told apart are tied.
const tieWidth = 1e-6

// Judgement is how a condition stands at one step.
type Judgement struct {
	Truth Truth
	// Use is the share of its bound that the condition has used: a/b for a ≤ b, once each term has been moved to
	// the side on which it is positive. An equality that is true has used 0, and a false one the greater side
	// over the smaller. A variable or a constant has used 0 if it is true, and +Inf if it is false.
	Use float64
	// Undefined is set if the truth is Undecided and a value that it rests on is not a number.
	Undefined bool
}

func (j Judgement) negated() Judgement {
	return Judgement{Truth: -j.Truth, Use: 1 / j.Use, Undefined: j.Undefined}
}

func (j Judgement) and(k Judgement) Judgement {
	both := Judgement{Truth: min(j.Truth, k.Truth), Use: max(j.Use, k.Use)}
	both.Undefined = both.Truth == Undecided && (j.Undefined || k.Undefined)
	return both
}

// undecided is the judgement of a condition that may be true or false.
func undecided(undefined bool) Judgement {
	return Judgement{Truth: Undecided, Use: 1, Undefined: undefined}
}

func (j Judgement) or(k Judgement) Judgement { return j.negated().and(k.negated()).negated() }

// A Judge decides a condition along one path, in interval arithmetic.
type Judge struct {
	vocabulary Vocabulary
	values     []Range
	// These have one entry for each sum, least and greatest, the inner ones first.
	totals  []Total
	updates []func()
	root    func() Judgement
}

// Judge returns a judge of the condition for a path that begins.
func (e *Expression) Judge() *Judge {
	j := &Judge{vocabulary: e.vocabulary}
	j.root = j.condition(e.root)
	return j
}

// Step judges the next step of the path. It must see every step, so that the sums are whole.
func (j *Judge) Step(values []Range) Judgement {
	j.values = values
	for _, update := range j.updates {
		update()
	}
	return j.root()
}

func (j *Judge) condition(t *term) func() Judgement {
	switch t.operator {
	case constantTerm, variableTerm:
		x := j.number(t)
		return func() Judgement { return truthOf(x()) }
	case "not":
		c := j.condition(t.operands[0])
		return func() Judgement { return c().negated() }
	case "and":
		c, d := j.condition(t.operands[0]), j.condition(t.operands[1])
		return func() Judgement { return c().and(d()) }
	case "or":
		c, d := j.condition(t.operands[0]), j.condition(t.operands[1])
		return func() Judgement { return c().or(d()) }
	case "if":
		c, yes, no := j.condition(t.operands[0]), j.condition(t.operands[1]), j.condition(t.operands[2])
		return func() Judgement { return chooseJudgement(c(), yes(), no()) }
	}
	return j.comparison(t)
}

// truthOf reads a number that is 1 or 0 as a condition.
func truthOf(r Range) Judgement {
	switch {
	case r.Low.Positive():
		return Judgement{Truth: True}
	case !r.High.Positive():
		return Judgement{Truth: False, Use: math.Inf(1)}
	}
	return undecided(isNaN(r.Value))
}

func chooseJudgement(c, yes, no Judgement) Judgement {
	switch {
	case c.Truth == True, yes.Truth == no.Truth && c.Truth > Undecided:
		return yes
	case c.Truth == False, yes.Truth == no.Truth:
		return no
	}
	return undecided(c.Undefined || yes.Undefined || no.Undefined)
}

// comparison moves each term to the side on which it is positive, and compares the two sums.
func (j *Judge) comparison(t *term) func() Judgement {
	parts := j.summands(apply("-", t.operands...))
	return func() Judgement {
		left, right := Exactly(wideZero), Exactly(wideZero)
		for _, part := range parts {
			x := part()
			if x.Value.Below(0) {
				right = right.plus(x.negated())
			} else {
				left = left.plus(x)
			}
		}
		switch t.operator {
		case "<=":
			return judgeAtMost(left, right)
		case ">=":
			return judgeAtMost(right, left)
		case "<":
			return judgeAtMost(right, left).negated()
		case ">":
			return judgeAtMost(left, right).negated()
		case "==":
			return judgeEqual(left, right)
		}
		return judgeEqual(left, right).negated()
	}
}

// judgeAtMost judges a ≤ b, where neither value is negative.
func judgeAtMost(a, b Range) Judgement {
	use := a.Value.Div(b.Value).Float64()
	if math.IsNaN(use) {
		use = 1
	}
	tolerance := wide.Max(a.Value, b.Value).Scale(tieWidth)
	switch {
	case isNaN(a.Value) || isNaN(b.Value):
		return undecided(true)
	case atMost(a.High, b.Low), a.Literal && b.Literal && a.Value == b.Value:
		return Judgement{Truth: True, Use: use}
	case b.High.Less(a.Low):
		return Judgement{Truth: False, Use: use}
	case a.High.Sub(a.Low).Less(tolerance) && b.High.Sub(b.Low).Less(tolerance):
		return Judgement{Truth: TrueAtATie, Use: 1}
	}
	return undecided(false)
}

func judgeEqual(a, b Range) Judgement {
	both := judgeAtMost(a, b).and(judgeAtMost(b, a))
	if both.Truth > Undecided {
		both.Use = 0
	}
	return both
}

// summand is a term of a sum, with its sign.
type summand struct {
	*term
	negative bool
}

func flatten(t *term, negative bool) []summand {
	if t.operator != "+" && t.operator != "-" {
		return []summand{{term: t, negative: negative}}
	}
	return append(flatten(t.operands[0], negative), flatten(t.operands[1], negative != (t.operator == "-"))...)
}

// summands returns the terms of a sum, with each difference that the vocabulary knows in place of its two parts.
func (j *Judge) summands(t *term) []func() Range {
	all := flatten(t, false)
	find := func(name string) int {
		return slices.IndexFunc(all, func(s summand) bool {
			return s.operator == variableTerm && name != "" && j.vocabulary.Variables[s.index].Name == name
		})
	}
	for index, v := range j.vocabulary.Variables {
		first, second := find(v.Minuend), find(v.Subtrahend)
		if first >= 0 && second >= 0 && all[first].negative != all[second].negative {
			all[first].term = &term{operator: variableTerm, index: index}
			all = slices.Delete(all, second, second+1)
		}
	}
	var parts []func() Range
	for _, s := range all {
		x := j.number(s.term)
		if s.negative {
			parts = append(parts, func() Range { return x().negated() })
		} else {
			parts = append(parts, x)
		}
	}
	return parts
}

var rangeOperations = map[string]func(Range, Range) Range{
	"*": Range.times, "/": Range.over, "^": Range.raised, "min": Range.smaller, "max": Range.larger,
	"sum": Range.plus, "least": Range.smaller, "greatest": Range.larger,
}

func (j *Judge) number(t *term) func() Range {
	switch t.operator {
	case constantTerm:
		return func() Range { return Exactly(t.value) }
	case variableTerm:
		return func() Range { return j.values[t.index] }
	case "+", "-":
		return sumOf(j.summands(t))
	case "if":
		return j.choice(t)
	case "sum", "least", "greatest":
		return j.alongPath(t)
	}
	if t.condition {
		return j.choice(apply("if", t, constant(1), constant(0)))
	}
	x := j.number(t.operands[0])
	switch t.operator {
	case "abs":
		return func() Range { return x().abs() }
	case callTerm:
		return func() Range { return x().through(t.function) }
	}
	combine, y := rangeOperations[t.operator], j.number(t.operands[1])
	return func() Range { return combine(x(), y()) }
}

func sumOf(parts []func() Range) func() Range {
	return func() Range {
		sum := parts[0]()
		for _, part := range parts[1:] {
			sum = sum.plus(part())
		}
		return sum
	}
}

// choice gives a range that covers both branches where the condition is in doubt.
func (j *Judge) choice(t *term) func() Range {
	c, yes, no := j.condition(t.operands[0]), j.number(t.operands[1]), j.number(t.operands[2])
	return func() Range {
		truth := c().Truth
		likely, other := yes, no
		if truth < Undecided {
			likely, other = no, yes
		}
		x := likely()
		if truth == True || truth == False {
			return x
		}
		y := other()
		return spanning(x.Value, x.Low, x.High, y.Low, y.High)
	}
}

// alongPath combines the values of its operand at all steps so far, the present one included.
func (j *Judge) alongPath(t *term) func() Range {
	combine, x := rangeOperations[t.operator], j.number(t.operands[0])
	index := len(j.totals)
	j.totals = append(j.totals, Total{Text: t.text})
	begun := false
	j.updates = append(j.updates, func() {
		total := x()
		if begun {
			total = combine(j.totals[index].Range, total)
		}
		j.totals[index].Range = total
		begun = true
	})
	return func() Range { return j.totals[index].Range }
}

// Total is the value of a sum, least or greatest, with its text.
type Total struct {
	Text string
	Range
}

// Totals returns those of the condition at the last step.
func (j *Judge) Totals() []Total { return slices.Clone(j.totals) }
