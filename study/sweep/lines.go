package sweep

import (
	"cmp"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/study/internal/setting"
)

// The lines of a figure differ in one parameter, and the others are held.

// mostLines is the number of lines that a figure has room for.
const mostLines = 6

// none stands for no axis.
const none = -1

// varying returns the axes that have more than one value, from the last, which is p if p varies.
func (r *Result) varying() []int {
	var axes []int
	for i, axis := range slices.Backward(r.plan.Axes) {
		if len(axis.Values) > 1 {
			axes = append(axes, i)
		}
	}
	return axes
}

// heldAt returns the position at which an axis is held: that of its default, or else the middle.
func (r *Result) heldAt(axis int) int {
	values := r.plan.Axes[axis].Values
	parameter, _ := experiment.Lookup(r.plan.Axes[axis].Name) // The plan has looked it up before.
	if i := slices.Index(values, parameter.Text(experiment.Default())); i >= 0 {
		return i
	}
	return len(values) / 2
}

// hasLine reports whether a position on an axis gets a line. Those that do are spread from the first to the last.
func (r *Result) hasLine(axis, position int) bool {
	n := len(r.plan.Axes[axis].Values)
	for line := range mostLines {
		if position == line*(n-1)/(mostLines-1) {
			return true
		}
	}
	return false
}

// onLines reports whether a cell is in a figure that has a line for each value on one axis, and another across.
// Either may be none.
func (r *Result) onLines(cell, lines, across int) bool {
	for axis, position := range r.along(cell) {
		if axis == lines && !r.hasLine(axis, position) {
			return false
		}
		if axis != lines && axis != across && position != r.heldAt(axis) {
			return false
		}
	}
	return true
}

// inDetail reports whether the figures over k need a cell.
func (r *Result) inDetail(cell int) bool {
	return r.size <= mostLines || slices.ContainsFunc(r.varying(), func(axis int) bool { return r.onLines(cell, axis, none) })
}

// cellsAlong returns the cells that give the lines along an axis.
func (r *Result) cellsAlong(axis int) []sweep.Cell {
	return slices.DeleteFunc(slices.Clone(r.detailed), func(c sweep.Cell) bool { return !r.onLines(c.Index, axis, none) })
}

func (r *Result) symbol(axis int) string { return setting.Symbol(r.plan.Axes[axis].Name) }

func (r *Result) equation(axis, position int) string {
	return r.symbol(axis) + " = " + r.plan.Axes[axis].Values[position]
}

// lineLabel names the line of a cell by its value on an axis.
func (r *Result) lineLabel(cell, axis int) string {
	if axis == none {
		return "all runs"
	}
	return r.equation(axis, r.along(cell)[axis])
}

// label names a cell by its values on all axes.
func (r *Result) label(cell int) string {
	var parts []string
	for axis, position := range r.along(cell) {
		parts = append(parts, r.equation(axis, position))
	}
	return cmp.Or(strings.Join(parts, ", "), "all runs")
}

// held returns the ends of a title and of a caption that say what a figure holds fixed, and what it leaves out.
func (r *Result) held(lines, across int) (title, caption string) {
	var parts []string
	for _, axis := range slices.Backward(r.varying()) {
		if axis != lines && axis != across {
			parts = append(parts, r.equation(axis, r.heldAt(axis)))
		}
	}
	if parts != nil {
		title = ", at " + setting.List(parts, "and")
		caption = " All lines have " + setting.List(parts, "and") + "."
	}
	if lines != none && len(r.plan.Axes[lines].Values) > mostLines {
		caption += " Six of the values of " + r.symbol(lines) + " are drawn."
	}
	return title, caption
}
