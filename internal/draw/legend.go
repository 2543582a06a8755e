package draw

import (
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"github.com/trustwalk/trustwalk/theory/figure"
)

// legend is the key to the series. It lies in rows above the axes, where it hides no data.
type legend struct {
	entries []entry
	style   text.Style
	height  vg.Length
}

// entry is a series with the place of its swatch's left end, from the legend's top left corner.
type entry struct {
	series
	at vg.Point
}

const (
	swatchWidth = 20
	rowHeight   = 13
)

// keyed returns one series for each entry: the measured ones, and then the predictions. Predictions of several
// colours that share a label get one grey entry.
func keyed(all []series) []series {
	var measured, predicted []series
	for _, s := range all {
		sameLabel := slices.IndexFunc(predicted, func(t series) bool { return t.Label == s.Label })
		sameLook := func(t series) bool { return t.Label == s.Label && t.Color == s.Color }
		switch {
		case s.Label == "":
		case s.Kind != figure.Theory:
			if !slices.ContainsFunc(measured, sameLook) {
				measured = append(measured, s)
			}
		case sameLabel < 0:
			predicted = append(predicted, s)
		case predicted[sameLabel].Color != s.Color:
			predicted[sameLabel].line.Color = color.Gray{Y: 110}
		}
	}
	return append(measured, predicted...)
}

func newLegend(all []series, on sheet) legend {
	const gap = 11
	l := legend{style: on.style(smallSize)}
	l.style.YAlign = vgdraw.YCenter
	left, right := on.width/14, on.width-10
	pen := vg.Point{X: left}
	for _, s := range keyed(all) {
		s.Label = wrap(s.Label, l.style, right-left-swatchWidth-4)
		width := swatchWidth + 4 + l.style.Width(s.Label)
		rows := vg.Length(strings.Count(s.Label, "\n") + 1)
		if pen.X > left && (pen.X+width > right || rows > 1) {
			pen = vg.Point{X: left, Y: -l.height}
		}
		l.entries = append(l.entries, entry{series: s, at: vg.Point{X: pen.X, Y: pen.Y - rows*rowHeight/2}})
		l.height = max(l.height, rows*rowHeight-pen.Y)
		pen.X += width + gap
	}
	return l
}

func (l legend) draw(c vgdraw.Canvas) {
	for _, e := range l.entries {
		left := vg.Point{X: c.Min.X, Y: c.Max.Y}.Add(e.at)
		e.drawSwatch(c, left.Add(vg.Point{X: swatchWidth / 2}))
		c.FillText(l.style, left.Add(vg.Point{X: swatchWidth + 4}), e.Label)
	}
}

func (s series) drawSwatch(c vgdraw.Canvas, middle vg.Point) {
	across, up := vg.Point{X: swatchWidth / 2}, vg.Point{Y: 4.5}
	ranged := s.Kind == figure.Line && s.Low != nil
	if ranged && s.barred {
		s.drawBar(c, middle.Sub(up), middle.Add(up))
	} else if ranged || s.Kind == figure.Bars {
		c.SetColor(s.tint())
		c.Fill(vg.Rectangle{Min: middle.Sub(across).Sub(up), Max: middle.Add(across).Add(up)}.Path())
	}
	if s.Kind != figure.Bars && s.Kind != figure.Points {
		stroke(c, s.line, middle.Sub(across), middle.Add(across))
	}
	if s.Kind == figure.Points || s.Kind == figure.Trail || s.marked {
		c.DrawGlyph(s.glyph, middle)
	}
}
