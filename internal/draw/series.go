package draw

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"github.com/trustwalk/trustwalk/theory/figure"
)

// layer is a part of all series that is drawn before the next.
type layer int

const (
	bands layer = iota
	lines
	theory
	marks
)

// series draws the part of a series that belongs to one layer.
type series struct {
	figure.Series
	layer  layer
	xScale figure.Scale
	yScale figure.Scale

	line  vgdraw.LineStyle
	glyph vgdraw.GlyphStyle
	// A marked line has its glyph on a few points. If it is barred, they have bars too, in place of its band.
	marked, barred bool
	// phase, from 0 to 1, shifts those points away from the marks of the other lines.
	phase float64
}

func (s series) tint() color.Color {
	tint := colorOf(s.Color)
	if s.Kind != figure.Bars {
		tint.A = 38
	}
	return tint
}

// placer places a point on the canvas.
type placer func(x, y float64) vg.Point

// placer puts a zero on a logarithmic axis just below the frame.
func (s series) placer(c vgdraw.Canvas, p *plot.Plot) placer {
	toX, toY := p.Transforms(&c)
	return func(x, y float64) vg.Point {
		if s.isZero(y) {
			return vg.Point{X: toX(place(s.xScale, x)), Y: c.Min.Y - 5}
		}
		return vg.Point{X: toX(place(s.xScale, x)), Y: toY(place(s.yScale, y))}
	}
}

// isZero reports whether a value is too low for any logarithmic axis.
func (s series) isZero(y float64) bool {
	return s.yScale == figure.Log && y <= 0 || s.yScale == figure.Exponent && math.IsInf(y, -1)
}

func undefined(pt vg.Point) bool {
	sum := float64(pt.X + pt.Y)
	return math.IsNaN(sum) || math.IsInf(sum, 0)
}

// trace places those of the first points that have a place, with the given heights.
func (s series) trace(at placer, ys []float64) []vg.Point {
	var points []vg.Point
	for i := range min(len(ys), len(s.X)) {
		points = append(points, at(s.X[i], ys[i]))
	}
	return slices.DeleteFunc(points, undefined)
}

// band returns the edges of the band. If the line falls to 0 for good on a logarithmic axis, the band ends with it.
func (s series) band(at placer) (low, high []vg.Point) {
	n := min(len(s.Y), len(s.Low), len(s.High))
	for n > 1 && s.isZero(s.Y[n-2]) && s.isZero(s.Y[n-1]) {
		n--
	}
	return s.trace(at, s.Low[:n]), s.trace(at, s.High[:n])
}

// Plot implements [plot.Plotter].
func (s series) Plot(c vgdraw.Canvas, p *plot.Plot) {
	at := s.placer(c, p)
	joined := s.Kind == figure.Line || s.Kind == figure.Trail
	switch {
	case s.layer == bands && s.Kind == figure.Line && !s.barred:
		s.drawBand(c, at)
	case s.layer == bands && s.Kind == figure.Bars:
		s.drawHistogram(c, s.trace(at, s.Y))
	case s.layer == theory && s.Kind == figure.Theory, s.layer == lines && joined:
		stroke(c, s.line, s.trace(at, s.Y)...)
	case s.layer == marks:
		for _, i := range s.markedPoints(c, at) {
			s.drawMark(c, at, i)
		}
	}
}

func stroke(c vgdraw.Canvas, style vgdraw.LineStyle, points ...vg.Point) {
	if len(points) > 1 && !slices.ContainsFunc(points, undefined) {
		c.StrokeLines(style, c.ClipLinesXY(points)...)
	}
}

// drawBand gives the band edges, by which it can be followed through another.
func (s series) drawBand(c vgdraw.Canvas, at placer) {
	low, high := s.band(at)
	if len(low)+len(high) < 3 {
		return
	}
	slices.Reverse(low)
	c.FillPolygon(s.tint(), c.ClipPolygonXY(slices.Concat(high, low)))
	edge := colorOf(s.Color)
	edge.A = 130
	stroke(c, vgdraw.LineStyle{Color: edge, Width: 0.4}, low...)
	stroke(c, vgdraw.LineStyle{Color: edge, Width: 0.4}, high...)
}

func (s series) drawHistogram(c vgdraw.Canvas, tops []vg.Point) {
	if len(tops) < 2 {
		return
	}
	half := 0.45 * (tops[1].X - tops[0].X)
	for _, top := range tops {
		left, right := top.X-half, top.X+half
		bar := []vg.Point{{X: left, Y: c.Min.Y}, {X: left, Y: top.Y}, {X: right, Y: top.Y}, {X: right, Y: c.Min.Y}}
		c.FillPolygon(s.tint(), c.ClipPolygonXY(bar))
	}
}

// markedPoints returns the numbers of the points that get a glyph.
func (s series) markedPoints(c vgdraw.Canvas, at placer) []int {
	var all []int
	for i := range min(len(s.X), len(s.Y)) {
		if !undefined(at(s.X[i], s.Y[i])) {
			all = append(all, i)
		}
	}
	switch {
	case s.Kind == figure.Points, s.Kind == figure.Trail && len(all) <= 300:
		return all
	case s.Kind == figure.Line && (len(all) == 1 || s.marked && len(all) <= 16):
		return all
	case !s.marked:
		return nil
	}
	// Take the first point beyond each of a few evenly spaced places.
	spacing := c.Size().X / 7
	next := c.Min.X + vg.Length(s.phase)*spacing
	var few []int
	for _, i := range all {
		x := at(s.X[i], s.Y[i]).X
		if x >= next && x <= c.Max.X {
			few = append(few, i)
			next += spacing * vg.Length(math.Floor(float64((x-next)/spacing))+1)
		}
	}
	return few
}

// drawMark draws the glyph of a point, with its error bar unless a band shows that.
func (s series) drawMark(c vgdraw.Canvas, at placer, i int) {
	banded := s.Kind == figure.Line && len(s.X) > 1
	if i < min(len(s.Low), len(s.High)) && (!banded || s.barred && !s.isZero(s.Y[i])) {
		s.drawBar(c, at(s.X[i], s.Low[i]), at(s.X[i], s.High[i]))
	}
	// A point on the edge of the frame must not be lost to rounding.
	c = vgdraw.Crop(c, -0.01, 0.01, -0.01, 0.01)
	c.DrawGlyph(s.glyph, at(s.X[i], s.Y[i]))
}

// drawBar draws an error bar. An end that lies beyond the frame has no cap.
func (s series) drawBar(c vgdraw.Canvas, low, high vg.Point) {
	style := vgdraw.LineStyle{Color: s.glyph.Color, Width: 0.7}
	stroke(c, style, low, high)
	for _, end := range []vg.Point{low, high} {
		stroke(c, style, end.Sub(vg.Point{X: 1.6}), end.Add(vg.Point{X: 1.6}))
	}
}
