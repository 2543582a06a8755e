package lab

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/theory/figure"
)

// offer is what every answer has besides its numbers.
type offer struct {
	Command string          `json:"command"`
	Figures []figure.Figure `json:"figures"`
	// Files are the names that can be asked for under the answer's route.
	Files []string `json:"files"`

	// These are set for a single run. The contours under its path are worked out only for a download.
	trace []byte
	path  func() figure.Figure
}

const traceFile = "trace.csv"

// format is a way to write a figure as a file.
type format struct {
	extension string
	write     func(figure.Figure) ([]byte, error)
}

var formats = append(imageFormats, format{extension: ".csv", write: table})

func table(f figure.Figure) ([]byte, error) {
	var b bytes.Buffer
	err := f.WriteCSV(&b)
	return b.Bytes(), err
}

func newOffer(command string, figures ...figure.Figure) offer {
	o := offer{Command: command, Figures: figures}
	for _, f := range figures {
		for _, kind := range formats {
			o.Files = append(o.Files, f.Name+kind.extension)
		}
	}
	return o
}

func (o offer) file(name string) ([]byte, error) {
	if !slices.Contains(o.Files, name) {
		return nil, errNoFile
	}
	if name == traceFile {
		return o.trace, nil
	}
	extension := path.Ext(name)
	stem := strings.TrimSuffix(name, extension)
	kind := formats[slices.IndexFunc(formats, func(f format) bool { return f.extension == extension })]
	if stem == "path" {
		return kind.write(o.path())
	}
	return kind.write(o.Figures[slices.IndexFunc(o.Figures, func(f figure.Figure) bool { return f.Name == stem })])
}
