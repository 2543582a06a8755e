package input

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
)

// record is a line of a table, split into cells.
type record struct {
	line  int
	cells []string
}

// count returns the number of cells that pass the test.
func (r record) count(test func(cell string) bool) (n int) {
	for _, cell := range r.cells {
		if test(cell) {
			n++
		}
	}
	return n
}

func (r record) numbers() int { return r.count(isNumeric) }

func (r record) filled() int { return r.count(func(cell string) bool { return cell != "" }) }

// spare is the factor by which titles, comments and blank lines or cells may swell a table beyond its limits.
// It bounds the memory that is spent before the rows of data can be counted.
const spare = 3

func linesOf(text string) ([]string, error) {
	if strings.Count(text, "\n") > spare*maxRows {
		return nil, errTooLarge
	}
	return strings.Split(text, "\n"), nil
}

var quoted = regexp.MustCompile(`"[^"]*"`)

// sampleOf returns the early lines that are neither blank nor comments, with what is in quotes taken out.
func sampleOf(text string) []string {
	const size = 1 << 18
	if end := strings.IndexByte(text[min(len(text), size):], '\n'); end >= 0 {
		text = text[:size+end]
	}
	var sample []string
	for line := range strings.Lines(quoted.ReplaceAllString(text, `""`)) {
		line = Trim(line)
		if line != "" && line[0] != '#' && !isDecoration(line) {
			sample = append(sample, line)
		}
	}
	return sample
}

// most reports whether more than half of the lines pass the test.
func most(lines []string, test func(line string) bool) bool {
	return 2*record{cells: lines}.count(test) > len(lines)
}

// separatorOf returns the first of tab, semicolon, bar and comma that most lines have. It returns
// a space where runs of spaces and tabs separate the cells.
func separatorOf(sample []string) rune {
	for _, separator := range "\t;|" {
		if !most(sample, func(line string) bool { return strings.ContainsRune(line, separator) }) {
			continue
		}
		if separator == '\t' && isAlignedByTabs(sample) {
			return ' '
		}
		return separator
	}
	if most(sample, isSpaced) {
		return ' '
	}
	return ','
}

// isAlignedByTabs reports whether there are runs of tabs, and the lines differ in their number of tabs but not of words.
func isAlignedByTabs(sample []string) bool {
	tabs, words := strings.Count(sample[0], "\t"), len(strings.Fields(sample[0]))
	var runs, uneven bool
	for _, line := range sample {
		if len(strings.Fields(line)) != words {
			return false
		}
		runs = runs || strings.Contains(line, "\t\t")
		uneven = uneven || strings.Count(line, "\t") != tabs
	}
	return runs && uneven
}

// isSpaced reports whether a line has several words, and commas only inside numbers.
func isSpaced(line string) bool {
	words := strings.Fields(line)
	return len(words) > 1 && !slices.ContainsFunc(words, func(word string) bool {
		return strings.Contains(word, ",") && !numberWithComma.MatchString(word)
	})
}

var numberWithComma = regexp.MustCompile(`^[-+−]?(\d+(\.\d{3})*,\d+|\d{1,3}(,\d{3})+(\.\d+)?)([eE][-+]?\d+)?%?$`)

// isDecoration reports whether a line is a rule, as under the header of a Markdown table, or Markdown's fence.
func isDecoration(line string) bool {
	isRule := strings.Trim(line, "-=:|+ ") == "" && (strings.Contains(line, "---") || strings.Contains(line, "==="))
	return isRule || strings.HasPrefix(line, "```")
}

// records returns the rows that are not blank, without columns that are blank throughout.
func records(lines []string, separator rune) ([]record, error) {
	if separator == ' ' {
		for i, line := range lines {
			lines[i] = strings.Join(strings.Fields(line), " ")
		}
	}
	uncomment(lines, string(separator))
	text := strings.Join(lines, "\n")
	if strings.Count(text, string(separator)) > spare*maxCells/2 {
		return nil, errTooLarge
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
	reader.TrimLeadingSpace = separator != '\t' // so that a quote may follow a space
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
		line, _ := reader.FieldPos(0)
		if row := (record{line: line, cells: cells}); row.filled() > 0 {
			rows = append(rows, row)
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

// uncomment blanks decorations and the lines that begin with #, but for two kinds that are no comments: a row whose
// first cell is a spreadsheet's error, and a header that has the mark in front, as NumPy writes it.
func uncomment(lines []string, separator string) {
	above := true
	for i, line := range lines {
		first, _, several := strings.Cut(line, separator)
		switch {
		case isDecoration(line):
			lines[i] = ""
		case !strings.HasPrefix(line, "#"):
			above = above && Trim(line) == ""
		case above && several && heads(line, lines[i+1:], separator):
			lines[i] = line[1:]
		case !several || !sheetError.MatchString(Trim(first)):
			lines[i] = ""
		}
	}
}

// heads reports whether a line has only names, one for each cell of a row of data right below it.
func heads(line string, below []string, separator string) bool {
	i := slices.IndexFunc(below, func(l string) bool { return Trim(l) != "" })
	if i < 0 || strings.HasPrefix(below[i], "#") {
		return false
	}
	split := func(l string) record {
		cells := strings.Split(strings.Trim(l, " "), separator)
		for j := range cells {
			cells[j] = Trim(cells[j])
		}
		return record{cells: cells}
	}
	names, row := split(line[1:]), split(below[i])
	return len(names.cells) == len(row.cells) && names.numbers() == 0 && row.numbers() > 0
}
