package figure

import (
	"math"
	"slices"
	"strconv"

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
	if c, ok := f.(problem.Cloner); ok {
		f = c.Clone()
	}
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

// LevelLines returns the field's contours as segments x₀, y₀, x₁, y₁, by marching squares. The
// levels are quantiles of the values, denser among the low ones, so that a valley shows.
func (f *Field) LevelLines() [][4]float64 {
	const levels = 16
	values := slices.DeleteFunc(slices.Concat(f.Z...), func(z float64) bool { return z-z != 0 })
	slices.Sort(values)
	var segments [][4]float64
	for l := 0; l < levels && len(values) > 0; l++ {
		level := values[int(float64(len(values))*math.Pow((float64(l)+0.5)/levels, 1.5))]
		for j := 1; j < len(f.Y); j++ {
			for i := 1; i < len(f.X); i++ {
				corners := [...][2]int{{i - 1, j - 1}, {i, j - 1}, {i, j}, {i - 1, j}, {i - 1, j - 1}}
				var ends []float64
				for e, a := range corners[:4] {
					b := corners[e+1]
					za, zb := f.Z[a[1]][a[0]], f.Z[b[1]][b[0]]
					if t := (level - za) / (zb - za); (za < level) != (zb < level) && t >= 0 {
						ends = append(ends, f.X[a[0]]+t*(f.X[b[0]]-f.X[a[0]]), f.Y[a[1]]+t*(f.Y[b[1]]-f.Y[a[1]]))
					}
				}
				for ; len(ends) >= 4; ends = ends[4:] {
					segments = append(segments, [4]float64(ends))
				}
			}
		}
	}
	return segments
}

// Path returns the figure of a run's iterates over the contours of f. With more than two
// variables it shows the two that moved most, in the plane through the last iterate.
func Path(name, title string, f problem.Function, iterates [][]float64) Figure {
	last := iterates[len(iterates)-1]
	travel, order := make([]float64, len(last)), make([]int, len(last))
	for _, x := range iterates {
		for c := range x {
			travel[c] = min(travel[c], -math.Abs(x[c]-iterates[0][c]))
		}
	}
	floats.ArgsortStable(travel, order)
	i, j := min(order[0], order[1]), max(order[0], order[1])
	trail := Series{Label: "iterates", Kind: Trail, Color: 1}
	for _, x := range iterates {
		trail.Add(x[i], x[j])
	}
	coordinate := func(c int) Axis { return Axis{Label: "coordinate " + strconv.Itoa(c+1)} }
	return Figure{
		Name: name, Title: title, X: coordinate(i), Y: coordinate(j), Field: Contours(f, last, i, j, trail),
		Caption: "The grey lines are contours of f in the plane through the last iterate.",
		Series: []Series{
			trail, {Label: "start", Kind: Points, Color: 3, X: trail.X[:1], Y: trail.Y[:1]},
			{Label: "end", Kind: Points, Color: 2, X: Values{last[i]}, Y: Values{last[j]}},
		},
	}
}
