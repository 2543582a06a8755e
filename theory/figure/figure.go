// Package figure describes a figure as data: what is plotted against what, and which part
// is theory. Drawing it is left to the caller.
package figure

import (
	"errors"
	"fmt"
	"slices"
)

// Figure is one set of axes with its series.
type Figure struct {
	// Name is the stem of the figure's files.
	Name    string `json:"name"`
	Title   string `json:"title"`
	Caption string `json:"caption"`

	X      Axis     `json:"x"`
	Y      Axis     `json:"y"`
	Series []Series `json:"series"`
	// Field, if not nil, lies under the series.
	Field *Field `json:"field,omitempty"`
}

// Scale says how the values along an axis are placed.
type Scale string

// The scales.
const (
	Linear Scale = ""
	// Log leaves out values that are not positive.
	Log Scale = "log"
	// Exponent is a logarithmic axis whose values are given as decimal logarithms,
	// because they may lie beyond float64.
	Exponent Scale = "exponent"
)

// Axis is one axis. Min and Max fix its range unless they are equal.
type Axis struct {
	Label string  `json:"label"`
	Scale Scale   `json:"scale,omitempty"`
	Min   float64 `json:"min"`
	Max   float64 `json:"max"`
}

// Kind says how a series is drawn.
type Kind string

// The kinds.
const (
	Line   Kind = "line"   // with a band from Low to High, if they are given
	Bars   Kind = "bars"   // a histogram, with evenly spaced X
	Points Kind = "points" // with error bars from Low to High, if they are given
	Theory Kind = "theory" // a dashed line: predicted, not measured
	Trail  Kind = "trail"  // points joined in order
)

// Series is a sequence of points. Low and High are nil or as long as X.
type Series struct {
	Label string `json:"label"`
	Kind  Kind   `json:"kind"`
	// Color numbers the series that belong together from 1. 0 is black.
	Color int    `json:"color"`
	X     Values `json:"x"`
	Y     Values `json:"y"`
	Low   Values `json:"low,omitempty"`
	High  Values `json:"high,omitempty"`
}

// Add appends a point.
func (s *Series) Add(x, y float64) { s.X, s.Y = append(s.X, x), append(s.Y, y) }

// AddRange appends a point with its interval.
func (s *Series) AddRange(x, y, low, high float64) {
	s.Add(x, y)
	s.Low, s.High = append(s.Low, low), append(s.High, high)
}

// Curve returns the prediction y = f(x) at the given points.
func Curve(label string, color int, xs []float64, f func(x float64) float64) Series {
	s := Series{Label: label, Kind: Theory, Color: color}
	for _, x := range xs {
		s.Add(x, f(x))
	}
	return s
}

// Level returns a predicted horizontal line.
func Level(label string, y, from, to float64) Series {
	return Series{Label: label, Kind: Theory, X: []float64{from, to}, Y: []float64{y, y}}
}

// Mark returns a predicted vertical line.
func Mark(label string, x, from, to float64) Series {
	return Series{Label: label, Kind: Theory, X: []float64{x, x}, Y: []float64{from, to}}
}

// Field is a function on a grid: Z[j][i] is its value at X[i], Y[j].
type Field struct {
	Label string `json:"label"`
	// Contours asks for level lines. Otherwise the cells are coloured, from 0 to 1.
	Contours bool     `json:"contours"`
	X        Values   `json:"x"`
	Y        Values   `json:"y"`
	Z        []Values `json:"z"`
}

// Validate reports whether the lengths of the figure's lists fit together.
func (f Figure) Validate() error {
	for _, s := range f.Series {
		n, ranged := len(s.X), s.Low != nil || s.High != nil
		if len(s.Y) != n || ranged && (len(s.Low) != n || len(s.High) != n) {
			return fmt.Errorf("the lists of series %q differ in length", s.Label)
		}
	}
	if g := f.Field; g != nil && (len(g.X) == 0 || len(g.Z) == 0 || len(g.Z) != len(g.Y) ||
		slices.ContainsFunc(g.Z, func(row Values) bool { return len(row) != len(g.X) })) {
		return errors.New("the field does not fill its grid")
	}
	return nil
}
