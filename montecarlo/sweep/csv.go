package sweep

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

// appendRow appends the columns from "run" on. A number that is not finite is left empty.
func appendRow(rows []byte, run int, r algo.Result) []byte {
	rows = append(append(strconv.AppendInt(rows, int64(run), 10), ','), r.Status...)
	for _, n := range [...]int64{r.Iterations, r.Evaluations, r.Walk} {
		rows = strconv.AppendInt(append(rows, ','), n, 10)
	}
	for _, x := range [...]float64{r.F, r.Measure, r.Radius.Log10()} {
		if rows = append(rows, ','); x-x == 0 {
			rows = strconv.AppendFloat(rows, x, 'g', -1, 64)
		}
	}
	if r.Samples.Positive() {
		rows = strconv.AppendFloat(append(rows, ','), r.Samples.Log10(), 'g', -1, 64)
	}
	return append(rows, '\n')
}

// withSamples returns a stored row with a column for the samples, which it lacks if its run spent none.
func withSamples(row []byte) []byte {
	const commasWithout = 7
	if bytes.Count(row, []byte{','}) > commasWithout {
		return row
	}
	return slices.Concat(row[:len(row)-1], []byte(",\n"))
}

// quoted returns a value as a field of CSV. A point or a formula can have commas in it.
func quoted(value string) string {
	if !strings.ContainsAny(value, ",\"\r\n") {
		return value
	}
	return `"` + strings.ReplaceAll(value, `"`, `""`) + `"`
}

// WriteCSV writes one row for each run of a finished folder. The columns are cell, p, each
// other parameter that varies, run, status, iterations_used, evaluations, walk, f, measure
// and log10_radius.
// If any cell has noisy values, log10_samples follows. A plan with a rare ending has no such rows.
func (f *Folder) WriteCSV(w io.Writer) error {
	if f.Plan.Rare != "" {
		return errors.New("a sweep for a rare ending has no plain runs to list")
	}
	names := []string{"p"}
	for _, axis := range f.Plan.Axes {
		if axis.Name != "p" {
			names = append(names, axis.Name)
		}
	}
	specs, err := f.Plan.Cells()
	if err != nil {
		return err
	}
	header := slices.Concat([]string{"cell"}, names, []string{"run", "status", "iterations_used", "evaluations", "walk", "f", "measure", "log10_radius"})
	noisy := slices.ContainsFunc(specs, experiment.Spec.Noisy)
	if noisy {
		header = append(header, "log10_samples")
	}
	if err := csv.NewWriter(w).WriteAll([][]string{header}); err != nil {
		return err
	}
	parameters := make([]experiment.Parameter, len(names))
	for i, name := range names {
		parameters[i], _ = experiment.Lookup(name)
	}
	var text []byte
	return f.eachPiece(withoutBands, func(stored storedPiece) error {
		spec := specs[stored.Cell]
		prefix := strconv.AppendInt(nil, int64(stored.Cell), 10)
		for _, parameter := range parameters {
			if prefix = append(prefix, ','); spec.Uses(parameter.Name) {
				prefix = append(prefix, quoted(parameter.Text(spec))...)
			}
		}
		text = text[:0]
		for row := range bytes.Lines(stored.rows) {
			if noisy {
				row = withSamples(row)
			}
			text = append(append(append(text, prefix...), ','), row...)
		}
		_, err := w.Write(text)
		return err
	})
}
