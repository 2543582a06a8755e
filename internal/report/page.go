// Package report writes the page of a study as one self-contained HTML file, with its figures beside it.
package report

import (
	"bytes"
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/internal/draw"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// FigureFiles returns the files of a figure in a folder.
func FigureFiles(dir string, f figure.Figure) []string {
	var files []string
	for _, extension := range draw.Extensions() {
		files = append(files, filepath.Join(dir, "figures", filepath.Base(f.Name))+extension)
	}
	return files
}

//go:embed page.html
var layout string

// Write puts report.html and the figures into a folder.
func Write(ctx context.Context, p study.Page, dir string) error {
	figures := p.Figures()
	for i, f := range figures {
		if slices.ContainsFunc(figures[:i], func(g figure.Figure) bool { return g.Name == f.Name }) {
			return fmt.Errorf("two figures are named %s", f.Name)
		}
	}
	if len(figures) > 0 {
		if err := os.MkdirAll(filepath.Join(dir, "figures"), 0o777); err != nil {
			return err
		}
	}
	svgs := make([][]byte, len(figures))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, f := range figures {
		group.Go(func() (err error) {
			if err = ctx.Err(); err == nil {
				svgs[i], err = writeFigure(dir, f)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	anchors := map[string]bool{}
	for _, s := range p.AllSections() {
		anchors[s.ID] = s.ID != ""
	}
	page, err := template.New("").Funcs(template.FuncMap{
		"prose":   prose,
		"typeset": typeset,
		"map":     drawMap,
		"svg": func(f figure.Figure) template.HTML { // its text has been escaped by the SVG writer
			svg := svgs[slices.IndexFunc(figures, func(g figure.Figure) bool { return g.Name == f.Name })]
			return template.HTML(svg[bytes.Index(svg, []byte("<svg")):])
		},
		"anchor": func(text string) bool { return anchors[text] },
	}).Parse(layout)
	if err != nil {
		return err
	}
	return disk.Write(filepath.Join(dir, "report.html"), func(w io.Writer) error { return page.Execute(w, p) })
}

// writeFigure writes the files of a figure, and returns the SVG for the page.
func writeFigure(dir string, f figure.Figure) (svg []byte, err error) {
	for _, file := range FigureFiles(dir, f) {
		var content bytes.Buffer
		err := draw.File(&content, f, filepath.Ext(file))
		if filepath.Ext(file) == ".svg" {
			svg = content.Bytes()
		}
		if err == nil {
			err = disk.WriteUnsynced(file, func(w io.Writer) error { _, err := w.Write(content.Bytes()); return err })
		}
		if err != nil {
			return nil, fmt.Errorf("figure %s: %w", f.Name, err)
		}
	}
	return svg, nil
}
