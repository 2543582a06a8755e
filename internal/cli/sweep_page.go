package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func (r *sweepResults) page() report.Page {
	table := r.table()
	table.Title, table.Folded = fmt.Sprintf("Cells (%d)", len(r.Cells)), len(r.Cells) > 30
	lead := report.Section{
		Paragraphs: []report.Paragraph{{Text: r.legend() + " Each run is a row of runs.csv."}}, Tables: []report.Table{table},
		Commands: []report.Paragraph{
			{Label: "To repeat the sweep", Text: recipeOf(r.plan).command()},
			{Label: "To replay run 0 of the first cell", Text: trace.Replay(r.detailed[0].Spec.Flags(), r.Seed, 0)},
		},
	}
	var numeric []int
	for i, axis := range r.plan.Axes {
		if p, _ := experiment.Lookup(axis.Name); p.Word == nil {
			numeric = append(numeric, i)
		}
	}
	if len(numeric) == 2 && len(r.plan.Axes) == 2 {
		lead.Figures = append(lead.Figures, r.phaseDiagram())
	}
	if len(numeric) > 0 {
		lead.Figures = append(lead.Figures, r.shareFigure(numeric[len(numeric)-1]))
	}
	lead.Figures = append(lead.Figures, r.survivalFigure(), r.fan("radius-fan", "The radius", "radius δₖ", montecarlo.Radius))
	if r.plan.Base.Uses("p") {
		lead.Figures = append(lead.Figures, r.fan("walk-fan", "The walk W", "good models less bad ones", montecarlo.Walk))
	}
	page := report.Page{Title: "A sweep", Sections: []report.Section{lead}}
	for _, cell := range r.detailed {
		page.Sections = append(page.Sections, report.Section{Title: r.label(cell), Figures: []figure.Figure{r.limFigure(cell)}})
	}
	return page
}

func (r *sweepResults) label(cell sweep.Cell) string {
	return cmp.Or(r.plan.Label(cell.Spec), "all runs")
}

// positions returns the values of a numeric axis.
func (r *sweepResults) positions(axis int) []float64 {
	var xs []float64
	for _, text := range r.plan.Axes[axis].Values {
		x, _ := strconv.ParseFloat(text, 64) // the plan has read it before
		xs = append(xs, x)
	}
	return xs
}

func (r *sweepResults) axis(i int) figure.Axis {
	a, xs := figure.Axis{Label: r.plan.Axes[i].Name}, r.positions(i)
	if slices.Min(xs) > 0 && slices.Max(xs) >= 100*slices.Min(xs) && a.Label != "p" {
		a.Scale = figure.Log
	}
	return a
}

func (r *sweepResults) shareFigure(axis int) figure.Figure {
	f := figure.Figure{
		Name: "share-converged", Title: "The share of runs that converge", Caption: "With 95 % intervals.",
		X: r.axis(axis), Y: figure.Axis{Label: "share converged", Min: -0.02, Max: 1.02},
	}
	xs, order := r.positions(axis), slices.Clone(r.Cells)
	slices.SortStableFunc(order, func(a, b cellResult) int { return cmp.Compare(xs[r.along(a.Cell)[axis]], xs[r.along(b.Cell)[axis]]) })
	var marks []figure.Series
	for _, c := range order {
		var parts []string
		for i, position := range r.along(c.Cell) {
			if i != axis {
				parts = append(parts, r.plan.Axes[i].Name+" = "+r.plan.Axes[i].Values[position])
			}
		}
		label := cmp.Or(strings.Join(parts, ", "), "measured")
		i := slices.IndexFunc(f.Series, func(s figure.Series) bool { return s.Label == label })
		if i < 0 && len(f.Series) == detailedCells {
			f.Title = "The share of runs that converge (the first six lines)"
			continue
		} else if i < 0 {
			i, f.Series = len(f.Series), append(f.Series, figure.Series{Label: label, Kind: figure.Line, Color: len(f.Series) + 1})
			if p := r.thresholds[c.Cell]; f.X.Label == "p" && p >= slices.Min(xs) && p <= slices.Max(xs) {
				marks = append(marks, figure.Mark("", p, 0, 1))
				marks[len(marks)-1].Color, f.Caption = i+1, "With 95 % intervals. A dashed line is the threshold in theory for its colour."
			}
		}
		s := c.Shares[algo.Converged]
		f.Series[i].AddRange(xs[r.along(c.Cell)[axis]], float64(s.Share), float64(s.Low), float64(s.High))
	}
	if len(marks) == len(f.Series) && !slices.ContainsFunc(marks, func(m figure.Series) bool { return m.X[0] != marks[0].X[0] }) {
		marks, f.Caption = []figure.Series{figure.Mark("threshold in theory", marks[0].X[0], 0, 1)}, "With 95 % intervals."
	}
	f.Series = append(f.Series, marks...)
	return f
}

