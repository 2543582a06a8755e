package trace

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// pathFigure returns the figure of a run's iterates over the contours of f. With more than two
// variables it shows the two that moved most, in the plane through the last iterate.
func pathFigure(f problem.Function, iterates [][]float64) figure.Figure {
	last := iterates[len(iterates)-1]
	travel, order := make([]float64, len(last)), make([]int, len(last))
	for _, x := range iterates {
		for c := range x {
			travel[c] = min(travel[c], -math.Abs(x[c]-iterates[0][c]))
		}
	}
	floats.ArgsortStable(travel, order)
	i, j := min(order[0], order[1]), max(order[0], order[1])
	trail := figure.Series{Label: "iterates", Kind: figure.Trail, Color: 1}
	for _, x := range iterates {
		trail.Add(x[i], x[j])
	}
	coordinate := func(c int) figure.Axis { return figure.Axis{Label: "coordinate " + strconv.Itoa(c+1)} }
	path := figure.Figure{
		Name:  "path",
		Title: "The path of the iterates",
		X:     coordinate(i),
		Y:     coordinate(j),
		Series: []figure.Series{
			trail, {Label: "start", Kind: figure.Points, Color: 3, X: trail.X[:1], Y: trail.Y[:1]},
			{Label: "end", Kind: figure.Points, Color: 2, X: figure.Values{last[i]}, Y: figure.Values{last[j]}},
		},
	}
	path.Field = figure.Contours(f, last, i, j, trail)
	path.Caption = "The grey lines are contours of f in the plane through the last iterate."
	return path
}
