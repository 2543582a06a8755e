package cli

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/study"
)

// implyProblem lets --data stand for the one problem that reads a table.
func (c *call) implyProblem() {
	otherProblem := c.given("problem") && !strings.Contains(input.Key(c.text("problem")), "logistic")
	switch {
	case !c.given("data"):
		c.refuse("it needs --data", "label", "ignore")
	case c.given("command"), c.given("objective"), otherProblem:
		c.refuse("a table is for logistic regression, so leave out the other objective", "data")
	case !c.given("problem"):
		problem := c.get("problem")
		problem.text, problem.given = "logistic", true
	}
}

// readTable reads the file of --data, if there is one, and prints its warnings.
func (c *call) readTable(spec *experiment.Spec) {
	spec.Data = c.path("data")
	if spec.Data == "" || c.err != nil {
		return
	}
	table, err := input.ReadTable(spec.Data, input.Selection{Label: spec.Label, Ignore: spec.Ignore})
	if err != nil {
		c.check("data", err)
		return
	}
	spec.Examples = &table.Examples
	c.examples, c.columns = &table.Examples, &table.Columns
	for _, warning := range table.Columns.Warnings {
		c.warn(spec.Data + ": " + warning)
	}
}

// adoptTable takes the examples of a sweep's folder, and its account of them, so that a sweep
// that goes on from the stored copy ends with the same bytes.
func (c *call) adoptTable(folder *sweep.Folder) {
	c.examples = folder.Plan.Base.Examples
	c.columns = cmp.Or(folder.Columns, c.columns)
}

// describeColumns says what was taken as the label and as the variables, of which it names at most the given number.
func describeColumns(columns *experiment.Columns, most int) string {
	text := fmt.Sprintf("The label is %s (+1 for %s, −1 for %s). The variables are, in order: %s.",
		columns.Label, columns.Positive, columns.Negative, input.Some(columns.Variables, most))
	if len(columns.Ignored) > 0 {
		text += " Left out: " + input.Some(columns.Ignored, most) + "."
	}
	return text
}

// columnsText returns what the terminal says about the table ahead of a result, which is nothing without one.
func (c *call) columnsText() string {
	if c.columns == nil {
		return ""
	}
	return c.paragraph(describeColumns(c.columns, 20)) + "\n"
}

// withColumns puts the account of the table, if there is one, after the first paragraph of a report.
func (c *call) withColumns(page study.Page) study.Page {
	if c.columns == nil {
		return page
	}
	paragraphs := []study.Paragraph{{Label: "Table", Text: describeColumns(c.columns, 200), Verbatim: true}}
	for _, warning := range c.columns.Warnings {
		paragraphs = append(paragraphs, study.Paragraph{Label: "Warning", Text: warning + ".", Verbatim: true})
	}
	page.Sections = slices.Clone(page.Sections)
	opening := slices.Clone(page.Sections[0].Paragraphs)
	page.Sections[0].Paragraphs = slices.Insert(opening, min(1, len(opening)), paragraphs...)
	return page
}

// copiedColumns returns the columns of the stored copy of the examples. A folder may have no record of their names.
func (c *call) copiedColumns() experiment.Columns {
	if c.columns != nil {
		return *c.columns
	}
	columns := experiment.Columns{Label: "label", Positive: "1", Negative: "-1"}
	for j := range c.examples.Features[0] {
		columns.Variables = append(columns.Variables, fmt.Sprint("x", j+1))
	}
	return columns
}

// cleanCopy returns the examples as plain CSV: the variables, and then the label.
func cleanCopy(examples *experiment.Examples, columns experiment.Columns) ([]byte, error) {
	var text bytes.Buffer
	header := append(slices.Clone(columns.Variables), columns.Label)
	for i, name := range header {
		// Quotes keep a # or a ; in a name from being taken for a comment or a separator.
		if strings.ContainsAny(name, `",;|#`) {
			header[i] = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
	}
	text.WriteString(strings.Join(header, ",") + "\n")
	w := csv.NewWriter(&text)
	row := make([]string, len(header))
	for i, features := range examples.Features {
		for j, x := range features {
			row[j] = strconv.FormatFloat(x, 'g', -1, 64)
		}
		row[len(features)] = columns.Negative
		if examples.Labels[i] > 0 {
			row[len(features)] = columns.Positive
		}
		if err := w.Write(row); err != nil {
			return nil, err
		}
	}
	w.Flush()
	return text.Bytes(), w.Error()
}
