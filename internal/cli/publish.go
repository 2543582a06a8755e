package cli

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/internal/recipe"
	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/study"
)

// The files of an output folder.
const (
	resultsName    = "results.json"
	pageName       = "page.json"
	experimentName = recipe.FileName
	reportName     = "report.html"
	runsName       = "runs.csv"
	traceName      = "trace.csv"
	dataName       = recipe.DataName
)

// header begins every JSON document.
type header struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	Command string `json:"command"`
	// Columns is nil unless the result is about a table.
	Columns *experiment.Columns `json:"columns,omitempty"`
}

func headerOf(command string) header {
	return header{Format: sweep.Format, Version: Version, Command: command}
}

// document is a result whose JSON begins with the keys of a header.
type document[T any] struct {
	header header
	result T
}

func headed[T any](command string, result T) document[T] {
	return document[T]{header: headerOf(command), result: result}
}

// about adds the account of a table, which may be nil.
func (d document[T]) about(columns *experiment.Columns) document[T] {
	d.header.Columns = columns
	return d
}

// MarshalJSON joins the two objects into one. A result always has a key.
func (d document[T]) MarshalJSON() ([]byte, error) {
	head, errHeader := encode(d.header)
	body, errResult := encode(d.result)
	joined := slices.Concat(bytes.TrimSuffix(head, []byte("}\n")), []byte(","), bytes.TrimPrefix(body, []byte("{")))
	return joined, cmp.Or(errHeader, errResult)
}

// storedPage is all that it takes to draw the report of a command other than sweep again.
type storedPage struct {
	header
	study.Page
}

func encode[T any](document T) ([]byte, error) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(document)
	return b.Bytes(), err
}

// render returns the JSON document or the text, whichever was asked for.
func render[T any](c *call, document T, text string) ([]byte, error) {
	if c.on("json") {
		return encode(document)
	}
	return []byte(text), nil
}

// show prints what [render] gives. If the call has a folder and cannot print, it fails only at its end, so that
// the results are stored even when the terminal is gone.
func show[T any](c *call, document T, text string) error {
	c.endProgress()
	output, err := render(c, document, text)
	if err != nil {
		return err
	}
	err = c.watch.print(c.stdout, output)
	if c.storing {
		c.unprinted = err
		return nil
	}
	return err
}

func writeFile(dir, name string, data []byte) error {
	return disk.Write(filepath.Join(dir, name), func(w io.Writer) error { _, err := w.Write(data); return err })
}

// updateFile leaves a file alone that has the data already. Jobs on other machines may be reading it, and on NFS
// they would fail if it were replaced.
func updateFile(dir, name string, data []byte) error {
	old, err := os.ReadFile(filepath.Join(dir, name))
	if err == nil && bytes.Equal(old, data) {
		return nil
	}
	return writeFile(dir, name, data)
}

func writeJSON[T any](dir, name string, document T) error {
	data, err := encode(document)
	if err != nil {
		return err
	}
	return writeFile(dir, name, data)
}

func readPage(dir string) (storedPage, error) {
	var stored storedPage
	data, err := os.ReadFile(filepath.Join(dir, pageName))
	if err != nil {
		return stored, err
	}
	if err = json.Unmarshal(data, &stored); stored.Format > sweep.Format {
		return stored, fmt.Errorf("%s has format %d, and this version reads up to %d; use a newer one", dir, stored.Format, sweep.Format)
	} else if err != nil || stored.Format < 1 {
		return stored, fmt.Errorf("%s is damaged: %w", filepath.Join(dir, pageName), cmp.Or(err, errors.New("it has no format number")))
	}
	return stored, nil
}

// vacant refuses a folder in which the command would overwrite what is not an earlier result of its own.
func (c *call) vacant(dir, command string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return fmt.Errorf("--out %s is a file, not a folder", dir)
	}
	owner := ""
	if stored, err := readPage(dir); err == nil {
		owner = stored.Command
	} else if exists(filepath.Join(dir, sweep.ManifestName)) {
		owner = "sweep"
	}
	if owner != "" && owner != command {
		return fmt.Errorf("%s holds the results of trustwalk %s; choose another --out", dir, owner)
	}
	for _, name := range []string{resultsName, pageName, experimentName, reportName, runsName, traceName, dataName, "figures"} {
		if owner == "" && exists(filepath.Join(dir, name)) {
			return fmt.Errorf("%s already has a %s that is not part of any stored results; choose another --out", dir, name)
		}
	}
	return nil
}

