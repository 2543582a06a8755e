package lab

import (
	"io"

	"github.com/trustwalk/trustwalk/theory/figure"
)

// The single file offers only a figure's data, since the plotting library and its fonts would add megabytes to it.
var extensions = []string{".csv"}

func writeFigure(w io.Writer, f figure.Figure, _ string) error { return f.WriteCSV(w) }
