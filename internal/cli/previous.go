package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/trustwalk/trustwalk/study"
)

// previousName is the file that keeps the report which a different call of the same command replaced.
const previousName = "previous-report.html"

// repeatLabel is that of the command with which each stored page opens.
const repeatLabel = "To repeat all of this"

// keepPrevious saves the report of an earlier page, and says so, unless this call only repeats that page.
// A report holds all its figures, so the one file is enough.
func (c *call) keepPrevious(dir string, old study.Page) error {
	if len(old.Sections) == 0 {
		return nil
	}
	commands := old.Sections[0].Commands
	i := slices.IndexFunc(commands, func(p study.Paragraph) bool { return p.Label == repeatLabel })
	if i < 0 || commands[i].Text == c.recipe().Command() {
		return nil
	}
	page, err := os.ReadFile(filepath.Join(dir, reportName))
	if os.IsNotExist(err) {
		return nil
	}
	if err != nil {
		return err
	}
	c.warn(fmt.Sprintf("this replaces the results of %s; their report is kept as %s", commands[i].Text, filepath.Join(dir, previousName)))
	return writeFile(dir, previousName, page)
}
