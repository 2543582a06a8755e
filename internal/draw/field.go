package draw

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"github.com/trustwalk/trustwalk/theory/figure"
)

type field struct{ *figure.Field }

// shadeOf runs from pale yellow at 0 to blue at 1. Its lightness falls all the way, and
// stays high enough for a black line to show on it.
func shadeOf(z float64) color.Color {
	if !(z >= 0 && z <= 1) {
		return color.White
	}
	mix := func(from, to float64) uint8 { return uint8(from + z*(to-from)) }
	return color.NRGBA{mix(255, 43), mix(247, 131), mix(200, 196), 255}
}

// edges returns the borders of the cells around the given centres.
func edges(centres []float64) []float64 {
	n := len(centres)
	if n < 2 {
		return []float64{centres[0] - 0.5, centres[0] + 0.5}
	}
	borders := []float64{1.5*centres[0] - centres[1]/2}
	for i := 1; i < n; i++ {
		borders = append(borders, (centres[i-1]+centres[i])/2)
	}
	return append(borders, 1.5*centres[n-1]-centres[n-2]/2)
}

// Plot implements [plot.Plotter].
func (f field) Plot(c vgdraw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	if f.Contours {
		var path vg.Path
		for _, s := range LevelLines(f.Field) {
			path.Move(vg.Point{X: toX(s[0]), Y: toY(s[1])})
			path.Line(vg.Point{X: toX(s[2]), Y: toY(s[3])})
		}
		c.SetLineStyle(vgdraw.LineStyle{Color: color.Gray{Y: 175}, Width: 0.5})
		c.Stroke(path)
		return
	}
	xs, ys := edges(f.X), edges(f.Y)
	for j, row := range f.Z {
		for i, z := range row {
			c.SetColor(shadeOf(z))
			c.Fill(vg.Rectangle{Min: vg.Point{X: toX(xs[i]), Y: toY(ys[j])}, Max: vg.Point{X: toX(xs[i+1]), Y: toY(ys[j+1])}}.Path())
		}
	}
}
