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
	var xs, ys []float64
	for _, s := range trails {
		xs, ys = append(xs, s.X...), append(ys, s.Y...)
	}
	margin := 0.15 * max(floats.Max(xs)-floats.Min(xs), floats.Max(ys)-floats.Min(ys), 1e-6*(1+math.Abs(xs[0])+math.Abs(ys[0])))
	span := func(values []float64) []float64 {
		return floats.Span(make([]float64, 80), floats.Min(values)-margin, floats.Max(values)+margin)
	}
	return Plane(f, through, i, j, span(xs), span(ys))
}

// Plane returns f on a grid in the plane of coordinates i and j through the given point.
func Plane(f problem.Function, through []float64, i, j int, xs, ys []float64) *Field {
	f = problem.Unshared(f)
	field, x := &Field{Label: "f", Contours: true, X: xs, Y: ys}, slices.Clone(through)
	for _, x[j] = range ys {
		row := make(Values, 0, len(xs))
		for _, x[i] = range xs {
			row = append(row, f.Value(x))
		}
		field.Z = append(field.Z, row)
	}
	return field
}
