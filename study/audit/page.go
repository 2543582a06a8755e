package audit

import (
	"fmt"

	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/study/internal/setting"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func table(name string, rows ...Row) study.Table {
	t := study.Table{Header: []string{name, "models", "certified", "undecided", "refuted", "p"}}
	for _, r := range rows {
		t.Add(number.Digits(r.At, 4), fmt.Sprint(r.N()), fmt.Sprint(r.Certified), fmt.Sprint(r.Undecided),
			fmt.Sprint(r.Refuted), number.Range(r.Low, r.High, 3))
	}
	return t
}

func (r *Result) tables() []study.Table {
	k := r.ByKappa
	tables := []study.Table{table("κ times", k[steps-4], k[steps-2], k[steps], k[steps+2], k[steps+4])}
	if r.BySamples != nil {
		tables = append(tables, table(r.size, r.BySamples...))
	}
	return tables
}

func shareFigure(name, label string, rows []Row) figure.Figure {
	low := figure.Series{Label: "certified", Kind: figure.Line, Color: 1}
	high := figure.Series{Label: "not refuted", Kind: figure.Line, Color: 2}
	for _, r := range rows {
		certified := float64(r.Certified) / float64(r.N())
		possible := 1 - float64(r.Refuted)/float64(r.N())
		low.AddRange(r.At, certified, float64(r.Low), certified)
		high.AddRange(r.At, possible, possible, float64(r.High))
	}
	half := figure.Level("½, which the theorems need", 0.5, rows[0].At, rows[len(rows)-1].At)
	return figure.Figure{
		Name:    name,
		Title:   "The share of accurate models",
		Caption: "p lies between the lines, or in the bands, which are the sampling error.",
		X:       figure.Axis{Label: label, Scale: figure.Log},
		Y:       figure.Axis{Label: "share of models", Min: -0.02, Max: 1.02},
		Series:  []figure.Series{low, high, half},
	}
}

func (r *Result) answer() string {
	text := fmt.Sprintf("With κ_eg = %.4g and κ_ef = %.4g, the models are fully linear", r.Eg, r.Ef)
	if r.Quadratic {
		text = fmt.Sprintf("With κ_eh = %.4g, κ_eg = %.4g and κ_ef = %.4g, the models are fully quadratic",
			r.Eh, r.Eg, r.Ef)
	}
	text += " with p in " + number.Range(r.Low, r.High, 3) + "."
	if r.Enough != nil {
		text += fmt.Sprintf(" Of the values tried, --%s %g is the least from which p ≥ ½ is shown.", r.size, *r.Enough)
	} else if r.BySamples != nil {
		text += " No value of --" + r.size + " tried is shown to give p ≥ ½; try larger κ's or more runs."
	}
	return text
}

// Text lays the result out for a terminal of the given width.
func (r *Result) Text(width int) string {
	text := ""
	for _, t := range r.tables() {
		text += plain.Table(t, width) + "\n"
	}
	return text + plain.Paragraph(r.answer(), width) + plain.Paragraph(r.Constants+" "+Meaning, width)
}

// Page returns the report.
func (r *Result) Page() study.Page {
	about := setting.Of(r.spec).Only(func(p experiment.Parameter) bool {
		return Takes(p) && p.Group != experiment.OfConstants // They have a paragraph of their own.
	})
	done := fmt.Sprintf("Each model of %s is held against the true function.", setting.Counted(int64(r.runs), "run"))
	section := study.Section{
		Paragraphs: append(about.Paragraphs(done),
			study.Paragraph{Label: "Finding", Text: r.answer() + " " + r.againstHalf()},
			study.Paragraph{Text: r.Constants},
			study.Paragraph{Text: Meaning},
		),
		Tables:  r.tables(),
		Figures: []figure.Figure{shareFigure("p-against-kappa", "multiple of the κ's", r.ByKappa)},
	}
	if r.BySamples != nil {
		section.Figures = append(section.Figures, shareFigure("p-against-"+r.size, r.size, r.BySamples))
	}
	title := fmt.Sprintf("How often the model “%s” is accurate on %s", r.spec.Model, about.Function())
	return study.Page{Title: title, Sections: []study.Section{section}}
}

// againstHalf sets the audit that was asked for against the p that the theorems need.
func (r *Result) againstHalf() string {
	switch {
	case r.Low >= 0.5:
		return "On average the models as given reach the p = ½ that the theorems need."
	case r.High < 0.5:
		return "With these κ's the models as given fall short of the p = ½ that the theorems need."
	}
	return "The audit leaves open whether the models as given reach the p = ½ that the theorems need."
}
