package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/problem"
)

// Contours returns f on the plane of coordinates i and j through the given point, over a
// box that holds the trails with a margin.
func Contours(f problem.Function, through []float64, i, j int, trails ...Series) *Field {
	const nodes = 80
	var xs, ys []float64
	for _, s := range trails {
		xs, ys = append(xs, s.X...), append(ys, s.Y...)
	}
	widest := max(floats.Max(xs)-floats.Min(xs), floats.Max(ys)-floats.Min(ys), 1e-6*(1+math.Abs(xs[0])+math.Abs(ys[0])))
	span := func(values []float64) []float64 {
		margin := 0.15 * widest
		return floats.Span(make([]float64, nodes), floats.Min(values)-margin, floats.Max(values)+margin)
	}
	field, x := &Field{Label: "f", Contours: true, X: span(xs), Y: span(ys)}, slices.Clone(through)
	for _, x[j] = range field.Y {
		row := make([]float64, 0, nodes)
		for _, x[i] = range field.X {
			row = append(row, f.Value(x))
		}
		field.Z = append(field.Z, row)
	}
	return field
}
