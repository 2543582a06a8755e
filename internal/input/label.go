package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

var (
	// labelNames make a column the label, the first before the others.
	labelNames = []string{"label", "class", "target"}
	// responseNames only suggest it.
	responseNames = []string{"y", "outcome", "response", "result", "status", "diagnosis"}
)

func suggestsLabel(name string) bool {
	return slices.Contains(labelNames, Key(name)) || slices.Contains(responseNames, Key(name))
}

// label returns the column of the given name or, if that is empty, the usual one.
func (s *sheet) label(name string, kept []column) (column, error) {
	if name != "" {
		c, err := s.find("label", name)
		if err == nil && !c.isRowNames && !slices.Contains(kept, c) {
			err = fmt.Errorf("%s is given both to --label and to --ignore", c.name)
		}
		return c, err
	}
	if len(kept) == 0 {
		return column{}, errors.New("--ignore leaves no column")
	}
	place := func(name string) int {
		return slices.IndexFunc(kept, func(c column) bool { return Key(c.header) == name })
	}
	for _, name := range labelNames {
		if i := place(name); i >= 0 {
			return kept[i], nil
		}
	}
	if place("y") == 0 && place("x") < 0 {
		return kept[0], nil
	}
	return kept[len(kept)-1], nil
}

// class is a value of the label: a number, or else a text in which case does not matter.
type class struct {
	value float64
	text  string
}

func classOf(cell string) class {
	if x, err := strconv.ParseFloat(cell, 64); err == nil && x-x == 0 { // the usual case, and much faster
		return class{value: x}
	}
	if strings.ContainsAny(cell, "0123456789") {
		if x, err := Number(strings.Replace(cell, ",", ".", 1)); err == nil {
			return class{value: x}
		}
	}
	return class{text: Key(cell)}
}

// classesIn returns the first three values of a column, or as many as it has.
func classesIn(rows []record, index int) []class {
	var classes []class
	seen := map[string]bool{}
	for i := 0; i < len(rows) && len(classes) < 3; i++ {
		cell := rows[i].cells[index]
		if !seen[cell] && !slices.Contains(classes, classOf(cell)) {
			classes = append(classes, classOf(cell))
		}
		seen[cell] = true
	}
	return classes
}

func hasTwoValues(rows []record, index int) bool { return len(classesIn(rows, index)) == 2 }

// candidates returns the columns that could be a label.
func (s *sheet) candidates(columns []column) []column {
	return slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return !hasTwoValues(s.rows, c.index) })
}

// labels returns −1 or +1 for each row, and the two cells that these stand for. The class that sorts last is +1.
func (s *sheet) labels(label column, others []column) (labels []float64, negative, positive string, err error) {
	classes := classesIn(s.rows, label.index)
	pair := slices.SortedFunc(slices.Values(classes[:min(len(classes), 2)]), func(a, b class) int {
		return cmp.Or(cmp.Compare(a.text, b.text), cmp.Compare(a.value, b.value))
	})
	signs := map[string]float64{} // of each spelling
	for _, r := range s.rows {
		cell := r.cells[label.index]
		switch {
		case signs[cell] != 0:
		case isMissing(cell):
			return nil, "", "", fmt.Errorf("line %d, column %s: the label is missing; fill it in or delete the row",
				r.line, label.short())
		case classOf(cell) == pair[0]:
			signs[cell], negative = -1, cmp.Or(negative, cell)
		case classOf(cell) == pair[1]:
			signs[cell], positive = 1, cmp.Or(positive, cell)
		default:
			return nil, "", "", s.thirdValue(label, r, others)
		}
		labels = append(labels, signs[cell])
	}
	if len(pair) < 2 {
		return nil, "", "", fmt.Errorf("the label column %s has only one value; it must have two (%s)",
			label.short(), s.labelAdvice(others))
	}
	return labels, negative, positive, nil
}

func (s *sheet) thirdValue(label column, r record, others []column) error {
	first := s.rows[0]
	if cell := first.cells[label.index]; s.headerless && len(s.rows) > 3 && hasTwoValues(s.rows[1:], label.index) {
		return fmt.Errorf("line %d could be a header, or data whose label has a third value, %q; if it is a header, say so with --label %s",
			first.line, cell, column{header: cell, name: cell}.argument())
	}
	second := s.rows[slices.IndexFunc(s.rows, func(r record) bool {
		return classOf(r.cells[label.index]) != classOf(first.cells[label.index])
	})]
	return fmt.Errorf("line %d: the label column %s has a third value, %q, after %q and %q; it must have two (%s)",
		r.line, label.short(), r.cells[label.index],
		first.cells[label.index], second.cells[label.index], s.labelAdvice(others))
}

func (s *sheet) labelAdvice(others []column) string {
	candidates := s.candidates(others)
	if len(candidates) == 0 || s.labelIsFixed {
		return "choose another with --label"
	}
	return "choose another with --label; these have two values: " + Some(namesOf(candidates), 5)
}

// warnOfOtherLabels names the variables that could as well be the label. If that was chosen for its name,
// only those count whose names suggest it too.
func (s *sheet) warnOfOtherLabels(label column, variables []column) {
	var likely, possible []column
	for _, c := range s.candidates(variables) {
		if suggestsLabel(c.header) {
			likely = append(likely, c)
		} else if !slices.Contains(labelNames, Key(label.header)) {
			possible = append(possible, c)
		}
	}
	if rivals := append(likely, possible...); len(rivals) > 0 {
		s.warn("%s is taken for the label, but %s could be it too; choose with --label, as in --label %s",
			label.name, Some(namesOf(rivals), 5), rivals[0].argument())
	}
}
