package compare

import (
	"context"
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/baseline"
	"github.com/trustwalk/trustwalk/study"
)

func (r *Result) addSection2(ctx context.Context, request Request, s algo.Setup) error {
	const budget = 200_000
	methods := []baseline.Method{
		baseline.Compass(),
		baseline.RandomDirections(),
		baseline.RandomSearch(),
		quadraticTrustRegion(),
		baseline.Practical(),
	}
	least := request.Least
	targets := []float64{least + 1e-6, least + 1e-8, least + 1e-14}
	costs, err := request.costs(ctx, methods, []race{{f: s.Problem, x0: s.X0, targets: targets, budget: budget}})
	if err != nil {
		return err
	}
	header := []string{"method", "to 1e-6", "to 1e-8", "to 1e-14"}
	rows, tables := request.tabulate(methods, header, func(m, run, target int) float64 {
		return costs[m][run][0][target]
	})
	text := fmt.Sprintf("Evaluations until f is that close to %g, from %v: the median and the range over %d seeds. ∞ "+
		"is not within %d.",
		least, s.X0, request.Runs, budget)
	if request.Spec == nil {
		tables[0].Header = append(tables[0].Header, "paper")
		for m, count := range []string{"11307", "5756", "3724", "62", "–"} {
			tables[0].Rows[m] = append(tables[0].Rows[m], count)
		}
		text += " The paper gives no start point or settings, and only its last count is known to be for 1e-14, so " +
			"the counts are not like for like."
	}
	r.Section2 = rows
	r.findings = append(r.findings, cheapest(rows, fmt.Sprintf("To bring f within 10⁻⁶ of %g", least)))
	r.sections = append(r.sections, study.Section{
		Title:      "The methods of the paper's Section 2",
		Paragraphs: []study.Paragraph{{Text: text}},
		Tables:     tables,
	})
	return nil
}
