package verify

import (
	"fmt"
	"strings"

	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/notation"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/theory"
)

const stepsOnly = "Only the part of each claim that is about steps and paths was checked. "

// Table has a row for each claim.
func (r *Result) Table() study.Table {
	t := study.Table{Header: []string{"claim", "predicted", "measured", "cases", "verdict"}}
	for _, o := range r.Claims {
		t.Add(o.ID, o.Predicted, o.Measured, number.Brief(o.Checked), string(o.Verdict))
	}
	return t
}

func (r *Result) summary() string {
	counts := map[theory.Verdict]int{}
	var runs, iterations int64
	for _, o := range r.Claims {
		counts[o.Verdict]++
		runs += o.Runs
		iterations += o.Iterations
	}
	var parts []string
	for _, v := range []theory.Verdict{
		theory.Holds, theory.Consistent, theory.FailsAsPredicted, theory.Inconclusive, theory.Violated,
	} {
		parts = append(parts, fmt.Sprint(v, " ", counts[v]))
	}
	return fmt.Sprintf("From %s runs and %s iterations: %s.",
		number.Brief(runs), number.Brief(iterations), strings.Join(parts, ", "))
}

// trouble explains a verdict that is not a pass.
func (o Outcome) trouble() string {
	if v := o.Violation; v != nil {
		return fmt.Sprintf("at seed %d, run %d, iteration %d: %s.", v.Seed, v.Run, v.Iteration, o.Reason)
	}
	return o.Reason + "."
}

// Text lays the result out for a terminal of the given width.
func (r *Result) Text(width int) string {
	text := plain.Table(r.Table(), width) + "\n"
	for _, o := range r.Claims {
		if o.Reason == "" {
			continue
		}
		text += plain.Paragraph(fmt.Sprintf("%s is %s: %s", o.ID, o.Verdict, o.trouble()), width)
		if o.Replay != "" {
			text += "  " + o.Replay + "\n"
		}
		text += "\n"
	}
	if r.Constants != "" {
		text += plain.Paragraph(stepsOnly+r.Constants, width)
	}
	return text + plain.Paragraph(r.summary(), width)
}

// Page returns the report.
func (r *Result) Page() study.Page {
	lead := study.Section{
		Tables: []study.Table{r.Table()},
		Paragraphs: []study.Paragraph{
			{Text: "This report holds the results of Bandeira, Scheinberg and Vicente, “Convergence of trust-region " +
				"methods based on probabilistic models” (arXiv:1304.2808), and some of their consequences, against " +
				"runs of the algorithms themselves. Lemmas and theorems carry the paper's numbers."},
			{Text: fmt.Sprintf("%s The seed is %d and the preset %s. The chance that any true claim is reported as "+
				"violated is at most %g. Made by trustwalk %s.",
				r.summary(), r.Seed, r.Preset, r.Alpha, study.Version)},
		},
	}
	if r.Sabotage != "" {
		text := "The method was broken on purpose (" + r.Sabotage + "), so violations are expected."
		lead.Paragraphs = append(lead.Paragraphs, study.Paragraph{Label: "Sabotage", Text: text})
	}
	if r.Constants != "" {
		text := stepsOnly + r.Constants
		lead.Paragraphs = append(lead.Paragraphs, study.Paragraph{Label: "One experiment", Text: text})
	}
	page := study.Page{
		Title:    "Trust regions with probabilistic models: theory against simulation",
		Sections: []study.Section{lead, notation.Section()},
	}
	for _, o := range r.Claims {
		page.Sections = append(page.Sections, o.Section())
	}
	return page
}

// Section returns the claim's part of a report.
func (o Outcome) Section() study.Section {
	rows := study.Table{
		Title:  fmt.Sprintf("Scenarios (%d), as flags of trustwalk run", len(o.Rows)),
		Folded: len(o.Rows) > 6,
		Header: []string{"scenario", "predicted", "measured", "cases", "verdict"},
	}
	for _, r := range o.Rows {
		rows.Add(r.Scenario, r.Predicted, r.Measured, number.Brief(r.Checked), string(r.Verdict))
	}
	s := study.Section{
		ID:      o.ID,
		Title:   o.Title,
		Verdict: string(o.Verdict),
		Paragraphs: []study.Paragraph{
			{Label: "Statement", Text: o.Statement},
			{Label: "How it was tested", Text: o.Method},
			{Label: "Result", Text: fmt.Sprintf("%s, on %d cases from %d runs.", o.Measured, o.Checked, o.Runs)},
		},
		Tables:   []study.Table{rows},
		Figures:  o.Figures,
		Commands: []study.Paragraph{{Label: "To repeat it", Text: o.Command}},
	}
	if o.Reason != "" {
		text := fmt.Sprintf("It is %s: %s", o.Verdict, o.trouble())
		s.Paragraphs = append(s.Paragraphs, study.Paragraph{Label: "Why", Text: text})
	}
	if o.Violation != nil {
		s.Commands = append(s.Commands, study.Paragraph{Label: "To replay the violation", Text: o.Replay})
	}
	return s
}