// phaseDiagram has the first axis upwards and the second, which is p if p varies, across.
func (r *sweepResults) phaseDiagram() figure.Figure {
	f := figure.Figure{Name: "phase-diagram", Title: "Where runs converge", X: r.axis(1), Y: r.axis(0),
		Caption: "Each cell has the colour of its share converged. Beyond the threshold that share tends to 1 as the horizon grows."}
	scaled := func(a *figure.Axis, values []float64) (placed, sorted []float64) {
		if a.Scale == figure.Log {
			a.Scale = figure.Exponent
			for i, v := range values {
				values[i] = math.Log10(v)
			}
		}
		return values, slices.Compact(slices.Sorted(slices.Values(values)))
	}
	xs, columns := scaled(&f.X, r.positions(1))
	ys, rows := scaled(&f.Y, r.positions(0))
	f.Field = &figure.Field{Label: "share converged", X: columns, Y: rows}
	for range rows {
		f.Field.Z = append(f.Field.Z, make(figure.Values, len(columns)))
	}
	boundary := figure.Series{Label: "threshold in theory", Kind: figure.Theory, X: make([]float64, len(rows)), Y: rows}
	for _, c := range r.Cells {
		at := r.along(c.Cell)
		i, j := slices.Index(columns, xs[at[1]]), slices.Index(rows, ys[at[0]])
		f.Field.Z[j][i], boundary.X[j] = float64(c.Shares[algo.Converged].Share), r.thresholds[c.Cell]
	}
	if f.X.Label != "p" {
		boundary = r.crossing(columns, rows, xs, ys)
	}
	if slices.ContainsFunc(boundary.X, func(x float64) bool { return !math.IsNaN(x) }) {
		f.Series = []figure.Series{boundary}
	}
	return f
}

// crossing returns the line along which the threshold equals the fixed p, by interpolating in each row.
func (r *sweepResults) crossing(columns, rows, xs, ys []float64) figure.Series {
	line := figure.Series{Label: "threshold in theory", Kind: figure.Theory}
	for _, y := range rows {
		margin := func(i int) float64 {
			return r.thresholds[slices.Index(ys, y)*len(xs)+slices.Index(xs, columns[i])] - r.plan.Base.P
		}
		for i := 1; i < len(columns); i++ {
			if a, b := margin(i-1), margin(i); a*b <= 0 && a != b {
				line.Add(columns[i-1]+(columns[i]-columns[i-1])*a/(a-b), y)
				break
			}
		}
	}
	return line
}

func (r *sweepResults) survivalFigure() figure.Figure {
	f := figure.Figure{
		Name: "survival", Title: "Runs that have not yet converged", Caption: "Kaplan–Meier estimates with pointwise 95 % intervals.",
		X: figure.Axis{Label: "iteration k", Scale: figure.Log},
		Y: figure.Axis{Label: "share not converged", Scale: figure.Log, Min: min(0.5/float64(r.Cells[0].Runs), 0.05), Max: 1.3},
	}
	var guides []figure.Series
	for i, cell := range r.detailed {
		horizon := max(cell.Spec.Iterations, 1)
		f.Series = append(f.Series, figure.Survival(r.label(cell), i+1, cell.Summary, horizon))
		if left, _ := cell.Summary.Survival().At(10_000, sweep.Alpha); horizon >= 10_000 && left > 0 && math.Abs(cell.Spec.P-r.thresholds[cell.Index]) < 1e-9 {
			guides = append(guides, figure.Curve("slope −½, as theory has it at the threshold", 0, []float64{1000, float64(horizon)},
				func(k float64) float64 { return left * math.Sqrt(10_000/k) }))
		}
	}
	f.Series = append(f.Series, guides...)
	return f
}

const frozen = " A run that has ended keeps its last value."

func (r *sweepResults) fan(name, title, label string, q montecarlo.Quantity) figure.Figure {
	f := figure.Figure{Name: name, Title: title, Caption: "Median and middle 80 % of the runs." + frozen,
		X: figure.Axis{Label: "iteration k", Scale: figure.Log}, Y: figure.Axis{Label: label}}
	if q != montecarlo.Walk {
		f.Y.Scale = figure.Exponent
	}
	for i, cell := range r.detailed {
		f.Series = append(f.Series, figure.Band(r.label(cell), i+1, cell.Summary.Bands, q, 0.8))
	}
	return f
}

func (r *sweepResults) limFigure(cell sweep.Cell) figure.Figure {
	b, measure := cell.Summary.Bands, "‖∇f‖"
	if cell.Spec.Algorithm == string(algo.Alg51) {
		measure = "τ"
	}
	return figure.Figure{
		Name: fmt.Sprint("liminf-and-lim-", cell.Index), Title: "liminf against lim: " + r.label(cell),
		Caption: "Median and middle 80 % of the runs." + frozen + " With --tol 0 runs go on past their first small measure.",
		X:       figure.Axis{Label: "iteration k", Scale: figure.Log}, Y: figure.Axis{Label: measure, Scale: figure.Exponent},
		Series: []figure.Series{
			figure.Band("lim: the greatest from k on", 2, b, montecarlo.Limsup, 0.8), figure.Band("at k", 3, b, montecarlo.Measure, 0.8),
			figure.Band("liminf: the least up to k", 1, b, montecarlo.Liminf, 0.8),
		},
	}
}
