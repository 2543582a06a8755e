package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// positions returns the values of a numeric axis.
func (r *Result) positions(axis int) []float64 {
	var xs []float64
	for _, text := range r.plan.Axes[axis].Values {
		x, _ := strconv.ParseFloat(text, 64) // the plan has read it before
		xs = append(xs, x)
	}
	return xs
}

func (r *Result) axis(i int) figure.Axis {
	a := figure.Axis{Label: r.symbol(i)}
	xs := r.positions(i)
	if slices.Min(xs) > 0 && slices.Max(xs) >= 100*slices.Min(xs) && a.Label != "p" {
		a.Scale = figure.Log
	}
	return a
}

// shareFigure shows the share converged along one axis, with a line for each value on another, which may be none.
func (r *Result) shareFigure(axis, lines int) figure.Figure {
	heldTitle, heldCaption := r.held(lines, axis)
	f := figure.Figure{
		Name:    "share-converged",
		Title:   "The share of runs that converge" + heldTitle,
		Caption: "With 95 % intervals." + heldCaption,
		X:       r.axis(axis),
		Y:       figure.Axis{Label: "share converged", Min: -0.02, Max: 1.02},
	}
	xs := r.positions(axis)
	place := func(c Cell) float64 { return xs[r.along(c.Cell)[axis]] }
	order := slices.Clone(r.Cells)
	slices.SortStableFunc(order, func(a, b Cell) int { return cmp.Compare(place(a), place(b)) })
	var marks []figure.Series
	for _, c := range order {
		if !r.onLines(c.Cell, lines, axis) {
			continue
		}
		label := "measured"
		if lines != none {
			label = r.lineLabel(c.Cell, lines)
		}
		i := slices.IndexFunc(f.Series, func(s figure.Series) bool { return s.Label == label })
		if i < 0 {
			i = len(f.Series)
			f.Series = append(f.Series, figure.Series{Label: label, Kind: figure.Line, Color: i + 1})
			if f.X.Label == "p" && c.threshold >= slices.Min(xs) && c.threshold <= slices.Max(xs) {
				mark := figure.Mark("threshold in theory", c.threshold, 0, 1)
				mark.Color = i + 1
				marks = append(marks, mark)
			}
		}
		number.Plot(&f.Series[i], place(c), c.Shares[algo.Converged])
	}
	differ := slices.ContainsFunc(marks, func(m figure.Series) bool { return m.X[0] != marks[0].X[0] })
	if len(marks) == len(f.Series) && !differ {
		marks = []figure.Series{figure.Mark("threshold in theory", marks[0].X[0], 0, 1)}
	} else if marks != nil {
		f.Caption += " A dashed line is the threshold in theory for its colour."
	}
	f.Series = append(f.Series, marks...)
	return f
}

// phaseDiagram has the first axis upwards and the second, which is p if p varies, across.
func (r *Result) phaseDiagram() figure.Figure {
	f := figure.Figure{
		Name:  "phase-diagram",
		Title: "Where runs converge",
		Caption: "Each cell has the colour of its share converged. Beyond the threshold that share tends to 1 as the " +
			"horizon grows.",
		X: r.axis(1),
		Y: r.axis(0),
	}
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
		i := slices.Index(columns, xs[at[1]])
		j := slices.Index(rows, ys[at[0]])
		f.Field.Z[j][i] = float64(c.Shares[algo.Converged].Share)
		boundary.X[j] = c.threshold
	}
	if f.X.Label != "p" {
		boundary = r.crossing(columns, rows, xs, ys)
	}
	if slices.ContainsFunc(boundary.X, func(x float64) bool { return !math.IsNaN(x) }) {
		f.Series = []figure.Series{boundary}
	}
	return r.withSufficientCondition(f)
}

// crossing returns the line along which the threshold equals the fixed p, by interpolating in each row.
func (r *Result) crossing(columns, rows, xs, ys []float64) figure.Series {
	line := figure.Series{Label: "threshold in theory", Kind: figure.Theory}
	for _, y := range rows {
		margin := func(i int) float64 {
			return r.Cells[slices.Index(ys, y)*len(xs)+slices.Index(xs, columns[i])].threshold - r.plan.Base.P
		}
		for i := 1; i < len(columns); i++ {
			a, b := margin(i-1), margin(i)
			if a*b <= 0 && a != b {
				line.Add(columns[i-1]+(columns[i]-columns[i-1])*a/(a-b), y)
				break
			}
		}
	}
	return line
}

// horizons returns a twenty-fifth, a fifth and the whole of a horizon, as far as they differ.
func horizons(whole int64) []int64 {
	return slices.Compact([]int64{(whole + 24) / 25, (whole + 4) / 5, whole})
}

// HorizonFigure shows the share of the runs that had converged by three horizons against p, with what theory
// says of the limit. There is none unless p is the only axis and the number of runs is fixed.
func (r *Result) HorizonFigure() (figure.Figure, bool) {
	if len(r.Cells) == 0 || len(r.plan.Axes) != 1 || r.plan.Axes[0].Name != "p" || r.plan.Precision > 0 {
		return figure.Figure{}, false
	}
	f := figure.Figure{
		Name:    "share-converged",
		Title:   "Runs that have converged",
		Caption: "With 95 % intervals. Where the lines lie apart, waiting longer helps.",
		X:       figure.Axis{Label: "probability p of a good model", Max: 1},
		Y:       figure.Axis{Label: "share of the runs", Min: -0.03, Max: 1.05},
	}
	ks := horizons(r.plan.Base.Iterations)
	colors := []int{4, 3, 1}[3-len(ks):]
	for i, k := range ks {
		line := figure.Series{Label: fmt.Sprint("by k = ", k), Kind: figure.Line, Color: colors[i]}
		for _, c := range r.Cells {
			number.Plot(&line, c.Spec.P, number.ExactShare(c.convergedBy[i], c.Runs))
		}
		f.Series = append(f.Series, line)
	}
	predict(&f, r.first)
	return f, true
}

// predict draws what theory says of the setup, and only that.
func predict(f *figure.Figure, s algo.Setup) {
	c := theory.ConstantsOf(s)
	if c.Rule != nil {
		f.Caption += " No theorem is drawn: the paper's are about another rule."
		return
	}
	if !c.Noisy && c.B(1) > 0 && !math.IsInf(c.Lower, -1) {
		f.Series = append(f.Series, figure.Series{
			Label: "in the end, by the theorem",
			Kind:  figure.Theory,
			X:     []float64{0.5, 0.5, 1},
			Y:     []float64{0, 1, 1},
		})
	} else {
		f.Caption += " No theorem is drawn: its assumptions are not known to hold for this function and these models."
	}
	if p, known := theory.Threshold(s); known && math.Abs(p-0.5) > 1e-9 {
		mark := figure.Mark("threshold against this adversary", p, 0, 1)
		mark.Color = 2
		f.Series = append(f.Series, mark)
	}
}
