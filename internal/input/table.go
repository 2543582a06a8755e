package input

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Limits on a table.
const (
	maxTableFile = 64 << 20 // bytes
	maxRows      = 1_000_000
	maxCells     = 10_000_000
)

// ReadTable reads labelled examples from a CSV file. The label is the column with the given
// name or, if that is empty, the one called label, class, target or y, or else the last. It
// must have two values; the one that sorts last becomes +1 and the other −1.
func ReadTable(path, label string) (features [][]float64, labels []float64, err error) {
	data, err := readFile(path, maxTableFile)
	if err != nil {
		return nil, nil, err
	}
	if features, labels, err = ParseTable(data, label); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return features, labels, nil
}

// ParseTable is [ReadTable] on the contents of a file.
func ParseTable(data []byte, label string) (features [][]float64, labels []float64, err error) {
	text, _, err := decode(data) // letters occur only in names and labels, which are just compared
	if err != nil {
		return nil, nil, err
	}
	separator := separatorOf(text)
	// Count before reading, since a cell takes far more memory than text.
	if lines := strings.Count(text, "\n"); lines > maxRows+100 || lines+strings.Count(text, string(separator)) > maxCells+maxRows {
		return nil, nil, fmt.Errorf("a table may have up to %d rows and %d cells; take a sample of it", maxRows, maxCells)
	}
	rows, err := records(text, separator)
	if err != nil {
		return nil, nil, err
	}
	header, rows, err := headerOf(rows)
	if err != nil {
		return nil, nil, err
	}
	column, err := labelColumn(header, label)
	if err != nil {
		return nil, nil, err
	}
	if labels, err = classes(rows, column, header[column]); err != nil {
		return nil, nil, err
	}
	number, err := numberReader(rows, column, separator)
	if err != nil {
		return nil, nil, err
	}
	for _, r := range rows {
		var x []float64
		for i, cell := range r.cells {
			if i == column || header[i] == "" {
				continue
			}
			v, err := number(cell)
			if err != nil {
				return nil, nil, fmt.Errorf("line %d, column %s: %w", r.line, header[i], err)
			}
			x = append(x, v)
		}
		features = append(features, x)
	}
	if len(features[0]) == 0 {
		return nil, nil, errors.New("there is no column besides the label")
	}
	return features, labels, nil
}

var numeric = regexp.MustCompile(`^[-+−]?[\d.,]*\d[\d.,]*([eE][-+]?\d+)?%?$`)

func numbersIn(r record) (n int) {
	for _, cell := range r.cells {
		if numeric.MatchString(cell) {
			n++
		}
	}
	return n
}

