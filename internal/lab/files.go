//go:build !js

package lab

import (
	"io"

	"github.com/trustwalk/trustwalk/internal/draw"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// extensions are those of the files that are offered for each figure.
var extensions = draw.Extensions()

func writeFigure(w io.Writer, f figure.Figure, extension string) error {
	return draw.File(w, f, extension)
}
