package input

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// In the format of LIBSVM and SVMlight, a line has a label and then index:value for each variable that is not 0.

var libsvmLine = regexp.MustCompile(`^[^\s:;|]+(\s+(\d+|qid):[^\s:,]+)+\s*(#|$)`)

func isLIBSVM(sample []string) bool {
	// A row of zeros is a label alone, and shows nothing.
	telling := slices.DeleteFunc(slices.Clone(sample), func(line string) bool {
		return !strings.ContainsAny(line, " \t,;|")
	})
	return most(telling, libsvmLine.MatchString)
}

// sparseRow is a line of LIBSVM.
type sparseRow struct {
	line    int
	label   string
	indices []int
	values  []string
}

// libsvmSheet names the variables by their indices. These begin at 1, unless some line has the index 0.
func libsvmSheet(lines []string) (*sheet, error) {
	var rows []sparseRow
	lowest, highest := 1, 0
	for i, line := range lines {
		line, _, _ = strings.Cut(line, "#")
		if Trim(line) == "" {
			continue
		}
		row, err := parseSparseRow(i+1, line)
		if err != nil {
			return nil, err
		}
		for _, index := range row.indices {
			lowest, highest = min(lowest, index), max(highest, index)
		}
		rows = append(rows, row)
	}
	width := 1 + highest - lowest + 1
	if int64(len(rows))*int64(width) > maxCells {
		return nil, fmt.Errorf("with its zeros it has %d rows of %d cells, and %w", len(rows), width, errTooLarge)
	}
	header := []string{"label"}
	for index := lowest; index <= highest; index++ {
		header = append(header, strconv.Itoa(index))
	}
	s := &sheet{columns: columnsOf(header, false), separator: ' ', labelIsFixed: true}
	for _, row := range rows {
		cells := slices.Repeat([]string{"0"}, width)
		cells[0] = row.label
		for k, index := range row.indices {
			cells[1+index-lowest] = row.values[k]
		}
		s.rows = append(s.rows, record{line: row.line, cells: cells})
	}
	return s, nil
}

func parseSparseRow(number int, line string) (sparseRow, error) {
	words := strings.Fields(line)
	row := sparseRow{line: number, label: words[0]}
	if strings.Contains(row.label, ":") {
		return row, fmt.Errorf("line %d: the label is missing before %q", number, row.label)
	}
	if strings.Contains(row.label, ",") {
		return row, fmt.Errorf("line %d has several labels, %s; it must have one", number, row.label)
	}
	for _, word := range words[1:] {
		name, value, paired := strings.Cut(word, ":")
		index, err := strconv.Atoi(name)
		switch {
		case name == "qid": // It groups the rows for ranking, and is no variable.
			continue
		case !paired || err != nil || index < 0 || index > maxCells:
			return row, fmt.Errorf("line %d: %q is not index:value, as the format of LIBSVM has it", number, word)
		}
		row.indices, row.values = append(row.indices, index), append(row.values, value)
	}
	sorted := slices.Sorted(slices.Values(row.indices))
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return row, fmt.Errorf("line %d has the index %d twice", number, sorted[i])
		}
	}
	return row, nil
}
