package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/internal/sabotage"
	"github.com/trustwalk/trustwalk/theory"
)

type caught struct {
	sabotage.Sabotage
	CaughtBy []string `json:"caught_by"`
}

// sabotageMatrix runs every sabotage and prints, as a Markdown table, the claims that it violates.
func sabotageMatrix(c *call, claims []theory.Claim, o theory.Options) error {
	document := struct {
		header
		Sabotages []caught `json:"sabotages"`
	}{header: headerOf("verify")}
	table := report.Table{Header: []string{"sabotage", "what is broken", "claims violated"}}
	advance := c.progress(int64(len(claims)*len(sabotage.All())), "checks")
	var missed error
	for _, s := range sabotage.All() {
		o.Tamper, o.Progress = s.Apply, func() { advance(1) }
		reports, err := theory.Verify(c.ctx, claims, o)
		if err != nil {
			return err
		}
		row := caught{s, []string{}}
		for _, r := range reports {
			if r.Verdict == theory.Violated {
				row.CaughtBy = append(row.CaughtBy, r.ID)
			}
		}
		if len(row.CaughtBy) == 0 {
			missed = errors.Join(missed, fmt.Errorf("no claim caught %s", s.Name))
		}
		document.Sabotages = append(document.Sabotages, row)
		table.Add(s.Name, s.Description, strings.Join(row.CaughtBy, ", "))
	}
	return errors.Join(show(c, document, table.Markdown()), missed)
}
