package report_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func TestTextStaysText(t *testing.T) {
	const text = `"><marquee x='1'>a,b & c_d</marquee>`
	dir, words := t.TempDir(), []study.Paragraph{{Label: text, Text: text}}
	f := figure.Figure{Name: "f", Title: text, Caption: text, X: figure.Axis{Label: text}, Series: []figure.Series{figure.Level(text, 1, 0, 1)}}
	page := study.Page{Title: text, Sections: []study.Section{{
		ID: text, Title: text, Verdict: text, Paragraphs: words, Commands: words, Figures: []figure.Figure{f},
		Tables: []study.Table{{Title: text, Header: []string{text}, Rows: [][]string{{text}}}},
	}}}
	require.NoError(t, report.Write(t.Context(), page, dir))
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join(dir, name))
		require.NoError(t, err)
		return string(data)
	}
	for _, name := range []string{"report.html", "figures/f.svg"} {
		assert.NotContains(t, read(name), "<marquee", name)
		assert.Contains(t, read(name), "&lt;marquee", name)
	}
	rows, err := csv.NewReader(strings.NewReader(read("figures/f.csv"))).ReadAll()
	require.NoError(t, err)
	assert.Equal(t, text, rows[1][0])
}

func TestTwoFiguresCannotShareAName(t *testing.T) {
	f := figure.Figure{Name: "twin", Series: []figure.Series{figure.Level("", 1, 0, 1)}}
	page := study.Page{Sections: []study.Section{{Figures: []figure.Figure{f}}, {Figures: []figure.Figure{f}}}}
	assert.ErrorContains(t, report.Write(t.Context(), page, t.TempDir()), "two figures are named twin")
}
