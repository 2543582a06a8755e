package claimtest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Abridged returns a claim whose finding is short enough for a record. One row stands for all of the shared scenarios
// that its monitor was run on, and the monitor's figure is left out.
func Abridged(c claim.Claim, shared func(*claim.Env) []claim.Scenario) claim.Claim {
	check := c.Check
	c.Check = func(e *claim.Env) claim.Finding {
		f := check(e)
		isShared := map[string]bool{}
		for _, s := range shared(e) {
			isShared[s.Name] = true
		}
		var rows []claim.Row
		var joined claim.Finding
		for _, row := range f.Rows {
			if isShared[row.Scenario] && row.Predicted == "no violation" {
				joined.Add(row)
			} else {
				rows = append(rows, row)
			}
		}
		if joined.Rows != nil {
			name := fmt.Sprint(len(joined.Rows), " shared scenarios")
			rows = slices.Insert(rows, 0, claim.Row{Scenario: name, Checked: joined.Checked, Verdict: joined.Verdict})
		}
		f.Rows = rows
		f.Figures = slices.DeleteFunc(f.Figures, func(f figure.Figure) bool { return f.Name == c.ID+"-ratios" })
		return f
	}
	return c
}

// StandardRuns lists how many runs each claim makes at the standard effort. A record at a small effort rounds a small
// change in those numbers away.
func StandardRuns(t *testing.T, claims []claim.Claim) string {
	t.Helper()
	var list strings.Builder
	for _, c := range claims {
		fmt.Fprintln(&list, c.ID, rigged.Finding(t, claim.Options{Tamper: rigged.Horizon(1)}, c.Check).Runs)
	}
	return list.String()
}
