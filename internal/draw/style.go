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

// colorOf returns a colour of Okabe and Ito's palette, which readers with any common kind
// of colour blindness can tell apart.
func colorOf(i int) color.NRGBA {
	palette := [...]color.NRGBA{
		{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255},
		{204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255},
	}
	if i <= 0 {
		return color.NRGBA{A: 255}
	}
	return palette[(i-1)%len(palette)]
}

// shapeOf gives each colour a shape too, for readers of a grey print. A hollow one follows a solid one, so that
// both show where they coincide.
func shapeOf(i int) vgdraw.GlyphDrawer {
	shapes := [...]vgdraw.GlyphDrawer{
		vgdraw.RingGlyph{},
		vgdraw.CircleGlyph{},
		polygon{corners: 4, turn: math.Pi / 4, hollow: true},
		polygon{corners: 3, turn: math.Pi / 2},
		polygon{corners: 4, hollow: true},
		polygon{corners: 3, turn: -math.Pi / 2},
		polygon{corners: 3, turn: math.Pi / 2, hollow: true},
	}
	return shapes[max(i, 0)%len(shapes)]
}

// polygon is a regular one, with its first corner at the angle turn.
type polygon struct {
	corners int
	turn    float64
	hollow  bool
}

// DrawGlyph implements [vgdraw.GlyphDrawer].
func (p polygon) DrawGlyph(c *vgdraw.Canvas, style vgdraw.GlyphStyle, at vg.Point) {
	var path vg.Path
	for i := range p.corners {
		sin, cos := math.Sincos(p.turn + 2*math.Pi*float64(i)/float64(p.corners))
		path.Line(at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(1.45 * style.Radius)))
	}
	path[0].Type = vg.MoveComp
	path.Close()
	c.SetLineStyle(vgdraw.LineStyle{Color: style.Color, Width: 0.9})
	if p.hollow {
		c.Stroke(path)
	} else {
		c.Fill(path)
	}
}

// dashes are the patterns of the predictions in a figure, in the order of their labels.
var dashes = [][]vg.Length{{4.5, 2.5}, {7, 2, 1.5, 2}, {2, 2}, {10, 3}, {6, 2, 1.5, 2, 1.5, 2}, {2, 5}}

// styled gives each series a look by which it can be told from the others, and seen among them.
func styled(f figure.Figure, p *plot.Plot) []series {
	all := make([]series, len(f.Series))
	var predictions []string
	var measured []*series
	for i, s := range f.Series {
		all[i] = series{
			Series: s,
			xScale: f.X.Scale,
			yScale: f.Y.Scale,
			line:   vgdraw.LineStyle{Color: colorOf(s.Color), Width: 0.8},
			glyph:  vgdraw.GlyphStyle{Color: colorOf(s.Color), Radius: 2.3, Shape: shapeOf(s.Color)},
		}
		switch {
		case s.Kind == figure.Theory:
			if s.Label != "" && !slices.Contains(predictions, s.Label) {
				predictions = append(predictions, s.Label)
			}
			all[i].line.Width = 1.1
			all[i].line.Dashes = dashes[max(slices.Index(predictions, s.Label), 0)%len(dashes)]
		case s.Kind == figure.Trail:
			all[i].glyph.Radius = 1.6
		case s.Kind == figure.Line && s.Color != 0:
			if len(s.X) <= 1000 { // A wider line through more points would be a solid block.
				all[i].line.Width = 1.3
			}
			measured = append(measured, &all[i])
		}
	}
	tellApart(measured, p)
	return all
}

// tellApart marks the lines if they have several colours, makes one that a later one would hide wide and pale,
// and replaces the bands by bars if they would merge.
func tellApart(lines []*series, p *plot.Plot) {
	profiles := make([]profile, len(lines))
	for i, s := range lines {
		profiles[i] = s.profile(p)
	}
	several := slices.ContainsFunc(lines, func(s *series) bool { return s.Color != lines[0].Color })
	crowded := overlap(profiles) > 0.08
	for i, s := range slices.Backward(lines) {
		s.marked = several && s.Label != "" || crowded
		s.barred = crowded
		s.phase = (float64(i) + 0.5) / float64(len(lines))
		s.glyph.Radius = 2.1
		for j := i + 1; j < len(lines); j++ {
			if lines[j].Color != s.Color && profiles[i].hiddenBy(profiles[j]) {
				s.line.Width = min(max(s.line.Width, lines[j].line.Width+2), 5.3)
				s.line.Color = paler(colorOf(s.Color))
			}
		}
	}
}

func paler(c color.NRGBA) color.NRGBA {
	mix := func(v uint8) uint8 { return uint8(0.55*float64(v) + 0.45*255) }
	return color.NRGBA{R: mix(c.R), G: mix(c.G), B: mix(c.B), A: 255}
}

// columns is the number of places across the frame at which lines are compared.
const columns = 60

// profile has the heights of a line and of its band in each column, as shares of the frame's. They are NaN where
// there are none.
type profile struct{ y, low, high [columns]float64 }

func (s series) profile(p *plot.Plot) profile {
	frame := vgdraw.Canvas{Rectangle: vg.Rectangle{Max: vg.Point{X: columns, Y: columns}}}
	at := s.placer(frame, p)
	heights := func(points []vg.Point) (ys [columns]float64) {
		for i := range ys {
			ys[i] = float64(heightAt(points, vg.Length(i)+0.5)) / columns
		}
		return ys
	}
	low, high := s.band(at)
	return profile{y: heights(s.trace(at, s.Y)), low: heights(low), high: heights(high)}
}

// heightAt returns the height at which a line first passes x from the left, or NaN.
func heightAt(line []vg.Point, x vg.Length) vg.Length {
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		if a.X <= x && x < b.X {
			return a.Y + (b.Y-a.Y)*(x-a.X)/(b.X-a.X)
		}
	}
	return vg.Length(math.NaN())
}

// hiddenBy reports whether the other line covers most of this one's length within the frame.
func (p profile) hiddenBy(other profile) bool {
	var shown, covered float64
	for i := 1; i < columns; i++ {
		if !(p.y[i-1] >= 0 && p.y[i-1] <= 1) || math.IsNaN(p.y[i]) {
			continue
		}
		length := math.Hypot(1.0/columns, min(max(p.y[i], 0), 1)-p.y[i-1])
		shown += length
		if math.Abs(p.y[i]-other.y[i]) < 0.005 {
			covered += length
		}
	}
	return covered > 0.7*shown
}

// overlap returns the share of the frame that lies in more than one band.
func overlap(profiles []profile) float64 {
	var shared float64
	for i := range columns {
		for row := range columns {
			y := (float64(row) + 0.5) / columns
			depth := 0
			for p := range profiles {
				if profiles[p].low[i] < y && y < profiles[p].high[i] {
					depth++
				}
			}
			if depth > 1 {
				shared++
			}
		}
	}
	return shared / (columns * columns)
}
