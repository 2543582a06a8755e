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

	// trace is set for a single run.
	trace []byte
}

const traceFile = "trace.csv"

func newOffer(command string, figures ...figure.Figure) offer {
	o := offer{Command: command, Figures: figures}
	for _, f := range figures {
		for _, extension := range extensions {
			o.Files = append(o.Files, f.Name+extension)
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
	f := o.Figures[slices.IndexFunc(o.Figures, func(f figure.Figure) bool { return f.Name == stem })]
	var b bytes.Buffer
	err := writeFigure(&b, f, extension)
	return b.Bytes(), err
}
