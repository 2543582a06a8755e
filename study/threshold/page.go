package threshold

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func (r *Result) table() study.Table {
	table := study.Table{Header: []string{"p", "iterations", "drift of ln δ", "its interval"}}
	for _, p := range r.Probes {
		interval := fmt.Sprintf("[%+.4f, %+.4f]", p.Low, p.High)
		table.Add(fmt.Sprintf("%.4f", p.P), number.Brief(p.Iterations), fmt.Sprintf("%+.4f", p.Drift), interval)
	}
	return table
}

func (r *Result) answer() string {
	if !r.Exists {
		return "There is no threshold: the radius was not seen to grow even at p = 1."
	}
	low := math.Floor(1e4*float64(r.Low)) / 1e4
	high := math.Ceil(1e4*float64(r.High)) / 1e4
	text := fmt.Sprintf("The critical p is %.4f, in [%.4f, %.4f] with confidence %g.", r.Threshold, low, high, 1-r.Alpha)
	if !math.IsNaN(float64(r.Theory)) {
		text += fmt.Sprintf(" Theory gives %.4f.", r.Theory)
	}
	if !r.Narrow {
		text += " The budget ran out before the interval was as narrow as asked."
	}
	return text
}

// Text lays the result out for a terminal of the given width.
func (r *Result) Text(width int) string {
	return plain.Table(r.table(), width) + "\n" + plain.Paragraph(r.answer(), width)
}

// Page returns the report.
func (r *Result) Page() study.Page {
	return study.Page{Title: "The critical p", Sections: []study.Section{{
		Paragraphs: []study.Paragraph{{Text: r.answer()}, {Text: Meaning}},
		Tables:     []study.Table{r.table()},
		Figures:    []figure.Figure{r.driftFigure()},
	}}}
}

// driftFigure shows the drift of ln δ at each probe, over the drift that a method with these factors has if
// every bad model is rejected.
func (r *Result) driftFigure() figure.Figure {
	probes := figure.Series{Label: "measured, with its confidence sequence", Kind: figure.Points, Color: 1}
	for _, p := range r.Probes {
		probes.AddRange(p.P, float64(p.Drift), float64(p.Low), float64(p.High))
	}
	return figure.Figure{
		Name:    "drift",
		Title:   "The drift of log δ changes sign at the threshold",
		Caption: "Each point is one probe of the search, which spends most of its runs next to the zero.",
		X:       figure.Axis{Label: "probability p of a good model", Max: 1},
		Y:       figure.Axis{Label: "mean change of ln δ in an iteration"},
		Series: []figure.Series{
			figure.Curve("if every bad model is rejected", 0, []float64{0, 1}, r.method.Drift),
			{Kind: figure.Line, X: []float64{0, 1}, Y: []float64{0, 0}},
			probes,
		},
	}
}
