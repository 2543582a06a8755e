package conjecture

import (
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/notation"
)

// Text lays the result out for a terminal of the given width.
func (r *Result) Text(width int) string {
	text := "EVIDENCE\n"
	text += plain.Table(r.evidenceTable(), width) + plain.Paragraph(r.evidenceLegend(), width)
	text += "\nHUNT FOR A COUNTEREXAMPLE\n"
	text += plain.Table(r.huntTable(), width) + plain.Paragraph(huntLegend, width)
	for _, h := range r.Hunts {
		if h.Replay != "" {
			text += "  " + h.Replay + "\n"
		}
	}
	return text + "\nTHE ARGUMENT, STEP BY STEP\n" + r.argument().Text(width)
}

// Page returns the report.
func (r *Result) Page() study.Page {
	opening := []study.Section{r.lead(), notation.Section(), r.evidenceSection()}
	return study.Page{Title: "Conjecture 5.1", Sections: slices.Concat(opening, r.huntSections(), r.argumentSections())}
}

func (r *Result) lead() study.Section {
	return study.Section{
		Paragraphs: []study.Paragraph{
			{Label: "Conjecture 5.1", Text: "If the models are fully quadratic with conditional probability at least " +
				"½, then Algorithm 5.1 has lim τ(Xₖ) = 0 almost surely. Bandeira, Scheinberg and Vicente " +
				"(arXiv:1304.2808) prove the liminf and leave this open."},
			{Text: "Their proof of the first-order limit needs a finite Σδ over the iterations with a large measure. " +
				"A step along negative curvature lowers f only by the order of δ², which does not stop the iterates " +
				"from creeping along a valley of first-order points into negative curvature. This report measures " +
				"that creeping, tries to make it worse, and tests an argument that it must end. No simulation proves " +
				"the conjecture."},
		},
		Tables: []study.Table{r.argument().Table()},
	}
}

func (r *Result) evidenceSection() study.Section {
	return study.Section{
		Title:      "1. Evidence",
		Paragraphs: []study.Paragraph{{Text: r.evidenceLegend()}},
		Tables:     []study.Table{r.evidenceTable()},
		Figures:    r.figures,
	}
}

func (r *Result) huntSections() []study.Section {
	sections := []study.Section{{
		Title:      "2. A hunt for a counterexample",
		Paragraphs: []study.Paragraph{{Text: huntLegend}},
		Tables:     []study.Table{r.huntTable()},
	}}
	for _, h := range r.Hunts {
		if h.Replay != "" {
			sections = append(sections, study.Section{
				Title:    fmt.Sprintf("The worst path of the hunt for the %s crossings on %s", h.Goal, h.Problem),
				Figures:  h.figures,
				Commands: []study.Paragraph{{Label: "To replay it", Text: h.Replay}},
			})
		}
	}
	return sections
}

func (r *Result) argumentSections() []study.Section {
	sections := []study.Section{{Title: "3. An argument, step by step", Paragraphs: []study.Paragraph{
		{Text: "This argument is the project's own and has had no peer review; docs/conjecture.md has it in full. It " +
			"uses the radius itself as a submartingale. From a point with τ > 2ε and a small radius, the radius " +
			"drifts upwards (step 1), so the path until it is back at a fixed level β is short (step 2). It does get " +
			"back (step 3), and on so short a path τ falls to ε with probability at most ½ (step 4). Every visit to " +
			"τ > 2ε is thus followed by δ ≥ β with probability at least ½. Since δ → 0, there are only finitely many " +
			"visits (step 5)."},
	}}}
	for _, step := range r.Claims {
		sections = append(sections, step.Section())
	}
	return sections
}
