package draw

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"github.com/trustwalk/trustwalk/theory/figure"
)

type layer int

const (
	bands layer = iota
	data
	theory
)

// series draws the part of a series that belongs to one layer.
type series struct {
	figure.Series
	layer  layer
	xScale figure.Scale
	yScale figure.Scale
}

func lineOf(s figure.Series) vgdraw.LineStyle {
	style := vgdraw.LineStyle{Color: colorOf(s.Color), Width: 1.4}
	switch {
	case s.Kind == figure.Theory:
		style.Width, style.Dashes = 1.1, []vg.Length{4.5, 2.5}
	case s.Kind != figure.Line || s.Color == 0:
		style.Width = 0.8
	}
	return style
}

// glyphOf gives each colour a shape too, for readers of a grey print.
func glyphOf(s figure.Series) vgdraw.GlyphStyle {
	shapes := [...]vgdraw.GlyphDrawer{vgdraw.RingGlyph{}, vgdraw.CircleGlyph{}, vgdraw.BoxGlyph{}, vgdraw.PyramidGlyph{}, vgdraw.SquareGlyph{}, vgdraw.TriangleGlyph{}}
	style := vgdraw.GlyphStyle{Color: colorOf(s.Color), Radius: 2.4, Shape: shapes[max(s.Color, 0)%len(shapes)]}
	if s.Kind == figure.Trail {
		style.Radius = 1.5
	}
	return style
}

func tintOf(s figure.Series) color.Color {
	tint := colorOf(s.Color)
	if s.Kind != figure.Bars {
		tint.A = 50
	}
	return tint
}

// Plot implements [plot.Plotter].
func (s series) Plot(c vgdraw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	// at places a point. A zero on a logarithmic axis goes just below the frame.
	at := func(x, y float64) vg.Point {
		if s.yScale == figure.Log && y <= 0 {
			return vg.Point{X: toX(place(s.xScale, x)), Y: c.Min.Y - 5}
		}
		return vg.Point{X: toX(place(s.xScale, x)), Y: toY(place(s.yScale, y))}
	}
	undefined := func(pt vg.Point) bool { return math.IsNaN(float64(pt.X + pt.Y)) }
	trace := func(ys []float64) []vg.Point {
		var points []vg.Point
		for i := range min(len(ys), len(s.X)) {
			points = append(points, at(s.X[i], ys[i]))
		}
		return slices.DeleteFunc(points, undefined)
	}
	stroke := func(points ...vg.Point) {
		if len(points) > 1 && !slices.ContainsFunc(points, undefined) {
			c.StrokeLines(lineOf(s.Series), c.ClipLinesXY(points)...)
		}
	}
	fill := func(points ...vg.Point) {
		if len(points) > 2 {
			c.FillPolygon(tintOf(s.Series), c.ClipPolygonXY(points))
		}
	}
	points := trace(s.Y)
	switch {
	case s.layer == bands && s.Kind == figure.Line:
		back := trace(s.Low)
		slices.Reverse(back)
		fill(append(trace(s.High), back...)...)
	case s.layer == bands && s.Kind == figure.Bars && len(points) > 1:
		half := 0.45 * (points[1].X - points[0].X)
		for _, top := range points {
			fill(vg.Point{X: top.X - half, Y: c.Min.Y}, vg.Point{X: top.X - half, Y: top.Y}, vg.Point{X: top.X + half, Y: top.Y}, vg.Point{X: top.X + half, Y: c.Min.Y})
		}
	case s.layer == theory && s.Kind == figure.Theory, s.layer == data && s.Kind == figure.Line:
		stroke(points...)
	case s.layer == data && (s.Kind == figure.Points || s.Kind == figure.Trail):
		if s.Kind == figure.Trail {
			stroke(points...)
		}
		for i := range min(len(s.X), len(s.Low), len(s.High)) {
			stroke(at(s.X[i], s.Low[i]), at(s.X[i], s.High[i]))
		}
		if s.Kind == figure.Points || len(points) <= 300 {
			for _, pt := range points {
				c.DrawGlyph(glyphOf(s.Series), pt)
			}
		}
	}
}

// legend draws the key in rows along the top of the canvas, where it hides no data, and
// returns its height.
func legend(f figure.Figure, c vgdraw.Canvas) vg.Length {
	const swatch, gap, rowHeight = 20, 12, 13
	style := text.Style{YAlign: vgdraw.YCenter}
	setFont(&style, 8.5)
	left := c.Min.X + 36
	pen, used := vg.Point{X: left, Y: c.Max.Y - rowHeight/2}, vg.Length(0)
	// entry writes a label and returns the middle of the place for its swatch.
	entry := func(label string) vg.Point {
		if pen.X > left && pen.X+swatch+4+style.Width(label) > c.Max.X {
			pen = vg.Point{X: left, Y: pen.Y - rowHeight}
		}
		c.FillText(style, vg.Point{X: pen.X + swatch + 4, Y: pen.Y}, label)
		middle := vg.Point{X: pen.X + swatch/2, Y: pen.Y}
		pen.X, used = pen.X+swatch+4+style.Width(label)+gap, c.Max.Y-pen.Y+rowHeight/2
		return middle
	}
	box := func(shade color.Color, m vg.Point) {
		c.SetColor(shade)
		c.Fill(vg.Rectangle{Min: m.Sub(vg.Point{X: swatch / 2, Y: 4}), Max: m.Add(vg.Point{X: swatch / 2, Y: 4})}.Path())
	}
	if f.Field != nil && !f.Field.Contours {
		for _, level := range []float64{0, 0.25, 0.5, 0.75} {
			box(shadeOf(level), entry(label(level)))
		}
		box(shadeOf(1), entry("1  "+f.Field.Label))
	}
	type key struct {
		label string
		color int
	}
	var shown []key
	for _, predicted := range []bool{false, true} {
		for _, s := range f.Series {
			if k := (key{s.Label, s.Color}); s.Label != "" && (s.Kind == figure.Theory) == predicted && !slices.Contains(shown, k) {
				shown = append(shown, k)
				m := entry(s.Label)
				if s.Kind == figure.Bars || s.Kind == figure.Line && s.Low != nil {
					box(tintOf(s), m)
				}
				if s.Kind != figure.Bars && s.Kind != figure.Points {
					c.StrokeLine2(lineOf(s), m.X-swatch/2, m.Y, m.X+swatch/2, m.Y)
				}
				if s.Kind == figure.Points || s.Kind == figure.Trail {
					c.DrawGlyph(glyphOf(s), m)
				}
			}
		}
	}
	return used
}
