package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/setting"
)

// Page returns the report.
func (r *Result) Page() study.Page {
	title := "Derivative-free methods side by side"
	done := fmt.Sprintf("Methods that see only values of f are compared by the number of values that they need, over "+
		"%s from %d on. Each section has its functions, its targets and the settings of its methods.",
		setting.Counted(int64(r.request.Runs), "seed"), r.request.Seed)
	opening := []study.Paragraph{{Label: setting.Label, Text: done}}
	if r.Section2 != nil {
		resolved, _ := r.request.spec().Resolved() // The comparison has built it before.
		about := setting.Of(resolved).Only(Takes)
		if len(r.sections) == 1 {
			title += " on " + about.Function()
		} else {
			done += " The rest of this paragraph is about the first."
		}
		opening = about.Paragraphs(done)
	}
	lead := study.Section{Paragraphs: append(opening, study.Paragraph{Label: "Finding", Text: strings.Join(r.findings, " ")})}
	return study.Page{Title: title, Sections: slices.Concat([]study.Section{lead}, r.sections)}
}

// leaders names the methods whose median at a target is the best one, which pick chooses.
func leaders(rows []Contender, target int, pick func([]float64) float64) (names string, best float64) {
	var medians []float64
	for _, row := range rows {
		medians = append(medians, median(row.Results[target]))
	}
	best = pick(medians)
	var all []string
	for i, row := range rows {
		if medians[i] == best {
			all = append(all, "“"+row.Name+"”")
		}
	}
	return setting.List(all, "and"), best
}

// cheapest says which method needs the fewest evaluations for the first target, which goal puts into words.
func cheapest(rows []Contender, goal string) string {
	names, cost := leaders(rows, 0, slices.Min)
	if math.IsInf(cost, 1) {
		return fmt.Sprintf("%s, no method succeeds on most seeds.", goal)
	}
	return fmt.Sprintf("%s, the fewest evaluations are those of %s: a median of %s.", goal, names, setting.Number(cost))
}
