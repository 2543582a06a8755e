// Package contour finds level lines. It stands apart from package draw so that the lab in WebAssembly can use it
// without the fonts.
package contour

import (
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/theory/figure"
)

// Lines returns a field's contours as segments x₀, y₀, x₁, y₁, by marching squares. The
// levels are quantiles of the values, denser among the low ones, so that a valley shows.
func Lines(f *figure.Field) [][4]float64 {
	const levels = 16
	values := slices.DeleteFunc(slices.Concat(f.Z...), func(z float64) bool { return z-z != 0 })
	slices.Sort(values)
	var segments [][4]float64
	for l := 0; l < levels && len(values) > 0; l++ {
		level := values[int(float64(len(values))*math.Pow((float64(l)+0.5)/levels, 1.5))]
		for j := 1; j < len(f.Y); j++ {
			for i := 1; i < len(f.X); i++ {
				corners := [...][2]int{{i - 1, j - 1}, {i, j - 1}, {i, j}, {i - 1, j}, {i - 1, j - 1}}
				var ends []float64
				for e, a := range corners[:4] {
					b := corners[e+1]
					za, zb := f.Z[a[1]][a[0]], f.Z[b[1]][b[0]]
					if t := (level - za) / (zb - za); (za < level) != (zb < level) && t >= 0 {
						ends = append(ends, f.X[a[0]]+t*(f.X[b[0]]-f.X[a[0]]), f.Y[a[1]]+t*(f.Y[b[1]]-f.Y[a[1]]))
					}
				}
				for ; len(ends) >= 4; ends = ends[4:] {
					segments = append(segments, [4]float64(ends))
				}
			}
		}
	}
	return segments
}
