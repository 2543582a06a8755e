package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/study/internal/setting"
)

// opening returns the title of the report, and its setting and finding in words.
func (r *Result) opening() (title string, paragraphs []study.Paragraph) {
	if len(r.Cells) == 0 {
		return "A sweep with no finished cell", nil
	}
	var specs []experiment.Spec
	for _, c := range r.Cells {
		specs = append(specs, c.Spec)
	}
	var varied []string
	for _, axis := range r.varying() {
		varied = append(varied, r.symbol(axis))
	}
	about := setting.Of(specs...)
	title = "The convergence of " + about.Subject()
	runs := setting.Counted(r.plan.Runs, "run")
	if r.plan.Precision > 0 {
		runs = fmt.Sprintf("up to %s, until the share converged is known to a precision of %g,", runs, r.plan.Precision)
	}
	if r.plan.Rare != "" {
		runs = "swarms with room for " + runs
	}
	done := fmt.Sprintf("This sweep makes %s with seed %d.", runs, r.Seed)
	if varied != nil {
		title += ", against " + setting.List(varied, "and")
		done = fmt.Sprintf("This sweep varies %s. It makes %s in each of %s, with seed %d.",
			setting.List(varied, "and"), runs, setting.Counted(int64(r.size), "cell"), r.Seed)
	}
	return title, append(about.Paragraphs(done), study.Paragraph{Label: "Finding", Text: r.finding()})
}

// finding says where runs converged least and most, and what became of the others.
func (r *Result) finding() string {
	if r.plan.Rare != "" {
		return r.rareFinding()
	}
	cells := slices.DeleteFunc(slices.Clone(r.Cells), func(c Cell) bool { return c.Runs == 0 })
	if len(cells) == 0 {
		return "There are no runs."
	}
	byShare := func(a, b Cell) int {
		return cmp.Compare(a.Shares[algo.Converged].Share, b.Shares[algo.Converged].Share)
	}
	worst, best := slices.MinFunc(cells, byShare), slices.MaxFunc(cells, byShare)
	share := func(c Cell) string { return setting.Count(c.Converged) + " of " + setting.Counted(c.Runs, "run") }
	var text string
	switch {
	case worst.Converged == worst.Runs:
		text = "Every run converged."
	case best.Converged == 0:
		text = "No run converged."
	case len(cells) == 1:
		text = share(best) + " converged."
	case byShare(worst, best) == 0:
		text = "The same share converged in each cell: " + share(best) + " in the first."
	default:
		text = fmt.Sprintf("The share that converged goes from %s at %s to %s at %s.",
			share(worst), r.label(worst.Cell), share(best), r.label(best.Cell))
	}
	text += otherEnds(cells)
	threshold := cells[0].threshold
	if !slices.ContainsFunc(cells, func(c Cell) bool { return !(math.Abs(c.threshold-threshold) < 1e-9) }) {
		text += " Theory puts the critical p at " + number.Digits(threshold, 3) + "."
	}
	return text
}

// otherEnds counts the runs of all cells that did not converge, by the way in which they ended.
func otherEnds(cells []Cell) string {
	var total Cell
	for _, c := range cells {
		total.Runs += c.Runs
		total.Stalled += c.Stalled
		total.Censored += c.Censored
		total.PrecisionExhausted += c.PrecisionExhausted
		total.Error += c.Error
	}
	var parts []string
	add := func(n int64, ending string) {
		if n > 0 {
			parts = append(parts, setting.Count(n)+" "+ending)
		}
	}
	add(total.Stalled, "stalled")
	add(total.Censored, "met the horizon first")
	add(total.PrecisionExhausted, "exhausted the precision of x")
	add(total.Error, "ended in an error")
	if parts == nil {
		return ""
	}
	return fmt.Sprintf(" Of %s in all, %s.", setting.Counted(total.Runs, "run"), setting.List(parts, "and"))
}
