package draw

import (
	"github.com/trustwalk/trustwalk/internal/contour"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// LevelLines returns a field's contours as segments x₀, y₀, x₁, y₁.
func LevelLines(f *figure.Field) [][4]float64 { return contour.Lines(f) }