// claimFolder takes the output folder, if there is one, before the work begins. Call it when
// all other input has been accepted.
func (c *call) claimFolder() error {
	dir := c.path("out")
	if c.on("json"); dir == "" || c.err != nil {
		return c.err
	}
	if err := c.vacant(dir, c.cmd.Name()); err != nil {
		return err
	}
	return c.lock(dir)
}

// accept validates a request and then takes the output folder. Call it when all flags have been read.
func (c *call) accept(validate func() error) error {
	if c.err != nil {
		return c.err
	}
	if err := validate(); err != nil {
		return err
	}
	return c.claimFolder()
}

// reserve marks a folder as this command's, before anything else is written to it.
func (c *call) reserve(dir string) error {
	if exists(filepath.Join(dir, pageName)) {
		return nil
	}
	return writeJSON(dir, pageName, storedPage{header: headerOf(c.cmd.Name())})
}

// result is the answer of a study. It marshals to a JSON object.
type result interface {
	Text(width int) string
	Page() study.Page
}

// publishRun carries out a study and publishes its result.
func publishRun[Q any, R result](c *call, run func(context.Context, Q) (R, error), request Q) error {
	r, err := run(c.ctx, request)
	if err != nil {
		return err
	}
	return c.publish(r)
}

// publish shows the result of a command other than sweep and, if there is an output folder,
// stores it there in place of that command's earlier one.
func (c *call) publish(r result) error {
	dir := c.path("out")
	document := headed(c.cmd.Name(), r).about(c.columns)
	err := show(c, document, c.columnsText()+r.Text(c.width()))
	if err != nil || dir == "" {
		return err
	}
	old, _ := readPage(dir) // There need not be one.
	if err := c.keepPrevious(dir, old.Page); err != nil {
		return err
	}
	stored := storedPage{header: document.header, Page: c.withColumns(r.Page())}
	repeat := study.Paragraph{Label: repeatLabel, Text: c.recipe().Command()}
	stored.Sections[0].Commands = append(stored.Sections[0].Commands, repeat)
	data, err := json.Marshal(stored)
	if err == nil {
		err = writeFile(dir, pageName, data)
	}
	if err == nil {
		err = errors.Join(
			writeJSON(dir, resultsName, document),
			c.writeRecipe(dir, c.recipe()),
			removeFigures(dir, old.Page),
		)
	}
	if err != nil {
		return err
	}
	return c.draw(dir, stored.Page)
}

// recipe returns what repeats this call.
func (c *call) recipe() recipe.Recipe {
	r := recipe.Recipe{Name: c.cmd.Name()}
	for _, f := range c.all {
		if f.name == "data" && f.given { // A path from an experiment file is relative to that file.
			r.Add(f.name, c.path(f.name))
		} else if !f.local && f.given && f.kind == kindText {
			r.AddText(f.name, f.text)
		} else if !f.local && f.given || f.name == "seed" || f.name == "preset" {
			r.Add(f.name, f.text)
		}
	}
	return r
}

// writeRecipe writes the experiment file and, if there are examples, the copy of them that it reads.
func (c *call) writeRecipe(dir string, r recipe.Recipe) error {
	if c.examples != nil {
		columns := c.copiedColumns()
		table, err := cleanCopy(c.examples, columns)
		if err == nil {
			err = updateFile(dir, dataName, table)
		}
		if err != nil {
			return err
		}
		r = r.OfCopy(columns.Label)
	}
	data, err := r.File()
	if err != nil {
		return err
	}
	return updateFile(dir, experimentName, data)
}

func removeFigures(dir string, old study.Page) error {
	var errs []error
	for _, f := range old.Figures() {
		for _, file := range report.FigureFiles(dir, f) {
			errs = append(errs, os.Remove(file))
		}
	}
	return errors.Join(slices.DeleteFunc(errs, func(err error) bool { return errors.Is(err, fs.ErrNotExist) })...)
}

func (c *call) draw(dir string, page study.Page) error {
	if err := report.Write(c.ctx, page, dir); err != nil || c.on("json") {
		return err
	}
	_, err := fmt.Fprintln(c.stdout, "Report:", filepath.Join(dir, reportName))
	return err
}
