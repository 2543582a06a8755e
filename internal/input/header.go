package input

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// divide sorts the rows into a title, which it drops, a header and the data.
func (s *sheet) divide(rows []record, selection Selection) error {
	rows = s.withoutTitle(rows)
	first := slices.IndexFunc(rows, func(r record) bool { return r.numbers() > 0 && r.filled() > 1 })
	switch {
	case len(rows) == 0:
		return errors.New("it is empty")
	case len(rows) == 1 && first < 0:
		return fmt.Errorf("it has no data below line %d", rows[0].line)
	case first < 0:
		return errors.New("no row has numbers in two or more columns; separate them by commas, semicolons, tabs or spaces")
	}
	above, header := rows[:first], record{}
	s.rows = rows[first:]
	for _, r := range above {
		if r.numbers() > 0 && len(r.cells) > 1 {
			return fmt.Errorf("line %d has an empty cell", r.line)
		}
	}
	switch {
	case first > 0 && above[first-1].filled() > 1 && len(above[first-1].cells) >= len(s.rows[0].cells)-1:
		above, header = above[:first-1], above[first-1]
	case s.beginsWithHeader(selection):
		header, s.rows = s.rows[0], s.rows[1:]
	case first > 0 && above[first-1].filled() > 1:
		above, header = above[:first-1], above[first-1]
	}
	width := len(s.rows[0].cells)
	for _, r := range s.rows {
		if len(r.cells) != width {
			return s.unevenRow(r, header)
		}
	}
	header, err := s.realHeader(above, header)
	if err != nil {
		return err
	}
	return s.nameColumns(header)
}

// withoutTitle drops a title that has numbers in it, if a header below shows that it is no row of data.
func (s *sheet) withoutTitle(rows []record) []record {
	numbered := 0 // lines with numbers so far
	for i := 0; i+1 < len(rows) && i <= longestTitle; i++ {
		r, next := rows[i], rows[i+1]
		width := len(rows[len(rows)-1].cells)
		if r.numbers() > 0 {
			if len(r.cells) == width && 2*r.filled() > width {
				break
			}
			numbered++
			continue
		}
		isHeader := r.filled() > 1 && len(r.cells) >= width-1 && next.numbers() > 0 && len(next.cells) == width
		switch {
		case !isHeader:
			continue
		case numbered == 0:
			return rows
		case numbered > 1:
			s.warn("line %d is taken for the header, and all above it for a title", r.line)
		}
		return rows[i:]
	}
	return rows
}

// longestTitle is the most lines that a title with numbers may have.
const longestTitle = 50

// beginsWithHeader reports whether the first row is a header although it has numbers, as 450,550,class is.
func (s *sheet) beginsWithHeader(selection Selection) bool {
	row, below := s.rows[0], s.rows[1:]
	if len(below) < 2 {
		return false
	}
	width := len(below[0].cells)
	uneven := slices.ContainsFunc(below, func(r record) bool { return len(r.cells) != width })
	shift := width - len(row.cells) // A header that lacks the column of row names is aligned to the right.
	if uneven || shift != 0 && shift != 1 {
		return false
	}
	if row.cells[0] == "" && isCounting(row.cells[1:]) { // pandas names columns so
		return true
	}
	// isApart reports whether a cell is none of the first values below it.
	isApart := func(i int) bool {
		return !isMissing(row.cells[i]) && !slices.Contains(classesIn(below, i+shift), classOf(row.cells[i]))
	}
	namesLabel := func(i int) bool { return hasTwoValues(below, i+shift) && isApart(i) }
	for i, cell := range row.cells {
		given := selection.Label != "" && Key(cell) == Key(selection.Label)
		if isNumeric(cell) && given && namesLabel(i) || !isNumeric(cell) && (given || suggestsLabel(cell)) && isApart(i) {
			return true
		}
	}
	last := len(row.cells) - 1
	if isCounting(row.cells) {
		return namesLabel(last)
	}
	if hasTwoValues(below, last+shift) && !isApart(last) { // The row has a label like the others.
		return false
	}
	for i, cell := range row.cells {
		if !isNumeric(cell) && namesLabel(i) {
			s.warn("line %d is taken for the header although it has numbers, because %q is neither of the two values below it",
				row.line, cell)
			return true
		}
	}
	return false
}

