package trustwalk

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/internal/draw"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// SaveFigure draws a figure as the reports do. The file's extension chooses the format: .svg, .png, or .csv for
// its data. After an error, an earlier file of that name is as it was.
func SaveFigure(path string, f figure.Figure) error {
	if err := f.Validate(); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		return disk.WriteNamed(path, func(w io.Writer) error {
			svg, err := draw.SVG(f)
			if err == nil {
				_, err = w.Write(svg)
			}
			return err
		})
	case ".png":
		return disk.WriteNamed(path, func(w io.Writer) error { return draw.PNG(w, f) })
	case ".csv":
		return disk.WriteNamed(path, f.WriteCSV)
	}
	return fmt.Errorf("%s: the name of a figure's file must end in .svg, .png or .csv", path)
}
