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

// assumptionTable has a row for each assumption that was weighed on a user's experiment.
func (r *Result) assumptionTable() study.Table {
	t := study.Table{Header: []string{"assumption", "standing", "evidence"}}
	for _, e := range r.Assumptions {
		t.Add(e.Statement, string(e.Standing), e.Detail)
	}
	return t
}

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
	var text string
	if r.Assumptions != nil {
		text = "What the evidence says of the paper's assumptions:\n\n"
	}
	for _, e := range r.Assumptions {
		text += plain.Paragraph(fmt.Sprintf("%s [%s]: %s.", e.Statement, e.Standing, e.Detail), width) + "\n"
	}
	if r.Constants != "" {
		text += plain.Paragraph(r.Constants, width) + "\n"
	}
	text += plain.Table(r.Table(), width) + "\n" + r.troubles(width)
	if r.Unfinished != nil {
		text += plain.Paragraph(fmt.Sprintf("The check was interrupted with %d claims still to do.", len(r.Unfinished)), width)
	}
	return text + plain.Paragraph(r.summary(), width)
}

// troubles explains each verdict that is not a pass. Claims with the same trouble share a paragraph.
func (r *Result) troubles(width int) string {
	var text string
	told := map[string]bool{}
	for _, o := range r.Claims {
		if o.Reason == "" || told[o.ID] {
			continue
		}
		var ids []string
		for _, other := range r.Claims {
			if other.Verdict == o.Verdict && other.trouble() == o.trouble() && other.Replay == o.Replay {
				ids = append(ids, other.ID)
				told[other.ID] = true
			}
		}
		verb := "is"
		if len(ids) > 1 {
			verb = "are"
		}
		text += plain.Paragraph(fmt.Sprintf("%s %s %s: %s", strings.Join(ids, ", "), verb, o.Verdict, o.trouble()), width)
		if o.Replay != "" {
			text += "  " + o.Replay + "\n"
		}
		text += "\n"
	}
	return text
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
		text := "The claims were checked on your setup, as it is and from a smaller first radius. " + r.Constants
		lead.Paragraphs = append(lead.Paragraphs, study.Paragraph{Label: "One experiment", Text: text})
	}
	if r.Assumptions != nil {
		lead.Tables = append([]study.Table{r.assumptionTable()}, lead.Tables...)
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
			{Label: "What it could have found", Text: o.Power},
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
