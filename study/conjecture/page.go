package conjecture

import (
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/notation"
	"github.com/trustwalk/trustwalk/study/internal/setting"
)

// Text lays the result out for a terminal of the given width.
func (r *Result) Text(width int) string {
	text := "THE ANSWER\n"
	if r.Err() != nil {
		text += plain.Paragraph(r.warning(), width) + "\n"
	}
	text += plain.Paragraph(r.answer()+" The report has the proof in full.", width)
	text += "\n" + plain.Table(regimesTable(), width)
	if r.Swings != nil {
		text += "\nSWINGS IN THE THREE REGIMES\n"
		text += plain.Table(r.swingsTable(), width) + plain.Paragraph(r.swingsLegend(), width)
	}
	crossed, _ := r.splitEvidence()
	text += "\nEVIDENCE\n"
	text += plain.Table(evidenceTable(crossed), width) + plain.Paragraph(r.evidenceLegend(crossed), width)
	text += "\nHUNT FOR A COUNTEREXAMPLE\n"
	text += plain.Table(r.huntTable(), width) + plain.Paragraph(r.huntLegend(), width)
	for _, h := range r.Hunts {
		if h.Replay != "" {
			text += "  " + h.Replay + "\n"
		}
	}
	return text + "\nTHE PROOF'S HYPOTHESES AND STEPS ON REAL RUNS\n" + r.checked().Text(width)
}

// warning is shown before the answer if a claim was violated.
func (r *Result) warning() string {
	return fmt.Sprintf("These runs contradict the proof or its hypotheses: %v. Read the answer in that light.", r.Err())
}

// Page returns the report.
func (r *Result) Page() study.Page {
	sections := slices.Concat(
		[]study.Section{r.lead(), proofSection(), r.trustSection(), r.regimesSection(), r.evidenceSection()},
		r.huntSections(),
		[]study.Section{r.claimsSection()},
	)
	for _, o := range r.Claims {
		sections = append(sections, o.Section())
	}
	for _, o := range r.others {
		if o.Reason != "" { // A hypothesis that did not pass is shown in full.
			sections = append(sections, o.Section())
		}
	}
	return study.Page{Title: "Conjecture 5.1: does τ tend to 0 along the whole of a run?", Sections: append(sections, notation.Section())}
}

func (r *Result) lead() study.Section {
	var paragraphs []study.Paragraph
	if r.Err() != nil {
		paragraphs = append(paragraphs, study.Paragraph{Label: "Warning", Text: r.warning()})
	}
	return study.Section{
		Paragraphs: append(paragraphs,
			study.Paragraph{Label: "The answer", Text: r.answer()},
			study.Paragraph{Label: setting.Label, Text: "The method is Algorithm 5.1 of Bandeira, Scheinberg and Vicente, which " +
				"seeks second-order stationary points. A coin makes each model fully quadratic with probability p, and " +
				"otherwise an adversary makes it. The runs are on built-in functions with saddles and valleys, which the " +
				"sections below name."},
			study.Paragraph{Label: "The question", Text: background},
			study.Paragraph{Text: "Here τ is the distance from second-order stationarity, δ is the radius, γ is the " +
				"factor by which it grows and shrinks, and q = 1 − p. The last section explains all the notation."},
		),
		Tables: []study.Table{regimesTable()},
	}
}

func (r *Result) evidenceSection() study.Section {
	crossed, quiet := r.splitEvidence()
	tables := []study.Table{evidenceTable(crossed)}
	if len(quiet) > 0 {
		folded := evidenceTable(quiet)
		folded.Title = fmt.Sprintf("Experiments without a crossing (%d)", len(quiet))
		folded.Folded = true
		tables = append(tables, folded)
	}
	return study.Section{
		Title:      "4. Evidence of crossings",
		Paragraphs: []study.Paragraph{{Text: r.evidenceLegend(r.Evidence)}},
		Tables:     tables,
		Figures:    r.figures,
	}
}

func (r *Result) huntSections() []study.Section {
	sections := []study.Section{{
		Title:      "5. A hunt for a counterexample",
		Paragraphs: []study.Paragraph{{Text: r.huntLegend()}},
		Tables:     []study.Table{r.huntTable()},
	}}
	for _, h := range r.Hunts {
		if h.Replay != "" {
			title := fmt.Sprintf("The worst path of the hunt for the %s crossings on %s at p = %g", h.Goal, h.Problem, h.P)
			sections = append(sections, study.Section{
				Title:    title,
				Figures:  h.figures,
				Commands: []study.Paragraph{{Label: "To replay it", Text: h.Replay}},
			})
		}
	}
	return sections
}
