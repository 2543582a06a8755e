package falsify

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/study/internal/setting"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/falsify"
)

// answer gives the verdict with its reason.
func (r *Result) answer() string {
	o := r.Claims[0]
	if v := o.Violation; v != nil {
		setup := cmp.Or(shell.Join(v.Flags...), "the defaults")
		text := fmt.Sprintf("The claim is violated at iteration %d of run %d, with %s", v.Iteration, v.Run, setup)
		if o.ID == falsify.StatementID { // The table has all that the detail would say.
			return text + "."
		}
		return text + "; " + v.Detail + "."
	}
	if o.Verdict == theory.Inconclusive {
		return "The hunt is inconclusive: " + o.Reason + "."
	}
	return "The claim holds in every case that was tried. That is evidence, and no proof."
}

// account says what was searched, how often the hypothesis held, and how near the bound came.
func (r *Result) account() string {
	s := r.Search
	text := fmt.Sprintf("The search tried %s setups and varied %s. The hypothesis held at %s of their %s steps.",
		number.Brief(s.Setups), cmp.Or(strings.Join(s.Searched, ", "), "only their luck"), number.Brief(s.Cases),
		number.Brief(s.Steps))
	if r.Counterexample != nil {
		return text + " The first counterexample was then simplified."
	}
	if s.Undecided > 0 {
		text += fmt.Sprintf(" Another %s could not be decided, and are not counted.", number.Brief(s.Undecided))
	}
	if s.Closest > 0 {
		// Rounding down keeps a case from looking closer than it was.
		percent := 100 * float64(s.Closest) * (1 + 1e-9)
		unit := math.Pow10(int(math.Floor(math.Log10(percent))) - 3)
		text += fmt.Sprintf(" The closest case used %.4g %% of the bound.", math.Floor(percent/unit)*unit)
	}
	return text
}

// table shows the step in two pairs of columns.
func (c *Counterexample) table() study.Table {
	table := study.Table{Header: []string{"variable", "value", "variable", "value"}}
	rows := (len(c.Variables) + 1) / 2
	for i, left := range c.Variables[:rows] {
		var right Variable
		if rows+i < len(c.Variables) {
			right = c.Variables[rows+i]
		}
		table.Add(left.Name, left.Text, right.Name, right.Text)
	}
	return table
}

func (c *Counterexample) place() string {
	const mostCoordinates = 10
	var coordinates []string
	for _, x := range c.X[:min(len(c.X), mostCoordinates)] {
		coordinates = append(coordinates, number.Digits(x, 10))
	}
	if len(c.X) > mostCoordinates {
		coordinates = append(coordinates, "…")
	}
	return fmt.Sprintf("The step begins at x = (%s) on %s.", strings.Join(coordinates, ", "),
		cmp.Or(c.Spec.Objective, c.Spec.Problem))
}

// commands returns the one that replays the counterexample or the closest case, if there is either.
func (r *Result) commands() []study.Paragraph {
	if r.Counterexample != nil {
		return []study.Paragraph{{Label: "To replay it", Text: r.Claims[0].Replay}}
	}
	if r.Search.ClosestRun != "" {
		return []study.Paragraph{{Label: "To replay the closest case", Text: r.Search.ClosestRun}}
	}
	return nil
}

// Text lays the result out for a terminal of the given width.
func (r *Result) Text(width int) string {
	text := plain.Paragraph(r.Claims[0].Statement, width) + "\n" + plain.Paragraph(r.answer(), width) + "\n"
	if c := r.Counterexample; c != nil {
		text += plain.Paragraph(c.place(), width) + plain.Table(c.table(), width) + "\n"
	}
	text += plain.Paragraph(r.account(), width)
	for _, command := range r.commands() {
		text += command.Label + ":\n  " + command.Text + "\n"
	}
	return text
}

// Page returns the report.
func (r *Result) Page() study.Page {
	o := r.Claims[0]
	lead := study.Section{
		Title:   o.Title,
		Verdict: string(o.Verdict),
		Paragraphs: []study.Paragraph{
			{Label: "Statement", Text: o.Statement, Verbatim: o.Group == ""},
			{Label: "Finding", Text: r.answer(), Verbatim: true},
		},
		Figures:  o.Figures,
		Commands: r.commands(),
	}
	if c := r.Counterexample; c != nil {
		lead.Paragraphs = append(lead.Paragraphs, study.Paragraph{Text: c.place(), Verbatim: true})
		lead.Tables = []study.Table{c.table()}
	}
	problems := study.Table{Header: []string{"problem", "cases", "measured"}}
	for _, row := range o.Rows {
		problems.Add(row.Scenario, number.Brief(row.Checked), row.Measured)
	}
	search := study.Section{
		Title:      "The search",
		Paragraphs: []study.Paragraph{{Text: r.account(), Verbatim: true}, {Label: "At each step", Text: o.Method}},
		Tables:     []study.Table{problems},
	}
	page := study.Page{Title: "The hunt for a counterexample", Sections: []study.Section{lead}}
	if c := r.Counterexample; c != nil {
		resolved, _ := c.Spec.Resolved() // It has been run.
		words := setting.Of(resolved).Only(Takes).Paragraphs("The counterexample is a step of one run.")
		page.Sections = append(page.Sections, study.Section{Title: "The setup of the counterexample", Paragraphs: words})
	}
	page.Sections = append(page.Sections, search)
	return page
}
