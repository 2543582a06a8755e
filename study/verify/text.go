package verify

import (
	"fmt"
	"strings"

	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/internal/sabotage"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/theory"
)

// Table has a row for each claim.
func (r *Result) Table() study.Table { return tableOf(r.Claims) }

func tableOf(outcomes []Outcome) study.Table {
	t := study.Table{Header: []string{"claim", "predicted", "measured", "cases", "verdict"}}
	for _, o := range outcomes {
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
	for _, group := range r.groups() {
		text += plain.Paragraph(group.title, width) + plain.Table(tableOf(group.outcomes), width) + "\n"
	}
	text += r.troubles(width)
	if r.Sabotage != "" {
		text += plain.Paragraph(r.sabotageNote(), width)
	}
	if r.Unfinished != nil {
		text += plain.Paragraph(fmt.Sprintf("The check was interrupted with %d claims still to do.", len(r.Unfinished)), width)
	}
	return text + plain.Paragraph(r.summary(), width)
}

// sabotageNote says that a violation is the expected end of a sabotage.
func (r *Result) sabotageNote() string {
	note := fmt.Sprintf("The method was broken on purpose (%s: %s)", r.Sabotage, sabotage.Named(r.Sabotage).Description)
	if r.Err() == nil {
		return note + ", but none of these claims caught it."
	}
	return note + ", so the violation was expected. It shows that the check can fail, not that the theory does."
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
		text += plain.Paragraph(fmt.Sprintf("%s %s: %s", subject(ids), o.Verdict, o.trouble()), width)
		if o.Replay != "" {
			text += "  " + o.Replay + "\n"
		}
		text += "\n"
	}
	return text
}

// subject lists claims as the subject of a sentence, with its verb.
func subject(ids []string) string {
	if len(ids) == 1 {
		return ids[0] + " is"
	}
	return strings.Join(ids, ", ") + " are"
}
