package input

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

// Limits on a table. The rows are those of data, and the cells are theirs.
const (
	maxTableFile = 64 << 20 // bytes
	maxRows      = 1_000_000
	maxCells     = 10_000_000
)

var errTooLarge = fmt.Errorf("a table may have up to %d rows and %d cells; take a sample of it", maxRows, maxCells)

// Selection is what the user has said about the columns of a table.
type Selection struct {
	Label  string // the column of labels, or empty for the usual one
	Ignore string // the columns to leave out, with commas between
}

// Table is labelled examples, with an account of how the file was understood.
type Table struct {
	Examples experiment.Examples
	Columns  experiment.Columns
}

// ReadTable reads labelled examples from a file, in any of the formats of docs/tables.md.
func ReadTable(path string, selection Selection) (Table, error) {
	data, err := readFile(path, maxTableFile)
	if err != nil {
		return Table{}, err
	}
	table, err := ParseTable(data, selection)
	if err != nil {
		return Table{}, fmt.Errorf("%s: %w", path, err)
	}
	return table, nil
}

// ParseTable is [ReadTable] on the contents of a file.
func ParseTable(data []byte, selection Selection) (Table, error) {
	text, _, err := decode(data) // Letters occur only in names and labels, which are just compared and shown.
	if err != nil {
		return Table{}, err
	}
	s, err := sheetOf(text, selection)
	if err != nil {
		return Table{}, err
	}
	if len(s.rows) > maxRows || len(s.rows)*len(s.columns) > maxCells {
		return Table{}, errTooLarge
	}
	kept, ignored, err := s.without(selection.Ignore)
	if err != nil {
		return Table{}, err
	}
	label, err := s.label(selection.Label, kept)
	if err != nil {
		return Table{}, err
	}
	variables := slices.DeleteFunc(kept, func(c column) bool { return c == label })
	if len(variables) == 0 {
		return Table{}, errors.New("there is no column besides the label")
	}
	labels, negative, positive, err := s.labels(label, variables)
	if err != nil {
		return Table{}, err
	}
	features, err := s.features(variables)
	if err != nil {
		return Table{}, err
	}
	if selection.Label == "" && !s.labelIsFixed {
		s.warnOfOtherLabels(label, variables)
	}
	s.warnOfIdentifiers(variables, features)
	return Table{
		Examples: experiment.Examples{Features: features, Labels: labels},
		Columns: experiment.Columns{
			Label:     label.name,
			Negative:  negative,
			Positive:  positive,
			Variables: namesOf(variables),
			Ignored:   namesOf(ignored),
			Warnings:  s.warnings,
		},
	}, nil
}

// sheet is a table as text: named columns, and rows that have a cell for each.
type sheet struct {
	columns   []column
	rows      []record
	separator rune
	// headerless is set if the first line was taken for data.
	headerless bool
	// labelIsFixed is set if the format says which column is the label.
	labelIsFixed bool
	warnings     []string
}

func (s *sheet) warn(format string, names ...any) {
	s.warnings = append(s.warnings, fmt.Sprintf(format, names...))
}

func sheetOf(text string, selection Selection) (*sheet, error) {
	lines, err := linesOf(text)
	if err != nil {
		return nil, err
	}
	sample := sampleOf(text)
	if isLIBSVM(sample) {
		return libsvmSheet(lines)
	}
	separator := separatorOf(sample)
	rows, err := records(lines, separator)
	if err != nil {
		return nil, err
	}
	s := &sheet{separator: separator}
	return s, s.divide(rows, selection)
}

// features reads the numbers of the given columns.
func (s *sheet) features(variables []column) ([][]float64, error) {
	marks, err := s.marksOf(variables)
	if err != nil {
		return nil, err
	}
	features := make([][]float64, len(s.rows))
	for i, r := range s.rows {
		features[i] = make([]float64, len(variables))
		for j, c := range variables {
			features[i][j], err = marks.number(r.cells[c.index])
			if err != nil {
				return nil, fmt.Errorf("line %d, column %s: %w; %s",
					r.line, c.short(), err, s.remedy(c, r.cells[c.index]))
			}
		}
	}
	return features, nil
}

// remedy says what to do about a cell that is no number.
func (s *sheet) remedy(c column, cell string) string {
	ignore := "leave the column out with --ignore " + c.argument()
	switch {
	case isMissing(cell) || slices.ContainsFunc(s.rows, func(r record) bool { return isNumeric(r.cells[c.index]) }):
		return "fill in a number, delete the row, or " + ignore
	case hasTwoValues(s.rows, c.index):
		return ignore + ", code it as 0 and 1, or make it the label with --label " + c.argument()
	}
	return ignore
}
