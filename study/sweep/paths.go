package sweep

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func (r *Result) survivalFigure(axis int) figure.Figure {
	least := min(0.5/float64(r.Cells[0].Runs), 0.05)
	f := figure.Figure{
		Name:    "survival",
		Title:   "Runs that have not yet converged",
		Caption: "Kaplan–Meier estimates with pointwise 95 % intervals.",
		X:       figure.Axis{Label: "iteration k", Scale: figure.Log},
		Y:       figure.Axis{Label: "share not converged", Scale: figure.Log, Min: least, Max: 1.3},
	}
	var guides []figure.Series
	for i, cell := range r.cellsAlong(axis) {
		horizon := max(cell.Spec.Iterations, 1)
		f.Series = append(f.Series, figure.Survival(r.lineLabel(cell.Index, axis), i+1, cell.Summary, horizon))
		left, _ := cell.Summary.Survival().At(10_000, sweep.Alpha)
		critical := math.Abs(cell.Spec.P-r.Cells[cell.Index].threshold) < 1e-9
		if critical && horizon >= 10_000 && left > 0 {
			ks := []float64{1000, float64(horizon)}
			law := func(k float64) float64 { return left * math.Sqrt(10_000/k) }
			guides = append(guides, figure.Curve("slope −½, as theory has it at the threshold", 0, ks, law))
		}
	}
	f.Series = append(f.Series, guides...)
	return f
}

func (r *Result) fan(name, title, label string, q montecarlo.Quantity, axis int) figure.Figure {
	f := figure.Figure{
		Name:    name,
		Title:   title,
		Caption: r.bandCaption(),
		X:       figure.Axis{Label: "iteration k", Scale: figure.Log},
		Y:       figure.Axis{Label: label},
	}
	if q != montecarlo.Walk {
		f.Y.Scale = figure.Exponent
	}
	for i, cell := range r.cellsAlong(axis) {
		f.Series = append(f.Series, figure.Band(r.lineLabel(cell.Index, axis), i+1, cell.Summary.Bands, q, 0.8))
	}
	return f
}

// topOf returns the highest decades of a fan, and whether radii that fall far below have squeezed them together.
func topOf(fan figure.Figure) (top figure.Figure, needed bool) {
	const decades = 40
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, s := range fan.Series {
		lowest = min(lowest, slices.Min(s.Low))
		highest = max(highest, slices.Max(s.High))
	}
	top = fan
	top.Name += "-top"
	top.Title += fmt.Sprintf(": its highest %d decades", decades)
	top.Y.Max = highest + 1
	top.Y.Min = top.Y.Max - decades
	return top, highest-lowest > 2*decades
}

func (r *Result) limFigure(cell sweep.Cell) figure.Figure {
	measure := "‖∇f‖"
	if cell.Spec.Algorithm == string(algo.Alg51) {
		measure = "τ"
	}
	b := cell.Summary.Bands
	band := func(label string, color int, q montecarlo.Quantity) figure.Series {
		s := figure.Band(label, color, b, q, 0.8)
		s.Label = label // The last band says for all three how many runs remain.
		return s
	}
	return figure.Figure{
		Name:    fmt.Sprint("liminf-and-lim-", cell.Index),
		Title:   "liminf against lim: " + r.label(cell.Index),
		Caption: r.bandCaption() + thinning(b) + " With --tol 0 runs go on past their first small measure.",
		X:       figure.Axis{Label: "iteration k", Scale: figure.Log},
		Y:       figure.Axis{Label: measure, Scale: figure.Exponent},
		Series: []figure.Series{
			band("lim: the greatest from k on", 2, montecarlo.Limsup),
			band("at k", 3, montecarlo.Measure),
			figure.Band("liminf: the least up to k", 1, b, montecarlo.Liminf, 0.8),
		},
	}
}

// EarlyRadiusFigure shows the radius in the first cell, up to the given iteration, against a free walk. Its axes
// do not depend on p. There is none unless figures were asked for and the models have a coin.
func (r *Result) EarlyRadiusFigure(iterations int64) (figure.Figure, bool) {
	if len(r.detailed) == 0 || !r.detailed[0].Spec.Uses("p") {
		return figure.Figure{}, false
	}
	cell := r.detailed[0]
	first := math.Log10(r.first.Method.Delta0)
	level := math.Log10(r.first.Method.Grow)
	top := min(math.Log10(r.first.Method.DeltaMax), first+40*level) + 4*level
	early := firstCheckpoints(cell.Summary.Bands, iterations)
	const label = "median and middle 80 %"
	band := figure.Band(label, 1, early, montecarlo.Radius, 0.8)
	if band.Label == label { // A legend of the same length at every p keeps the chart still.
		band.Label += fmt.Sprintf(" (all %d runs remain at k = %d)", early.Running[0], early.K[len(early.K)-1])
	}
	f := figure.Figure{
		Name:  "radius-fan",
		Title: "The radius, early on",
		Caption: "A stalled run goes on falling, and one that has converged leaves. In a free walk good models " +
			"always enlarge δ. A real radius parts from it once it is large beside the slope, and follows the slope down.",
		X:      figure.Axis{Label: "iteration k", Max: float64(min(cell.Spec.Iterations, iterations))},
		Y:      figure.Axis{Label: "radius δₖ", Scale: figure.Exponent, Min: first - 36*level, Max: top},
		Series: []figure.Series{band},
	}
	var ks []float64
	for _, k := range early.K {
		ks = append(ks, float64(k))
	}
	for _, quantile := range []float64{0.1, 0.5, 0.9} {
		f.Series = append(f.Series, figure.Curve("the same for a free walk", 0, ks, func(k float64) float64 {
			return first + level*(2*heads(k, cell.Spec.P, quantile)-k)
		}))
	}
	return f, true
}

// heads returns a quantile of the number of heads in k tosses.
func heads(k, p, quantile float64) float64 {
	if p == 0 || p == 1 {
		return k * p
	}
	law := distuv.Binomial{N: k, P: p}
	return float64(sort.Search(int(k), func(h int) bool { return law.CDF(float64(h)) >= quantile }))
}
