// Package draw renders a figure as SVG or PNG.
package draw

import (
	"bytes"
	"image/color"
	"image/png"
	"io"
	"sync"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/trustwalk/trustwalk/theory/figure"
)

// The size of a figure: the text width of a typical paper.
const (
	width  = 6.2 * vg.Inch
	height = 3.9 * vg.Inch
	dpi    = 200
)

// SVG returns the figure as an SVG document. Its text stays text.
func SVG(f figure.Figure) ([]byte, error) {
	canvas := vgsvg.New(width, height)
	render(f, vgdraw.New(canvas))
	var b bytes.Buffer
	_, err := canvas.WriteTo(&b)
	// The font is not embedded, so name others of about its width.
	return bytes.ReplaceAll(b.Bytes(), []byte("font-family:DejaVu Sans;"), []byte("font-family:DejaVu Sans,Verdana,sans-serif;")), err
}

// PNG writes the figure as a PNG image.
func PNG(w io.Writer, f figure.Figure) error {
	canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))
	render(f, vgdraw.New(canvas))
	return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, canvas.Image())
}

// DejaVu Sans has ∇, ₖ and ⁻, which gonum's default font drops without a word.
const typeface = "DejaVu"

var typesetter = sync.OnceValue(func() text.Handler {
	face, err := opentype.Parse(dejavusans.TTF)
	if err != nil {
		panic(err) // the font is part of the program
	}
	return text.Plain{Fonts: font.NewCache(font.Collection{{Font: font.Font{Typeface: typeface}, Face: face}})}
})

func setFont(s *text.Style, size vg.Length) {
	s.Handler, s.Font, s.Color = typesetter(), font.Font{Typeface: typeface, Size: size}, color.Black
}

// colorOf returns a colour of Okabe and Ito's palette, which readers with any common kind
// of colour blindness can tell apart.
func colorOf(i int) color.NRGBA {
	palette := [...]color.NRGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}}
	if i <= 0 {
		return color.NRGBA{A: 255}
	}
	return palette[(i-1)%len(palette)]
}

func render(f figure.Figure, c vgdraw.Canvas) {
	c.SetColor(color.White)
	c.Fill(c.Rectangle.Path())
	c = vgdraw.Crop(c, 6, -12, 4, -6)
	title := text.Style{XAlign: vgdraw.XCenter, YAlign: vgdraw.YTop}
	setFont(&title, 11)
	if w := title.Width(f.Title); w > c.Size().X {
		title.Font.Size *= c.Size().X / w
	}
	c.FillText(title, vg.Point{X: c.Center().X, Y: c.Max.Y}, f.Title)
	c = vgdraw.Crop(c, 0, 0, 0, -19)
	c = vgdraw.Crop(c, 0, 0, 0, -legend(f, c)-5)

	p := plot.New()
	p.BackgroundColor = nil
	setFont(&p.Legend.TextStyle, 9)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 232}, color.Gray{Y: 232}
	if f.Field == nil {
		p.Add(grid)
	} else {
		p.Add(field{f.Field})
	}
	// Bands go first and theory last, so that it lies over the data.
	for _, layer := range []layer{bands, data, theory} {
		for _, s := range f.Series {
			p.Add(series{s, layer, f.X.Scale, f.Y.Scale})
		}
	}
	xs, ys := extent(f)
	setAxis(&p.X, f.X, xs, f.Field == nil)
	setAxis(&p.Y, f.Y, ys, f.Field == nil)
	p.Draw(c)
}
