package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/internal/recipe"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Table has a row for each cell.
func (r *Result) Table() study.Table {
	if r.plan.Rare != "" {
		return r.rareTable()
	}
	exhausted := r.anyExhausted()
	failed := slices.ContainsFunc(r.Cells, func(c Cell) bool { return c.Error > 0 })
	optional := func(row []string, ofExhausted, ofCollapsed, ofFailed string) []string {
		if exhausted {
			row = append(row, ofExhausted, ofCollapsed)
		}
		if failed {
			row = append(row, ofFailed)
		}
		return row
	}
	var t study.Table
	for _, axis := range r.plan.Axes {
		t.Header = append(t.Header, axis.Name)
	}
	t.Header = append(t.Header, "runs", "share converged", "stalled", "censored")
	t.Header = optional(t.Header, "exhausted", "collapsed", "error")
	t.Header = append(t.Header, "mean k", "median k")
	for _, c := range r.Cells {
		row := append(r.axisValues(c), fmt.Sprint(c.Runs), c.Shares[algo.Converged].String())
		row = append(row, fmt.Sprint(c.Stalled), fmt.Sprint(c.Censored))
		row = optional(row, fmt.Sprint(c.PrecisionExhausted), countOrDash(c.Collapsed), fmt.Sprint(c.Error))
		t.Add(append(row, number.Digits(c.MeanIterations, 4), countOrDash(c.MedianIterations))...)
	}
	return t
}

// axisValues returns the values of a cell along the axes.
func (r *Result) axisValues(c Cell) []string {
	var values []string
	for i, position := range r.along(c.Cell) {
		values = append(values, r.plan.Axes[i].Values[position])
	}
	return values
}

func countOrDash(n *int64) string {
	if n == nil {
		return "–"
	}
	return fmt.Sprint(*n)
}

func (r *Result) anyExhausted() bool {
	return slices.ContainsFunc(r.Cells, func(c Cell) bool { return c.PrecisionExhausted > 0 })
}

func (r *Result) legend() string {
	if r.plan.Rare != "" {
		return r.rareLegend()
	}
	text := "The 95 % intervals are " + r.Intervals + ". A censored run met the horizon first, which is not a " +
		"failure; a stalled one is beyond recovery. The mean is of the converged runs, and the median of all."
	if r.anyExhausted() {
		text += " Of the exhausted runs, the collapsed ones failed: their radius fell to the last digit of x far from " +
			"stationarity. The others reached the floor of float64."
	}
	if slices.ContainsFunc(r.Cells, func(c Cell) bool { return c.Collapsed == nil }) {
		text += " Runs that an earlier version stored do not say which."
	}
	if i := slices.IndexFunc(r.Cells, func(c Cell) bool { return c.FirstObstacle != "" }); i >= 0 {
		text += " In some runs " + r.Cells[i].FirstObstacle + "."
	}
	if r.Shard != "" {
		text += " This is shard " + r.Shard + " only."
	}
	return strings.Join(append([]string{text}, r.Notes...), " ")
}

// Text lays the result out for a terminal of the given width. The rows of the table are never broken.
func (r *Result) Text(width int) string {
	return plain.Table(r.Table(), math.MaxInt) + plain.Paragraph(r.legend(), width)
}

// Page returns the report. It has figures if they were asked for and all cells are finished.
func (r *Result) Page() study.Page {
	table := r.Table()
	table.Title = fmt.Sprintf("Cells (%d)", len(r.Cells))
	table.Folded = len(r.Cells) > 30
	title, opening := r.opening()
	lead := study.Section{
		Paragraphs: append(opening, study.Paragraph{Text: r.legend() + " Each run is a row of runs.csv."}),
		Tables:     []study.Table{table},
		Commands:   []study.Paragraph{{Label: "To repeat the sweep", Text: recipe.OfSweep(r.plan).Command()}},
	}
	if r.plan.Rare != "" {
		lead.Paragraphs = append(opening, study.Paragraph{Text: r.legend()})
		lead.Figures = r.rareFigures()
		return study.Page{Title: title, Sections: []study.Section{lead}}
	}
	if len(r.detailed) == 0 || len(r.Cells) < r.size {
		return study.Page{Title: title, Sections: []study.Section{lead}}
	}
	lead.Commands = append(lead.Commands, study.Paragraph{
		Label: "To replay run 0 of the cell with " + r.label(r.detailed[0].Index),
		Text:  trace.Replay(r.detailed[0].Spec.Flags(), r.Seed, 0),
	})
	axes := r.varying()
	if axes == nil {
		lead.Commands[1].Label = "To replay run 0"
		axes = []int{none}
	}
	lead.Figures = append(r.overview(), r.pathFigures(axes[0], "")...)
	sections := []study.Section{lead}
	for _, axis := range axes[1:] {
		sections = append(sections, study.Section{
			Title:   "As " + r.symbol(axis) + " varies",
			Figures: r.pathFigures(axis, "-by-"+r.plan.Axes[axis].Name),
		})
	}
	return study.Page{Title: title, Sections: append(sections, r.limSection(axes[0]))}
}

// numericAxes returns those of the varying axes whose values are numbers.
func (r *Result) numericAxes() []int {
	return slices.DeleteFunc(r.varying(), func(axis int) bool {
		p, _ := experiment.Lookup(r.plan.Axes[axis].Name)
		return p.Number == nil && p.Count == nil
	})
}

// overview returns the figures of the share converged.
func (r *Result) overview() []figure.Figure {
	numeric := r.numericAxes()
	if len(numeric) == 0 {
		return nil
	}
	var figures []figure.Figure
	if len(numeric) == 2 && len(r.plan.Axes) == 2 {
		figures = append(figures, r.phaseDiagram())
	}
	across := numeric[0]
	others := slices.DeleteFunc(r.varying(), func(axis int) bool { return axis == across })
	if len(others) == 0 {
		others = []int{none}
	}
	for i, lines := range others {
		f := r.shareFigure(across, lines)
		if i > 0 {
			f.Name += "-by-" + r.plan.Axes[lines].Name
		}
		figures = append(figures, f)
	}
	return figures
}

// pathFigures returns the figures over k that have a line for each value on an axis. Their names end in the suffix.
func (r *Result) pathFigures(axis int, suffix string) []figure.Figure {
	radius := r.fan("radius-fan", "The radius", "radius δₖ", montecarlo.Radius, axis)
	figures := []figure.Figure{r.survivalFigure(axis), radius}
	if top, needed := topOf(radius); needed {
		figures = append(figures, top)
	}
	if r.plan.Base.Uses("p") {
		figures = append(figures, r.fan("walk-fan", "The walk W", "good models less bad ones", montecarlo.Walk, axis))
	}
	title, caption := r.held(axis, none)
	for i := range figures {
		figures[i].Name += suffix
		figures[i].Title += title
		figures[i].Caption += caption
	}
	return figures
}

// limSection has a folded part for each cell of a small grid, or else for those along an axis.
func (r *Result) limSection(axis int) study.Section {
	cells := r.detailed
	if r.size > mostLines {
		cells = r.cellsAlong(axis)
	}
	section := study.Section{Title: "The liminf against the lim"}
	for i, cell := range cells {
		section.Parts = append(section.Parts, study.Section{
			Title:   r.label(cell.Index),
			Figures: []figure.Figure{r.limFigure(cell)},
			Open:    i == len(cells)-1,
		})
	}
	return section
}
