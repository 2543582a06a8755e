package verify

import (
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/notation"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/study/internal/setting"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Page returns the report: the answer, the highlights, the claims by group, and the notation.
func (r *Result) Page() study.Page {
	page := study.Page{
		Title:    "Trust regions with probabilistic models: theory against simulation",
		Sections: []study.Section{r.lead()},
	}
	if r.spec != nil {
		page.Title = "The paper's claims against " + r.about().Subject()
	}
	if r.spec == nil && r.Sabotage == "" {
		page.Sections = append(page.Sections, r.highlights()...)
	}
	shown := page.Figures()
	for _, group := range r.groups() {
		page.Sections = append(page.Sections, r.groupSection(group, shown))
	}
	page.Sections = append(page.Sections, notation.Section())
	return page
}

// about returns the setting of a user's own setup.
func (r *Result) about() setting.Setting {
	resolved, _ := r.spec.Resolved() // The claims have built it before.
	return setting.Of(resolved)
}

// opening says what the claims were held against.
func (r *Result) opening() []study.Paragraph {
	if r.spec != nil {
		opening := r.about().Paragraphs("This report holds the results of Bandeira, Scheinberg and Vicente " +
			"(arXiv:1304.2808) against runs of your own setup, as it is and from a smaller first radius.")
		if r.Constants != "" {
			opening = append(opening, study.Paragraph{Text: r.Constants})
		}
		return opening
	}
	text := "This report holds the results of Bandeira, Scheinberg and Vicente, “Convergence of trust-region methods based " +
		"on probabilistic models” (arXiv:1304.2808), against runs of the algorithms themselves. At each iteration a coin " +
		"makes the model accurate with probability p, and otherwise an adversary makes it. Lemmas and theorems carry the " +
		"paper's numbers, and the last section has the notation."
	return []study.Paragraph{{Label: setting.Label, Text: text}}
}

func (r *Result) lead() study.Section {
	lead := study.Section{Paragraphs: slices.Concat(r.opening(), []study.Paragraph{
		{Label: "Finding", Text: r.finding() + " " + r.summary()},
		{Text: fmt.Sprintf("The seed is %d and the preset %s. The chance that any true claim is reported as violated is at "+
			"most %g. Made by trustwalk %s.", r.Seed, r.Preset, r.Alpha, study.Version)},
	})}
	if r.Sabotage != "" {
		lead.Paragraphs = append(lead.Paragraphs, study.Paragraph{Label: "Sabotage", Text: r.sabotageNote()})
	}
	if r.Assumptions != nil {
		assumptions := study.Table{Title: "The paper's assumptions on this setup", Header: []string{"assumption", "standing", "evidence"}}
		for _, e := range r.Assumptions {
			assumptions.Add(e.Statement, string(e.Standing), e.Detail)
		}
		lead.Tables = append(lead.Tables, assumptions)
	}
	all := r.Table()
	all.Title = fmt.Sprintf("All claims in one table (%d)", len(all.Rows))
	all.Folded = true
	lead.Tables = append(lead.Tables, all)
	return lead
}

// finding gives the answer in one sentence.
func (r *Result) finding() string {
	for _, trouble := range []theory.Verdict{theory.Violated, theory.Inconclusive} {
		var ids []string
		for _, o := range r.Claims {
			if o.Verdict == trouble {
				ids = append(ids, o.ID)
			}
		}
		if ids != nil {
			return subject(ids) + " " + string(trouble) + "."
		}
	}
	return "The runs agree with every claim that was checked."
}

// group is the outcomes of the claims on one subject.
type group struct {
	title    string
	outcomes []Outcome
}

// groups divides the outcomes, without changing their order. Claims of no built-in group are the user's own.
func (r *Result) groups() []group {
	titles := map[string]string{}
	for _, g := range theory.Groups() {
		titles[g.Name] = g.Title
	}
	var groups []group
	for i, o := range r.Claims {
		if i == 0 || o.Group != r.Claims[i-1].Group {
			title, builtIn := titles[o.Group]
			if !builtIn {
				title = "Your own claims"
			}
			groups = append(groups, group{title: title})
		}
		last := &groups[len(groups)-1]
		last.outcomes = append(last.outcomes, o)
	}
	return groups
}

// groupSection folds each claim that passed. It leaves out the figures that the page has shown already.
func (r *Result) groupSection(g group, shown []figure.Figure) study.Section {
	section := study.Section{Title: g.title, Map: r.mapOf(g)}
	if section.Map != nil {
		section.Paragraphs = []study.Paragraph{{Text: "In the map, each result rests on those that its lines lead up to. Point at one to see them."}}
	}
	for _, o := range g.outcomes {
		part := o.Section()
		part.Open = o.Reason != "" || len(r.Claims) <= 3
		part.Figures = slices.DeleteFunc(slices.Clone(part.Figures), func(f figure.Figure) bool {
			return slices.ContainsFunc(shown, func(other figure.Figure) bool { return other.Name == f.Name })
		})
		section.Parts = append(section.Parts, part)
	}
	return section
}

// mapOf returns the claims of a group, and those of other groups that they rest on. It returns nil where a map
// would say nothing, because fewer than three of the group's claims rest on one another.
func (r *Result) mapOf(g group) []study.Node {
	inGroup := func(id string) bool {
		return slices.ContainsFunc(g.outcomes, func(o Outcome) bool { return o.ID == id })
	}
	var nodes []study.Node
	links := 0
	for _, o := range r.Claims {
		node := study.Node{ID: o.ID, Verdict: string(o.Verdict)}
		if inGroup(o.ID) {
			node.RestsOn = o.RestsOn
			if slices.ContainsFunc(o.RestsOn, inGroup) {
				links++
			}
		} else if !slices.ContainsFunc(g.outcomes, func(above Outcome) bool { return slices.Contains(above.RestsOn, o.ID) }) {
			continue
		}
		nodes = append(nodes, node)
	}
	if links < 3 {
		return nil
	}
	return nodes
}

// Section returns the claim's part of a report.
func (o Outcome) Section() study.Section {
	rows := study.Table{
		Title:  fmt.Sprintf("Scenarios (%d), as flags of trustwalk run", len(o.Rows)),
		Folded: len(o.Rows) > 6,
		Header: []string{"scenario", "predicted", "measured", "cases", "verdict"},
	}
	for _, r := range o.Rows {
		rows.Add(r.Scenario, r.Predicted, r.Measured, number.Brief(r.Checked), string(r.Verdict))
	}
	s := study.Section{
		ID:      o.ID,
		Title:   o.Title,
		Verdict: string(o.Verdict),
		Paragraphs: []study.Paragraph{
			proseOf("Statement", o.Statement, o.Marked.Statement),
			proseOf("How it was tested", o.Method, o.Marked.Method),
			{Label: "Result", Text: fmt.Sprintf("%s, on %d cases from %d runs. %s", o.Measured, o.Checked, o.Runs, o.Power)},
		},
		Tables:   []study.Table{rows},
		Figures:  o.Figures,
		Commands: []study.Paragraph{{Label: "To repeat it", Text: o.Command}},
	}
	if o.Reason != "" {
		text := fmt.Sprintf("It is %s: %s", o.Verdict, o.trouble())
		s.Paragraphs = append(s.Paragraphs, study.Paragraph{Label: "Why", Text: text})
	}
	if o.Violation != nil {
		s.Commands = append(s.Commands, study.Paragraph{Label: "To replay the violation", Text: o.Replay})
	}
	return s
}

// proseOf prefers the text whose formulas are marked. A claim outside any group has none.
func proseOf(label, plain, marked string) study.Paragraph {
	if marked == "" {
		return study.Paragraph{Label: label, Text: plain}
	}
	return study.Paragraph{Label: label, Text: marked, Math: true}
}