// isCounting reports whether the cells are 0, 1, 2, ….
func isCounting(cells []string) bool {
	for i, cell := range cells {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// unevenRow describes a row that has not the width of the first.
func (s *sheet) unevenRow(r, header record) error {
	first := s.rows[0]
	if len(r.cells) == len(header.cells) { // Then it is the first row that is at fault.
		r, first = first, header
	}
	return fmt.Errorf("line %d has %d cells, but line %d has %d%s",
		r.line, len(r.cells), first.line, len(first.cells), s.quoteAdvice())
}

func (s *sheet) quoteAdvice() string {
	switch s.separator {
	case ' ':
		return "; spaces separate the cells, so a text with spaces needs quotes"
	case ',':
		return "; commas separate the cells, so a number or a text with a comma needs quotes"
	}
	return ""
}

// realHeader chooses between the last line without numbers and a line as full above it. A last line with
// gaps is no header: it has units, or it is a row whose numbers are missing.
func (s *sheet) realHeader(above []record, last record) (record, error) {
	if len(above) == 0 {
		return last, nil
	}
	upper := above[len(above)-1]
	switch {
	case len(upper.cells) != len(last.cells) || upper.filled() < last.filled():
		return last, nil
	case !slices.ContainsFunc(last.cells[1:], isMissing) && (last.cells[0] == "" || !isMissing(last.cells[0])):
		s.warn("line %d is taken for the header, and line %d for a title", last.line, upper.line)
		return last, nil
	case s.hasValueOfData(last):
		return last, fmt.Errorf("line %d has no numbers; fill them in or delete the row", last.line)
	}
	s.warn("line %d has no numbers and is skipped, as a line of units", last.line)
	return upper, nil
}

// hasValueOfData reports whether some cell of a line occurs below it too, as a label would.
func (s *sheet) hasValueOfData(line record) bool {
	for i, cell := range line.cells[:min(len(line.cells), len(s.rows[0].cells))] {
		if !isMissing(cell) && slices.Contains(classesIn(s.rows, i), classOf(cell)) {
			return true
		}
	}
	return false
}

// nameColumns makes the columns from the header, which has no cells if there is none.
func (s *sheet) nameColumns(header record) error {
	first := s.rows[0]
	names, width := header.cells, len(first.cells)
	hasRowNames := len(names) == width && names[0] == ""
	switch {
	case names == nil && isCounting(first.cells) && width > 2:
		return fmt.Errorf("line %d could be a header of column numbers or data; give the columns names", first.line)
	case names == nil:
		names, s.headerless = make([]string, width), true
	case len(names) == width-1:
		if err := s.checkRowNames(header); err != nil {
			return err
		}
		names, hasRowNames = append([]string{""}, names...), true
	case len(names) != width:
		return fmt.Errorf("line %d has %d cells, but line %d has %d%s",
			header.line, len(names), first.line, width, s.quoteAdvice())
	case slices.Contains(names[1:], ""):
		return fmt.Errorf("line %d has empty cells; give every column a name", header.line)
	}
	s.columns = columnsOf(names, hasRowNames)
	return nil
}

// checkRowNames decides whether a header is one name short because the rows begin with their names, as R writes them.
func (s *sheet) checkRowNames(header record) error {
	seen := make(map[string]bool, len(s.rows))
	numbers, inOrder := 0, true
	for i, r := range s.rows {
		name := r.cells[0]
		if seen[name] || isNumeric(name) && strings.Trim(name, "0123456789") != "" {
			return fmt.Errorf("line %d has %d names for %d columns, and %q on line %d shows that the first column is not one of row names%s",
				header.line, len(header.cells), len(r.cells), name, r.line, s.quoteAdvice())
		}
		seen[name] = true
		inOrder = inOrder && name == strconv.Itoa(i+1)
		if isNumeric(name) {
			numbers++
		}
	}
	if numbers > 0 && !inOrder {
		s.warn("line %d has one name too few, so the first column is taken for row names, as R writes them", header.line)
	}
	return nil
}
