package claim

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// A Monitor checks a statement at each iteration of one run.
type Monitor interface {
	Check(it *algo.Iteration) Check
}

// A Doubter is a monitor that can meet a step which is no violation, and yet may well break the statement.
// A claim does not hold on runs with such a step.
type Doubter interface {
	Monitor
	// Doubt describes the first such step of the run, and is empty if there was none.
	Doubt() string
}

// MonitorFunc adapts a function to [Monitor].
type MonitorFunc func(it *algo.Iteration) Check

// Check implements [Monitor].
func (f MonitorFunc) Check(it *algo.Iteration) Check { return f(it) }

// Check is the outcome of one inequality, or of several that are joined by [Check.And]. The
// zero value means that the hypothesis was not met.
type Check struct {
	// These describe the inequality that is closest to failing.
	closeness
	small, large wide.Float
	applies      bool
	// others has the remaining inequalities, so that the sharpness of each can be reported.
	others [4]closeness
}

// closeness says how much of its bound a statement has used: at most 1 if it holds.
type closeness struct {
	statement string
	use       float64
}

// NotApplicable is the outcome at a step where the hypothesis is false.
func NotApplicable() Check { return Check{} }

// Rounding is the relative error that an inequality is forgiven.
const Rounding = 1e-9

// AtMost checks small ≤ large, to a relative 10⁻⁹; statement is that inequality in words.
// A NaN violates it. An infinite bound, as from an unknown constant, could not fail and is
// therefore not applicable.
func AtMost(statement string, small, large float64) Check {
	return AtMostWide(statement, wide.Of(small), wide.Of(large))
}

// AtMostWide is [AtMost] for quantities of the order of the radius.
func AtMostWide(statement string, small, large wide.Float) Check {
	if !large.IsFinite() && large.Positive() {
		return NotApplicable()
	}
	c := Check{closeness: closeness{statement: statement}, small: small, large: large, applies: true}
	switch {
	case large.Positive():
		c.use = max(0, small.Div(large).Float64())
	case small == large && large.IsFinite(), small.Less(large):
		c.use = 0
	default:
		c.use = math.Inf(1)
	}
	if math.IsNaN(c.use) {
		c.use = math.Inf(1)
	}
	return c
}

// That checks a statement that is true or false.
func That(statement string, truth bool) Check {
	c := Check{closeness: closeness{statement: statement}, applies: true}
	if !truth {
		c.use = math.Inf(1)
	}
	return c
}

// Graded is [That] for a statement that also knows the share of its bound that it has used.
// A share that is negative or NaN is ignored.
func Graded(statement string, truth bool, use float64) Check {
	c := That(statement, truth)
	if truth && use > 0 {
		c.use = min(use, 1)
	} else if use > 1+Rounding {
		c.use = use
	}
	return c
}

// Use returns the share of its bound that the statement has used: a/b for a ≤ b. It is +Inf for a false
// statement that is no inequality, and 0 for a true one.
func (c Check) Use() float64 { return c.use }

// And joins two checks. The result speaks of whichever is closer to failing.
func (c Check) And(d Check) Check {
	if d.applies && (!c.applies || d.use > c.use) {
		c, d = d, c
	}
	keepClosest(c.others[:], d.closeness)
	for _, other := range d.others {
		keepClosest(c.others[:], other)
	}
	return c
}

// keepClosest enters an inequality in a list that has the largest use of each statement. Free places
// in the list are zero. A statement that used none of its bound, or finds no place, is left out.
func keepClosest(list []closeness, c closeness) {
	if c.use == 0 {
		return
	}
	for i := range list {
		if list[i].use == 0 || list[i].statement == c.statement {
			list[i] = closeness{statement: c.statement, use: max(list[i].use, c.use)}
			return
		}
	}
}

// Applies reports whether the hypothesis was met.
func (c Check) Applies() bool { return c.applies }

// Violated reports whether the hypothesis was met and the conclusion was not.
func (c Check) Violated() bool { return c.use > 1+Rounding }

// String gives the statement and, for an inequality, its two sides.
func (c Check) String() string {
	if c.small == (wide.Float{}) && c.large == (wide.Float{}) {
		return "expected: " + c.statement
	}
	return fmt.Sprintf("expected: %s; the sides are %v and %v", c.statement, c.small, c.large)
}
