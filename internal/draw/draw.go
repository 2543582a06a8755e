// Package draw renders a figure as SVG, PNG or PDF.
package draw

import (
	"bytes"
	"image/color"
	"image/png"
	"io"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/trustwalk/trustwalk/theory/figure"
)

// sheet is what a figure is drawn on.
type sheet struct {
	width vg.Length
	// height is that of the axes with their labels. The title and the legend add to it.
	height vg.Length
	titled bool
	typesetter
}

// screen is the sheet of an SVG or a PNG.
var screen = sheet{width: 6.2 * vg.Inch, height: 3.4 * vg.Inch, titled: true}

const (
	dpi = 200

	// The sizes of type.
	titleSize = 11
	labelSize = 9.5
	smallSize = 8.5

	titleHeight = 19
	// labelRoom is about what the labels of an axis take from the length of the other axis.
	labelRoom = 50
)

// SVG returns the figure as an SVG document. Its text stays text.
func SVG(f figure.Figure) ([]byte, error) {
	s := screen
	s.spans = true
	l := layOut(f, s)
	canvas := vgsvg.New(l.width, l.totalHeight())
	l.render(canvas)
	var b bytes.Buffer
	_, err := canvas.WriteTo(&b)
	// The font is not embedded, so name others of about its width.
	svg := strings.ReplaceAll(b.String(), "font-family:DejaVu Sans;", "font-family:DejaVu Sans,Verdana,sans-serif;")
	return []byte(spanTags.Replace(svg)), err
}

// PNG writes the figure as a PNG image.
func PNG(w io.Writer, f figure.Figure) error {
	l := layOut(f, screen)
	canvas := vgimg.NewWith(vgimg.UseWH(l.width, l.totalHeight()), vgimg.UseDPI(dpi))
	l.render(canvas)
	return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, canvas.Image())
}

// layout is a figure with all that is decided before it is drawn.
type layout struct {
	sheet
	figure figure.Figure
	plot   *plot.Plot
	series []series
	legend legend
}

func layOut(f figure.Figure, s sheet) layout {
	l := layout{sheet: s, figure: f, plot: plot.New()}
	l.plot.BackgroundColor = nil
	l.plot.Legend.TextStyle = s.style(smallSize)
	l.setAxes()
	l.series = styled(f, l.plot)
	l.legend = newLegend(l.series, s)
	return l
}

// shaded reports whether the figure has coloured cells.
func (l layout) shaded() bool { return l.figure.Field != nil && !l.figure.Field.Contours }

func (l layout) totalHeight() vg.Length {
	if l.titled {
		return l.height + l.legend.height + titleHeight
	}
	return l.height + l.legend.height
}

func (l layout) render(canvas vg.Canvas) {
	c := vgdraw.Canvas{Canvas: canvas, Rectangle: vg.Rectangle{Max: vg.Point{X: l.width, Y: l.totalHeight()}}}
	c.SetColor(color.White)
	c.Fill(c.Rectangle.Path())
	c = vgdraw.Crop(c, 4, -8, 4, -4)
	if l.titled {
		l.drawTitle(c)
		c = vgdraw.Crop(c, 0, 0, 0, -titleHeight)
	}
	l.legend.draw(c)
	c = vgdraw.Crop(c, 0, 0, 0, -l.legend.height-6)

	f := l.figure
	if f.Field == nil {
		grid := plotter.NewGrid()
		grid.Vertical.Color = color.Gray{Y: 232}
		grid.Horizontal.Color = grid.Vertical.Color
		l.plot.Add(grid)
	} else {
		l.plot.Add(field{Field: f.Field, xScale: f.X.Scale, yScale: f.Y.Scale})
	}
	for _, layer := range []layer{bands, lines, theory, marks} {
		for _, s := range l.series {
			s.layer = layer
			l.plot.Add(s)
		}
	}
	if l.shaded() {
		c = vgdraw.Crop(c, 0, -colourBarRoom, 0, 0)
		l.drawColourBar(l.plot.DataCanvas(c))
	}
	l.plot.Draw(c)
}

func (l layout) drawTitle(c vgdraw.Canvas) {
	style := l.style(titleSize)
	style.XAlign = vgdraw.XCenter
	style.YAlign = vgdraw.YTop
	if w := style.Width(l.figure.Title); w > c.Size().X {
		style.Font.Size *= c.Size().X / w
	}
	c.FillText(style, vg.Point{X: c.Center().X, Y: c.Max.Y - 2}, l.figure.Title)
}
