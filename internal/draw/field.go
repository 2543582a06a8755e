package draw

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"github.com/trustwalk/trustwalk/internal/contour"
	"github.com/trustwalk/trustwalk/theory/figure"
)

type field struct {
	*figure.Field
	xScale, yScale figure.Scale
}

// shadeOf runs from pale yellow at 0 to blue at 1. Its lightness falls all the way, and
// stays high enough for a black line to show on it.
func shadeOf(z float64) color.Color {
	if !(z >= 0 && z <= 1) {
		return color.White
	}
	mix := func(from, to float64) uint8 { return uint8(from + z*(to-from)) }
	return color.NRGBA{mix(255, 43), mix(247, 131), mix(200, 196), 255}
}

// edges returns the coordinates of the borders of the cells around the given centres. The outer cells end at their
// centres, since nothing was measured beyond.
func edges(scale figure.Scale, centres []float64) []float64 {
	n := len(centres)
	first := place(scale, centres[0])
	if n == 1 {
		return []float64{first - 0.5, first + 0.5}
	}
	borders := []float64{first}
	for i := 1; i < n; i++ {
		borders = append(borders, (place(scale, centres[i-1])+place(scale, centres[i]))/2)
	}
	return append(borders, place(scale, centres[n-1]))
}

// Plot implements [plot.Plotter].
func (f field) Plot(c vgdraw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	if f.Contours {
		var path vg.Path
		for _, s := range contour.Lines(f.Field) {
			path.Move(vg.Point{X: toX(s[0]), Y: toY(s[1])})
			path.Line(vg.Point{X: toX(s[2]), Y: toY(s[3])})
		}
		c.SetLineStyle(vgdraw.LineStyle{Color: color.Gray{Y: 175}, Width: 0.5})
		c.Stroke(path)
		return
	}
	xs, ys := edges(f.xScale, f.X), edges(f.yScale, f.Y)
	corner := func(i, j int) vg.Point { return vg.Point{X: toX(xs[i]), Y: toY(ys[j])} }
	const overhang = 1.5
	end := corner(len(f.X), len(f.Y))
	for j, row := range f.Z {
		for i, z := range row {
			// Each cell reaches a little under those that follow, or the background would show at their borders.
			far := corner(i+1, j+1)
			fillBox(c, shadeOf(z), corner(i, j), vg.Point{X: min(far.X+overhang, end.X), Y: min(far.Y+overhang, end.Y)})
		}
	}
}

func fillBox(c vgdraw.Canvas, shade color.Color, a, b vg.Point) {
	if !undefined(a) && !undefined(b) {
		c.FillPolygon(shade, c.ClipPolygonXY([]vg.Point{a, {X: b.X, Y: a.Y}, b, {X: a.X, Y: b.Y}}))
	}
}

// colourBarRoom is the width of the colour bar with its labels.
const colourBarRoom = 52

// drawColourBar draws the scale of the shades to the right of the frame.
func (l layout) drawColourBar(frame vgdraw.Canvas) {
	const steps = 50
	bar := frame
	bar.Min.X = frame.Max.X + 11
	bar.Max.X = bar.Min.X + 8
	for i := 0.0; i < steps; i++ {
		fillBox(bar, shadeOf(i/(steps-1)), vg.Point{X: bar.Min.X, Y: bar.Y(i / steps)}, bar.Max)
	}
	rule := vgdraw.LineStyle{Color: color.Black, Width: 0.5}
	bar.SetLineStyle(rule)
	bar.Stroke(bar.Rectangle.Path())
	numbers := l.style(smallSize)
	numbers.YAlign = vgdraw.YCenter
	for _, z := range []float64{0, 0.2, 0.4, 0.6, 0.8, 1} {
		bar.StrokeLine2(rule, bar.Max.X, bar.Y(z), bar.Max.X+3, bar.Y(z))
		bar.FillText(numbers, vg.Point{X: bar.Max.X + 5, Y: bar.Y(z)}, label(z))
	}
	name := l.style(labelSize)
	name.Rotation = math.Pi / 2
	name.XAlign = vgdraw.XCenter
	name.YAlign = vgdraw.YTop
	if w := name.Width(l.figure.Field.Label); w > bar.Size().Y {
		name.Font.Size *= bar.Size().Y / w
	}
	bar.FillText(name, vg.Point{X: bar.Max.X + 23, Y: bar.Center().Y}, l.figure.Field.Label)
}
