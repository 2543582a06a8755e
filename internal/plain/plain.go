// Package plain lays out tables and paragraphs as plain text.
package plain

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/trustwalk/trustwalk/study"
)

const gutter = "  "

// Table lays a table out for a terminal. It wraps the widest columns at spaces until it fits.
func Table(t study.Table, width int) string {
	rows := t.Rows
	if t.Header != nil {
		rows = slices.Concat([][]string{t.Header}, rows)
	}
	if len(rows) == 0 {
		return ""
	}
	widths, least := make([]int, len(rows[0])), make([]int, len(rows[0]))
	total := -len(gutter)
	for i := range widths {
		for _, row := range rows {
			widths[i] = max(widths[i], utf8.RuneCountInString(row[i]))
			for word := range strings.FieldsSeq(row[i]) {
				least[i] = max(least[i], utf8.RuneCountInString(word))
			}
		}
		total += widths[i] + len(gutter)
	}
	for ; total > width; total-- {
		widest := -1
		for i, w := range widths {
			if w > least[i] && (widest < 0 || w > widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			break
		}
		widths[widest]--
	}
	var b strings.Builder
	for _, row := range rows {
		cells, height := make([][]string, len(row)), 1
		for i, cell := range row {
			cells[i] = strings.Split(Wrap(cell, widths[i]), "\n")
			height = max(height, len(cells[i]))
		}
		for line := range height {
			var text string
			for i, cell := range cells {
				cell = append(cell, make([]string, height)...)
				text += fmt.Sprintf("%-*s%s", widths[i], cell[line], gutter)
			}
			b.WriteString(strings.TrimRight(text, " ") + "\n")
		}
	}
	return b.String()
}

// Markdown lays a table out for a document.
func Markdown(t study.Table) string {
	escape := strings.NewReplacer("|", `\|`)
	var b strings.Builder
	for _, row := range slices.Concat([][]string{t.Header, slices.Repeat([]string{"---"}, len(t.Header))}, t.Rows) {
		for _, cell := range row {
			b.WriteString("| " + escape.Replace(cell) + " ")
		}
		b.WriteString("|\n")
	}
	return b.String()
}

// Paragraph wraps text for a terminal of the given width, and ends its last line.
func Paragraph(text string, width int) string { return Wrap(text, min(width, 100)) + "\n" }

// Wrap breaks text at spaces into lines of at most the given width, where its words allow.
func Wrap(text string, width int) string {
	var b strings.Builder
	used := 0
	for word := range strings.FieldsSeq(text) {
		n := utf8.RuneCountInString(word)
		if used > 0 && used+1+n > width {
			b.WriteByte('\n')
			used = 0
		} else if used > 0 {
			b.WriteByte(' ')
			used++
		}
		b.WriteString(word)
		used += n
	}
	return b.String()
}
