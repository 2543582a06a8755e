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
	Map        []Node          `json:"map,omitempty"`
	Figures    []figure.Figure `json:"figures,omitempty"`
	Commands   []Paragraph     `json:"commands,omitempty"`
	// Parts are sections within this one. Each is folded behind its title, unless it is Open.
	Parts []Section `json:"parts,omitempty"`
	Open  bool      `json:"open,omitempty"`
}

// Node is a box in a map of what rests on what. It links to the section with its ID.
type Node struct {
	ID      string   `json:"id"`
	Verdict string   `json:"verdict,omitempty"`
	RestsOn []string `json:"rests_on,omitempty"`
}

// Paragraph is plain text with an optional label. In prose, κ_eg is set with a subscript.
type Paragraph struct {
	Label string `json:"label,omitempty"`
	Text  string `json:"text"`
	// Verbatim marks a text that is no prose, because it has names of the user's own.
	Verbatim bool `json:"verbatim,omitempty"`
	// Math says that the formulas in Text stand between $ signs, and are to be typeset.
	Math bool `json:"math,omitempty"`
}

// AllSections returns each section followed by its parts.
func (p Page) AllSections() []Section {
	var all []Section
	for _, s := range p.Sections {
		all = append(all, s)
		all = append(all, Page{Sections: s.Parts}.AllSections()...)
	}
	return all
}

// Figures returns those of all sections.
func (p Page) Figures() []figure.Figure {
	var all []figure.Figure
	for _, s := range p.AllSections() {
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
