package input

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	numeric = regexp.MustCompile(`^[-+−]?([\d.,]*\d[\d.,]*|\d{1,3}([ '’\x{a0}\x{202f}]\d{3})+([.,]\d+)?)` +
		`([eE][-+−]?\d+|[dD][-+]\d+)? ?%?$`)
	// commaGroups and pointGroups match numbers in which that mark could separate thousands, also as in India.
	commaGroups = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}((,\d{3})*|(,\d\d)+),\d{3}(\.\d*)?%?$`)
	pointGroups = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?%?$`)
	// otherMarks removes what can only separate thousands, and rewrites Fortran's exponent.
	otherMarks = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "", "d", "e", "D", "e")
)

// truthValue returns 1 for true and 0 for false, as R and pandas write them.
func truthValue(cell string) (x float64, ok bool) {
	if strings.EqualFold(cell, "true") {
		return 1, true
	}
	return 0, strings.EqualFold(cell, "false")
}

func isNumeric(cell string) bool {
	_, isTruth := truthValue(cell)
	return isTruth || numeric.MatchString(cell)
}

func isMissing(cell string) bool {
	markers := []string{"", "na", "n/a", "nan", "null", "?", "-", "–", "−", "."}
	return slices.Contains(markers, strings.ToLower(cell)) || cell[0] == '#' && sheetError.MatchString(cell)
}

// marks is the way in which a table writes its numbers.
type marks struct {
	decimal, thousands string
	groups             *regexp.Regexp
}

var (
	decimalPoint = marks{decimal: ".", thousands: ",", groups: commaGroups}
	decimalComma = marks{decimal: ",", thousands: ".", groups: pointGroups}
)

// evidence holds, for one of the two marks, the first cell of each kind. A cell is given with its line.
type evidence struct {
	decimal   string // the mark is a decimal one, as the comma is in 0,5
	thousands string // it separates thousands, as in 1,234.5 or 1,234,567
	doubtful  string // it could be either, as in 1,234
}

// note looks at a cell for the mark that separates thousands in the given way of writing.
func (e *evidence) note(m marks, cell string, line int) {
	count, hasBoth := strings.Count(cell, m.thousands), strings.Contains(cell, m.decimal)
	if count == 0 || count == 1 && !hasBoth && e.decimal != "" { // There is nothing more to learn.
		return
	}
	var kind *string
	switch {
	case !numeric.MatchString(cell):
		return
	case m.groups.MatchString(cell) && (hasBoth || count > 1):
		kind = &e.thousands
	case m.groups.MatchString(cell):
		kind = &e.doubtful
	case count == 1 && strings.LastIndex(cell, m.decimal) < strings.Index(cell, m.thousands):
		kind = &e.decimal
	default: // It is no number, and reading it will say so.
		return
	}
	if *kind == "" {
		*kind = fmt.Sprintf("%q on line %d", cell, line)
	}
}

// marksOf decides once for the whole table which mark is the decimal one.
func (s *sheet) marksOf(variables []column) (marks, error) {
	var comma, point evidence
	for _, r := range s.rows {
		for _, c := range variables {
			comma.note(decimalPoint, r.cells[c.index], r.line)
			point.note(decimalComma, r.cells[c.index], r.line)
		}
	}
	forPoint, forComma := cmp.Or(point.decimal, comma.thousands), cmp.Or(comma.decimal, point.thousands)
	// Semicolons come with decimal commas, so there a comma needs proof to be anything else. So does a point anywhere.
	if s.separator == ';' && comma.thousands == "" {
		forComma = cmp.Or(forComma, comma.doubtful)
	}
	if point.thousands == "" && (forComma != "" || comma.doubtful == "") {
		forPoint = cmp.Or(forPoint, point.doubtful)
	}
	switch {
	case forPoint != "" && forComma != "":
		return marks{}, fmt.Errorf("%s suggests a decimal point and %s a decimal comma; use one decimal mark",
			forPoint, forComma)
	case forPoint == "" && forComma == "" && comma.doubtful != "":
		return marks{}, fmt.Errorf("the comma in %s may mark decimals or thousands; write a decimal point, and no mark between thousands",
			comma.doubtful)
	case forComma != "":
		if forComma == comma.doubtful {
			s.warn("the comma in %s is taken for a decimal comma, although it could separate thousands", forComma)
		}
		return decimalComma, nil
	case forPoint != "" && forPoint == point.doubtful && s.separator == ';':
		s.warn("the point in %s is taken for a decimal point, although it could separate thousands", forPoint)
	}
	return decimalPoint, nil
}

// number reads a cell.
func (m marks) number(cell string) (float64, error) {
	if cell == "" {
		return 0, errors.New("the cell is empty")
	}
	text := cell
	if strings.Contains(text, m.thousands) && m.groups.MatchString(text) {
		text = strings.ReplaceAll(text, m.thousands, "")
	}
	text = strings.Replace(text, m.decimal, ".", 1)
	if x, err := strconv.ParseFloat(text, 64); err == nil && x-x == 0 && !strings.ContainsAny(text, "xX") {
		return x, nil
	}
	if x, isTruth := truthValue(cell); isTruth {
		return x, nil
	}
	if numeric.MatchString(cell) { // A date such as 1/2/2024 must not be divided out.
		if x, err := Number(otherMarks.Replace(text)); err == nil {
			return x, nil
		}
	}
	return 0, fmt.Errorf("%q is not a number", cell)
}
