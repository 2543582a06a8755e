// Package report lays results out for people: as a table in a terminal, and as one
// self-contained HTML page with its figures beside it.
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
	"regexp"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/internal/draw"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Page is a report.
type Page struct {
	Title    string    `json:"title"`
	Sections []Section `json:"sections"`
}

// Section is a part of a page. Its parts appear in the order of the fields.
type Section struct {
	// ID is the anchor that a table's cell with the same text links to.
	ID         string          `json:"id,omitempty"`
	Title      string          `json:"title,omitempty"`
	Verdict    string          `json:"verdict,omitempty"`
	Paragraphs []Paragraph     `json:"paragraphs,omitempty"`
	Tables     []Table         `json:"tables,omitempty"`
	Figures    []figure.Figure `json:"figures,omitempty"`
	Commands   []Paragraph     `json:"commands,omitempty"`
}

// Paragraph is plain text with an optional label. In prose, κ_eg is set with a subscript.
type Paragraph struct {
	Label string `json:"label,omitempty"`
	Text  string `json:"text"`
}

// Figures returns those of all sections.
func (p Page) Figures() []figure.Figure {
	var all []figure.Figure
	for _, s := range p.Sections {
		all = append(all, s.Figures...)
	}
	return all
}

// FigureFiles returns the SVG, PNG and CSV files of a figure in a folder.
func FigureFiles(dir string, f figure.Figure) (svg, png, csv string) {
	stem := filepath.Join(dir, "figures", filepath.Base(f.Name))
	return stem + ".svg", stem + ".png", stem + ".csv"
}

//go:embed page.html
var layout string

// Write puts report.html and the figures into a folder.
func (p Page) Write(ctx context.Context, dir string) error {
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
	subscript := regexp.MustCompile(`_([\pL*]+)`)
	page, err := template.New("").Funcs(template.FuncMap{
		"prose": func(text string) template.HTML {
			return template.HTML(subscript.ReplaceAllString(template.HTMLEscapeString(text), "<sub>$1</sub>"))
		},
		"svg": func(f figure.Figure) template.HTML { // its text has been escaped by the SVG writer
			svg := svgs[slices.IndexFunc(figures, func(g figure.Figure) bool { return g.Name == f.Name })]
			return template.HTML(svg[bytes.Index(svg, []byte("<svg")):])
		},
		"anchor": func(text string) bool {
			return text != "" && slices.ContainsFunc(p.Sections, func(s Section) bool { return s.ID == text })
		},
	}).Parse(layout)
	if err != nil {
		return err
	}
	return disk.Write(filepath.Join(dir, "report.html"), func(w io.Writer) error { return page.Execute(w, p) })
}

func writeFigure(dir string, f figure.Figure) (svg []byte, err error) {
	if err = f.Validate(); err == nil {
		svg, err = draw.SVG(f)
	}
	svgFile, pngFile, csvFile := FigureFiles(dir, f)
	if err == nil {
		err = disk.WriteUnsynced(svgFile, func(w io.Writer) error { _, err := w.Write(svg); return err })
	}
	if err == nil {
		err = disk.WriteUnsynced(pngFile, func(w io.Writer) error { return draw.PNG(w, f) })
	}
	if err == nil {
		err = disk.WriteUnsynced(csvFile, f.WriteCSV)
	}
	if err != nil {
		return nil, fmt.Errorf("figure %s: %w", f.Name, err)
	}
	return svg, nil
}
