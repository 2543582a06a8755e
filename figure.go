package trustwalk

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/internal/draw"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// SaveFigure draws a figure as the reports do. The file's extension chooses the format: .svg, .png, .pdf, or
// .csv for its data. After an error, an earlier file of that name is as it was.
func SaveFigure(path string, f figure.Figure) error {
	var content bytes.Buffer
	if err := draw.File(&content, f, strings.ToLower(filepath.Ext(path))); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return disk.WriteNamed(path, func(w io.Writer) error {
		_, err := content.WriteTo(w)
		return err
	})
}
