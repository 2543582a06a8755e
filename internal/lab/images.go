//go:build !js

package lab

import (
	"bytes"

	"github.com/trustwalk/trustwalk/internal/draw"
	"github.com/trustwalk/trustwalk/theory/figure"
)

var imageFormats = []format{
	{extension: ".svg", write: draw.SVG},
	{extension: ".png", write: bitmap},
}

func bitmap(f figure.Figure) ([]byte, error) {
	var b bytes.Buffer
	err := draw.PNG(&b, f)
	return b.Bytes(), err
}
