package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/montecarlo/rare"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// rareChance names what is estimated.
func (r *Result) rareChance() string {
	if r.plan.Rare == rare.Converged {
		return "chance of converging"
	}
	return "chance of not converging"
}

func (r *Result) rareTable() study.Table {
	var t study.Table
	for _, axis := range r.plan.Axes {
		t.Header = append(t.Header, axis.Name)
	}
	t.Header = append(t.Header, r.rareChance(), "95 % interval")
	for _, c := range r.Cells {
		chance, interval := c.Rare.texts()
		t.Add(append(r.axisValues(c), chance, interval)...)
	}
	return t
}

func (r *Result) rareLegend() string {
	text := "This is the " + r.rareChance() + " by the horizon"
	if !slices.ContainsFunc(r.plan.Axes, func(a sweep.Axis) bool { return a.Name == "iterations" }) {
		text += fmt.Sprintf(" of %d iterations", r.plan.Base.Iterations)
	}
	text += ". It comes from swarms of weighted runs that are steered towards that ending, so there are no counts " +
		"or shares of runs."
	if slices.ContainsFunc(r.Cells, func(c Cell) bool { return c.Rare.Verdict == rare.Estimated }) {
		text += " An interval is too low if all swarms have missed a path that matters, such as a lucky step into " +
			"the tolerance or into a narrow trap; try other seeds before you rely on its upper end."
	}
	var reasons []string
	for _, c := range r.Cells {
		if c.Rare.Reason != "" && r.Shard == "" && !slices.Contains(reasons, c.Rare.Reason) {
			reasons = append(reasons, c.Rare.Reason)
			text += " Inconclusive" + r.whereIs(c) + ": " + c.Rare.Reason + "."
		}
	}
	if i := slices.IndexFunc(r.Cells, func(c Cell) bool { return c.FirstError != "" }); i >= 0 {
		text += " Some runs ended in an error, and count as not converged. The first" + r.whereIs(r.Cells[i]) + ": " +
			r.Cells[i].FirstError + "."
	}
	if r.Shard != "" {
		text += " This is shard " + r.Shard + " only, which may have too few swarms for an interval."
	}
	return text
}

// whereIs names a cell in a sentence, unless it is the only one.
func (r *Result) whereIs(c Cell) string {
	if len(r.plan.Axes) == 0 {
		return ""
	}
	return " at " + r.label(c.Cell)
}

// rareFigures returns the figures of a finished sweep, if they were asked for.
func (r *Result) rareFigures() []figure.Figure {
	if !r.drawn || len(r.Cells) < r.size {
		return nil
	}
	var figures []figure.Figure
	axes := append(r.varying(), none)
	if numeric := r.numericAxes(); len(numeric) > 0 {
		others := slices.DeleteFunc(slices.Clone(axes), func(axis int) bool { return axis == numeric[0] })
		figures = append(figures, r.chanceFigure(numeric[0], others[0]))
	}
	figures = append(figures, r.swarmFigure(axes[0]))
	return slices.DeleteFunc(figures, func(f figure.Figure) bool { return len(f.Series) == 0 })
}

// chanceFigure shows the chance along one axis, with a series for each value on another, which may be none.
func (r *Result) chanceFigure(axis, lines int) figure.Figure {
	heldTitle, heldCaption := r.held(lines, axis)
	f := figure.Figure{
		Name:    "rare-chance",
		Title:   "The " + r.rareChance() + " by the horizon" + heldTitle,
		Caption: "With 95 % intervals, often narrower than the marks. Zeros and inconclusive cells are left out." + heldCaption,
		X:       r.axis(axis),
		Y:       figure.Axis{Label: r.rareChance(), Scale: figure.Exponent},
	}
	xs := r.positions(axis)
	for _, c := range r.Cells {
		if !r.onLines(c.Cell, lines, axis) || math.IsInf(float64(c.Rare.Log10Low), -1) {
			continue
		}
		label := "estimated"
		if lines != none {
			label = r.lineLabel(c.Cell, lines)
		}
		i := slices.IndexFunc(f.Series, func(s figure.Series) bool { return s.Label == label })
		if i < 0 {
			i = len(f.Series)
			f.Series = append(f.Series, figure.Series{Label: label, Kind: figure.Points, Color: i + 1})
		}
		x := xs[r.along(c.Cell)[axis]]
		f.Series[i].AddRange(x, float64(c.Rare.Log10), float64(c.Rare.Log10Low), float64(c.Rare.Log10High))
	}
	return f
}

// swarmFigure shows how well the swarms agree, with a line for each value on an axis, which may be none.
func (r *Result) swarmFigure(axis int) figure.Figure {
	heldTitle, heldCaption := r.held(axis, none)
	f := figure.Figure{
		Name:  "rare-swarms",
		Title: "How well the swarms agree" + heldTitle,
		Caption: "Each swarm is an independent estimate. They are sorted, and divided by their mean. A flat line is a " +
			"precise estimate, and a spike at the right end is a heavy tail." + heldCaption,
		X: figure.Axis{Label: "share of the swarms", Max: 1},
		Y: figure.Axis{Label: "a swarm's estimate over the mean"},
	}
	for _, cell := range r.cellsAlong(axis) {
		estimate := r.Cells[cell.Index].Rare
		if estimate.Verdict == rare.Exact || math.IsInf(float64(estimate.Log10), -1) {
			continue
		}
		ratios := make([]float64, len(cell.Swarms))
		for i, s := range cell.Swarms {
			if s.Log10 != nil {
				ratios[i] = math.Pow(10, *s.Log10-float64(estimate.Log10))
			}
		}
		slices.Sort(ratios)
		line := figure.Series{Label: r.lineLabel(cell.Index, axis), Kind: figure.Line, Color: len(f.Series) + 1}
		for i, ratio := range ratios {
			line.Add((float64(i)+0.5)/float64(len(ratios)), ratio)
		}
		f.Series = append(f.Series, line)
	}
	return f
}

// rareFinding says where the chance is least and greatest.
func (r *Result) rareFinding() string {
	cells := slices.DeleteFunc(slices.Clone(r.Cells), func(c Cell) bool { return c.Rare.Verdict == rare.Inconclusive })
	if len(cells) == 0 {
		return "The " + r.rareChance() + " could not be estimated."
	}
	byChance := func(a, b Cell) int { return cmp.Compare(a.Rare.Log10, b.Rare.Log10) }
	least, greatest := slices.MinFunc(cells, byChance), slices.MaxFunc(cells, byChance)
	describe := func(c Cell) string {
		chance, _ := c.Rare.texts()
		return chance + r.whereIs(c)
	}
	text := "The " + r.rareChance() + " is " + describe(least) + "."
	if least.Cell != greatest.Cell {
		text = "The " + r.rareChance() + " ranges from " + describe(least) + " to " + describe(greatest) + "."
	}
	if len(cells) < len(r.Cells) {
		text += fmt.Sprintf(" That leaves out the inconclusive cells, %d of %d.", len(r.Cells)-len(cells), len(r.Cells))
	}
	return text
}