// headerOf drops any title, and returns the names of the columns and the rows of data. A first
// column without a name, as pandas and R write their row numbers, keeps the empty name.
func headerOf(rows []record) (header []string, data []record, err error) {
	first := slices.IndexFunc(rows, func(r record) bool {
		return numbersIn(r) > 0 && len(r.cells) > 1 && (r.cells[0] != "" && r.cells[1] != "" || numbersIn(r) > 1 && r.cells[0] != "")
	})
	if first < 0 {
		return nil, nil, errors.New("no row has numbers in two or more columns; separate them by commas, semicolons or tabs")
	}
	for _, r := range rows[:first] {
		if numbersIn(r) > 0 && len(r.cells) > 1 && r.line != rows[first-1].line {
			return nil, nil, fmt.Errorf("line %d has an empty cell", r.line)
		}
	}
	data = rows[first:]
	width := len(data[0].cells)
	for i := range width {
		header = append(header, strconv.Itoa(i+1))
	}
	if first > 0 {
		above := rows[first-1]
		switch {
		case len(above.cells) == width && !slices.Contains(above.cells[1:], "") && (numbersIn(above) == 0 || above.cells[0] == "" && isCounting(above.cells[1:])):
			header = above.cells
		case len(above.cells) > 1 && (above.cells[1] != "" || numbersIn(above) > 0):
			return nil, nil, fmt.Errorf("line %d has empty cells, or not the %d cells of line %d", above.line, width, data[0].line)
		}
	}
	if isCounting(data[0].cells) && width > 2 {
		return nil, nil, fmt.Errorf("line %d could be a header of column numbers or data; give the columns names", data[0].line)
	}
	for _, r := range data {
		if len(r.cells) != width {
			return nil, nil, fmt.Errorf("line %d has %d cells, but line %d has %d", r.line, len(r.cells), data[0].line, width)
		}
	}
	return header, data, nil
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

func labelColumn(header []string, label string) (int, error) {
	names := make([]string, len(header))
	for i, name := range header {
		names[i] = Key(name)
	}
	if label != "" {
		name, err := Name("column", label, names)
		return slices.Index(names, name), err
	}
	for _, name := range []string{"label", "class", "target"} {
		if i := slices.Index(names, name); i >= 0 {
			return i, nil
		}
	}
	if names[0] == "y" && !slices.Contains(names, "x") {
		return 0, nil
	}
	return len(header) - 1, nil
}

func classes(rows []record, column int, name string) ([]float64, error) {
	type class struct {
		value float64
		text  string
	}
	seen, of := map[class]bool{}, make([]class, len(rows))
	for i, r := range rows {
		cell := r.cells[column]
		if x, err := Number(strings.Replace(cell, ",", ".", 1)); err == nil {
			of[i].value = x
		} else if of[i].text = Key(cell); cell == "" || slices.Contains([]string{"na", "n/a", "nan", "null", "?", "-"}, of[i].text) {
			return nil, fmt.Errorf("line %d, column %s: the label is missing; fill it in or delete the row", r.line, name)
		}
		if seen[of[i]] = true; len(seen) > 2 {
			return nil, fmt.Errorf("line %d: the label column %s has a third value, %q; it must have two (choose another with --label)", r.line, name, cell)
		}
	}
	if len(seen) < 2 {
		return nil, fmt.Errorf("the label column %s has only one value; it must have two (choose another with --label)", name)
	}
	positive := slices.MaxFunc(slices.Collect(maps.Keys(seen)), func(a, b class) int { return cmp.Or(cmp.Compare(a.text, b.text), cmp.Compare(a.value, b.value)) })
	labels := make([]float64, len(rows))
	for i := range labels {
		if labels[i] = -1; of[i] == positive {
			labels[i] = 1
		}
	}
	return labels, nil
}

var groupsOfThree = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}(,\d{3})+$`)

// numberReader decides once for the whole table whether a comma is a decimal comma.
func numberReader(rows []record, label int, separator rune) (func(string) (float64, error), error) {
	var point, comma, doubtful string
	for _, r := range rows {
		for i, cell := range r.cells {
			switch where := func() string { return fmt.Sprintf("%q on line %d", cell, r.line) }; {
			case i == label || !numeric.MatchString(cell):
			case strings.Contains(cell, ".") && point == "":
				point = where()
			case groupsOfThree.MatchString(cell):
				doubtful = cmp.Or(doubtful, where())
			case strings.Contains(cell, ",") && comma == "":
				comma = where()
			}
		}
	}
	switch {
	case point != "" && cmp.Or(comma, doubtful) != "":
		return nil, fmt.Errorf("%s has a point and %s a comma; use one decimal mark, and none between thousands", point, cmp.Or(comma, doubtful))
	case doubtful != "" && comma == "" && separator != ';':
		return nil, fmt.Errorf("the comma in %s may mark decimals or thousands; write a decimal point, and no mark between thousands", doubtful)
	}
	return func(cell string) (float64, error) {
		if cell == "" {
			return 0, errors.New("the cell is empty; fill it in or delete the row")
		}
		cell = strings.Replace(cell, ",", ".", 1)
		if x, err := strconv.ParseFloat(cell, 64); err == nil && x-x == 0 && !strings.ContainsAny(cell, "xX") {
			return x, nil
		}
		if !numeric.MatchString(cell) { // a date such as 1/2/2024 must not be divided out
			return 0, fmt.Errorf("%q is not a number", cell)
		}
		return Number(cell)
	}, nil
}
