package study

import "github.com/trustwalk/trustwalk/theory/figure"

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
	// Verbatim marks a text that is no prose, because it has names of the user's own.
	Verbatim bool `json:"verbatim,omitempty"`
}

// Figures returns those of all sections.
func (p Page) Figures() []figure.Figure {
	var all []figure.Figure
	for _, s := range p.Sections {
		all = append(all, s.Figures...)
	}
	return all
}

// Table is rows of text under a header.
type Table struct {
	Title  string     `json:"title,omitempty"`
	Header []string   `json:"header"`
	Rows   [][]string `json:"rows"`
	// Folded hides the table behind its title until the reader asks for it.
	Folded bool `json:"folded,omitempty"`
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }
