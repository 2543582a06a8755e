package input

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/trustwalk/trustwalk/internal/shell"
)

// column is one column of a sheet.
type column struct {
	index int
	// header is its cell in the header, if any. name is what it is called in results, and differs from all others.
	header, name string
	isRowNames   bool
}

func columnsOf(header []string, hasRowNames bool) []column {
	onlyNumbers := !slices.ContainsFunc(header, func(cell string) bool { return cell != "" && !isNumeric(cell) })
	columns := make([]column, len(header))
	taken := map[string]bool{}
	for i, cell := range header {
		name := strings.Join(strings.Fields(cell), " ")
		isRowNames := hasRowNames && i == 0
		if isRowNames {
			name = "row names"
		} else if name == "" {
			name = "column " + strconv.Itoa(i+1)
		} else if onlyNumbers { // A list of bare numbers would not read as names.
			name = "column " + name
		}
		for taken[Key(name)] {
			name = fmt.Sprintf("%s (%d)", name, i+1)
		}
		taken[Key(name)] = true
		columns[i] = column{index: i, header: cell, name: name, isRowNames: isRowNames}
	}
	return columns
}

// short returns the name for use after the word "column".
func (c column) short() string { return strings.TrimPrefix(c.name, "column ") }

// argument returns the name as it is typed after a flag.
func (c column) argument() string {
	if c.header == "" || isNumeric(c.header) {
		return shell.Join(c.short())
	}
	return shell.Join(c.name)
}

func namesOf(columns []column) []string {
	var names []string
	for _, c := range columns {
		names = append(names, c.name)
	}
	return names
}

// lookup returns the column of the given name or, failing that, of the given number.
func (s *sheet) lookup(name string) (column, bool) {
	key := Key(name)
	i := slices.IndexFunc(s.columns, func(c column) bool {
		return Key(c.name) == key || c.header != "" && Key(c.header) == key
	})
	if i >= 0 {
		return s.columns[i], true
	}
	// Where some names are numbers, a number that is no name is more likely a slip than a position.
	number, err := strconv.Atoi(key)
	namesAreWords := !slices.ContainsFunc(s.columns, func(c column) bool { return isNumeric(c.header) })
	if err == nil && namesAreWords && number >= 1 && number <= len(s.columns) {
		return s.columns[number-1], true
	}
	return column{}, false
}

// find is lookup for the value of a flag.
func (s *sheet) find(flag, name string) (column, error) {
	if c, found := s.lookup(name); found {
		return c, nil
	}
	if s.headerless {
		return column{}, fmt.Errorf("unknown column %q in --%s; the table has no header, so give a number from 1 to %d",
			name, flag, len(s.columns))
	}
	names := namesOf(s.columns)
	return column{}, fmt.Errorf("unknown column %q in --%s%s; choose from %s",
		name, flag, Suggest(Trim(name), names), Some(names, 20))
}

// Some lists the first few names.
func Some(names []string, few int) string {
	if len(names) > few {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:few], ", "), len(names)-few)
	}
	return strings.Join(names, ", ")
}

// without divides the columns into those that are kept, and the row names and those of the list.
func (s *sheet) without(list string) (kept, ignored []column, err error) {
	names := strings.Split(strings.TrimSuffix(Trim(list), ","), ",")
	if Trim(list) == "" {
		names = nil
	}
	listed := map[int]bool{}
	for len(names) > 0 {
		// A name may have commas in it, so take the longest run of parts that is one.
		parts := min(len(names), 4)
		for ; parts > 1; parts-- {
			if _, found := s.lookup(strings.Join(names[:parts], ",")); found {
				break
			}
		}
		c, err := s.find("ignore", strings.Join(names[:parts], ","))
		if err != nil {
			return nil, nil, err
		}
		listed[c.index], names = true, names[parts:]
	}
	for _, c := range s.columns {
		if c.isRowNames || listed[c.index] {
			ignored = append(ignored, c)
		} else {
			kept = append(kept, c)
		}
	}
	return kept, ignored, nil
}

// identifierName matches id, patient_id, PassengerId, pandas' Unnamed: 0 and the like.
var identifierName = regexp.MustCompile(`(?i:^(id|idx|index|row|rowid|no\.?|nr\.?|#|unnamed: ?\d+(\.\d+)?)$` +
	`|[ ._-]id$|^id[ ._-])|[a-z](Id|ID)$`)

// warnOfIdentifiers names the variables that look as if they only told the rows apart.
func (s *sheet) warnOfIdentifiers(variables []column, features [][]float64) {
	for j, c := range variables {
		if identifierName.MatchString(c.name) || countsRows(features, j) {
			s.warn("%s looks like a row number or an id, but is fitted as a variable; leave it out with --ignore %s",
				c.name, c.argument())
		}
	}
}

// countsRows reports whether a variable has whole numbers that differ in every row, and either leave no
// gap or, in a longer table, only rise.
func countsRows(features [][]float64, j int) bool {
	values := make([]float64, 0, 16)
	for _, row := range features {
		if row[j] != math.Trunc(row[j]) {
			return false
		}
		values = append(values, row[j])
	}
	n, rising := len(values), slices.IsSorted(values)
	slices.Sort(values)
	gapless := values[n-1]-values[0] == float64(n-1)
	return len(slices.Compact(values)) == n && (gapless && (rising && n >= 3 || n >= 6) || rising && n >= 20)
}
