package cli

import (
	"fmt"
	"strings"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

func (c *call) readExamples(spec *experiment.Spec) {
	if spec.Data = c.path("data"); spec.Data == "" {
		c.refuse("it needs --data", "label")
	} else if c.err == nil {
		table, err := input.ReadTable(spec.Data, input.Selection{Label: spec.Label})
		c.check("data", err)
		spec.Examples = &table.Examples
		c.examples = spec.Examples
	}
}

// writeData puts a clean copy of the examples, if there are any, beside the experiment file that names them.
func writeData(dir string, e *experiment.Examples) error {
	if e == nil {
		return nil
	}
	var text []byte
	for j := range e.Features[0] {
		text = fmt.Append(text, "x", j+1, ",")
	}
	text = append(text, "label\n"...)
	for i, row := range e.Features {
		text = fmt.Appendf(text, "%s,%g\n", strings.ReplaceAll(strings.Trim(fmt.Sprint(row), "[]"), " ", ","), e.Labels[i])
	}
	return writeFile(dir, dataName, text)
}
