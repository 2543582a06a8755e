package input

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
)

type record struct {
	line  int
	cells []string
}

var quoted = regexp.MustCompile(`"[^"]*"`)

// separatorOf returns the first of tab, semicolon, bar and comma that most of the early lines have.
func separatorOf(text string) rune {
	lines := slices.DeleteFunc(strings.Split(quoted.ReplaceAllString(text[:min(len(text), 1<<18)], `""`), "\n"), func(l string) bool { return Trim(l) == "" })
	for _, separator := range "\t;|" {
		if with := len(slices.DeleteFunc(slices.Clone(lines), func(l string) bool { return !strings.ContainsRune(Trim(l), separator) })); 2*with > len(lines) {
			return separator
		}
	}
	return ','
}

// records returns the rows that are not blank, without columns that are blank throughout.
func records(text string, separator rune) ([]record, error) {
	reader := csv.NewReader(strings.NewReader(uncommented(text, string(separator))))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
	var rows []record
	var used []bool
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		used = append(used, make([]bool, max(0, len(cells)-len(used)))...)
		for i := range cells {
			cells[i] = Trim(strings.Trim(Trim(cells[i]), `"`))
			used[i] = used[i] || cells[i] != ""
		}
		if line, _ := reader.FieldPos(0); slices.ContainsFunc(cells, func(c string) bool { return c != "" }) {
			rows = append(rows, record{line, cells})
		}
	}
	for r, row := range rows {
		kept := row.cells[:0]
		for i, cell := range row.cells {
			if used[i] {
				kept = append(kept, cell)
			}
		}
		rows[r].cells = kept
	}
	return rows, nil
}

// sheetError is what a spreadsheet writes in place of a number, in any language: #DIV/0!, #NV, ####.
var sheetError = regexp.MustCompile(`^#(#+|[¡¿]?\p{Lu}[\p{Lu}/0]*[!?]?)$`)

// uncommented blanks the lines that begin with #, but for two kinds that are no comments: a row whose
// first cell is a spreadsheet's error, and a header that has the mark in front, as NumPy writes it.
func uncommented(text, separator string) string {
	lines, above := strings.Split(text, "\n"), true
	for i, line := range lines {
		first, _, several := strings.Cut(line, separator)
		switch {
		case !strings.HasPrefix(line, "#"):
			above = above && Trim(line) == ""
		case above && several && heads(line, lines[i+1:], separator):
			lines[i] = line[1:]
		case !several || !sheetError.MatchString(Trim(first)):
			lines[i] = ""
		}
	}
	return strings.Join(lines, "\n")
}

// heads reports whether a line has only names, one for each cell of a row of data right below it.
func heads(line string, below []string, separator string) bool {
	i := slices.IndexFunc(below, func(l string) bool { return Trim(l) != "" })
	if i < 0 || strings.HasPrefix(below[i], "#") {
		return false
	}
	split := func(l string) record {
		cells := strings.Split(l, separator)
		for j := range cells {
			cells[j] = Trim(cells[j])
		}
		return record{cells: cells}
	}
	names, row := split(line[1:]), split(below[i])
	return len(names.cells) == len(row.cells) && numbersIn(names) == 0 && numbersIn(row) > 0
}
