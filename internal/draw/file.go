package draw

import (
	"fmt"
	"io"
	"strings"

	"github.com/trustwalk/trustwalk/theory/figure"
)

// Extensions lists the kinds of file that a figure is written as.
func Extensions() []string { return []string{".svg", ".png", ".pdf", ".csv"} }

// File writes the figure, or for .csv its data, as a file with one of the [Extensions].
func File(w io.Writer, f figure.Figure, extension string) error {
	if err := f.Validate(); err != nil {
		return err
	}
	switch extension {
	case ".svg":
		svg, err := SVG(f)
		if err == nil {
			_, err = w.Write(svg)
		}
		return err
	case ".png":
		return PNG(w, f)
	case ".pdf":
		return PDF(w, f)
	case ".csv":
		return f.WriteCSV(w)
	}
	return fmt.Errorf("the name of a figure's file must end in %s", strings.Join(Extensions(), " or "))
}
