package threshold

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/study/internal/setting"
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

func (r *Result) tables() []study.Table {
	if len(r.RealRuns) == 0 {
		return []study.Table{r.table()}
	}
	runs := study.Table{Header: []string{"real runs at p", "from", "converged", "stuck", "still going", "error"}}
	for _, c := range r.RealRuns {
		from := "x0"
		if c.From != "x0" {
			from = "the worst point"
		}
		going := c.Runs - c.Converged - c.Stuck - c.Failed
		runs.Add(fmt.Sprintf("%.4f", c.P), from, fmt.Sprint(c.Converged), fmt.Sprint(c.Stuck), fmt.Sprint(going),
			fmt.Sprint(c.Failed))
	}
	return []study.Table{r.table(), runs}
}

func (r *Result) answer() string {
	sentences := []string{r.estimate()}
	if r.MeasuredAt != nil {
		sentences = append(sentences, "The drift was measured not at x0 but at the worst point where real runs got "+
			"stuck. A point that runs reach more rarely could be worse still.")
	}
	if r.outweighed {
		sentences = append(sentences, "At tiny radii bounded errors or a relaxation outweigh any decrease of f, so this "+
			"drift says nothing of how small the gradient gets; a sweep over tol does.")
	}
	return strings.Join(append(sentences, r.confirmation()), " ")
}

func (r *Result) estimate() string {
	if !r.Exists && r.undecided() {
		return "No threshold was found: at p = 1 the drift was too small to tell from 0, so one may lie just below 1."
	}
	if !r.Exists {
		return "There is no threshold: the radius was not seen to grow even at p = 1."
	}
	low := math.Floor(1e4*float64(r.Low)) / 1e4
	high := math.Ceil(1e4*float64(r.High)) / 1e4
	text := fmt.Sprintf("The critical p is %.4f, in [%.4f, %.4f] with confidence %g.", r.Threshold, low, high, 1-r.Alpha)
	if r.Low == 0 {
		text += " There may be no threshold above 0: the radius was not seen to fall at any p."
	}
	if !math.IsNaN(float64(r.Theory)) {
		text += fmt.Sprintf(" Theory gives %.4f.", r.Theory)
	}
	if !r.Narrow {
		text += " The budget ran out before the interval was as narrow as asked."
	}
	return text
}

// undecided reports whether the last probe, which has the greatest p, leaned upwards without showing a rise.
func (r *Result) undecided() bool {
	if len(r.Probes) == 0 {
		return false
	}
	top := r.Probes[len(r.Probes)-1]
	return top.Drift > 0 && top.Low <= 0
}

// confirmation says what the real runs make of the estimate.
func (r *Result) confirmation() string {
	above, below := r.found.Above, r.found.Below
	switch {
	case above.Stuck > 0:
		return fmt.Sprintf("Real runs contradict this: %d of %d got stuck at p = %.4f. Do not rely on the estimate; "+
			"a sweep over p shows more.", above.Stuck, above.Runs, above.P)
	case !r.Confirmed && below.Runs == 0:
		return "The result is not confirmed: the budget left no room for real runs."
	case !r.Confirmed:
		return fmt.Sprintf("Real runs do not confirm this: none of %d got stuck at p = %.4f. The radius may behave "+
			"otherwise at the sizes that real runs have; a sweep over p shows more.", below.Runs, below.P)
	case !r.Exists && r.undecided():
		return "Real runs get stuck even there, or climb too slowly for their horizon."
	case !r.Exists:
		return "Real runs confirm this: they get stuck even there."
	}
	text := "Real runs confirm this: some get stuck below it, and none above."
	if below.Runs == 0 {
		text = "Real runs confirm this: none gets stuck above it."
	} else if below.Stuck == 0 {
		text += " Just below it, though, only runs that start at the worst point got stuck, so few find their way there."
	}
	if above.Converged == 0 {
		text += " None of those above converged within its horizon, so they show only that the radius comes back."
	}
	return text
}

// Text lays the result out for a terminal of the given width.
func (r *Result) Text(width int) string {
	var text string
	for _, table := range r.tables() {
		text += plain.Table(table, width) + "\n"
	}
	return text + plain.Paragraph(r.answer(), width)
}

// Page returns the report.
func (r *Result) Page() study.Page {
	about := setting.Of(r.spec).Only(func(p experiment.Parameter) bool {
		return Takes(p) && !slices.Contains(Ignored(), p.Name)
	})
	opening := about.Paragraphs("A coin makes each model good with probability p, and this search looks for the " +
		"least p at which the radius always recovers.")
	return study.Page{Title: "The critical p of " + about.Subject(), Sections: []study.Section{{
		Paragraphs: append(opening, study.Paragraph{Label: "Finding", Text: r.answer()}, study.Paragraph{Text: Meaning}),
		Tables:     r.tables(),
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
	f := figure.Figure{
		Name:    "drift",
		Title:   "The drift of log δ changes sign at the threshold",
		Caption: "Each point is one probe of the search, which spends most of its runs next to the zero.",
		X:       figure.Axis{Label: "probability p of a good model", Max: 1},
		Y:       figure.Axis{Label: "mean change of ln δ in an iteration"},
		Series: []figure.Series{
			figure.Curve("if every bad model is rejected, and f is exact", 0, []float64{0, 1}, r.method.Drift),
			{Kind: figure.Line, X: []float64{0, 1}, Y: []float64{0, 0}},
			probes,
		},
	}
	if r.method.Rule != nil { // A rule of one's own need not have the method's factors.
		f.Series = f.Series[1:]
	}
	return f
}
