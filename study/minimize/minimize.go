// Package minimize minimizes a function from its values alone, and reports how the search ended.
package minimize

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/minimize"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/run"
)

// Takes reports whether a parameter of an experiment means anything to this study.
func Takes(p experiment.Parameter) bool { return p.Group == experiment.OfObjective }

// Request describes a minimization.
type Request struct {
	// Function is closed after the search if it is an [io.Closer], as an external program is. An error in
	// closing it fails the minimization.
	Function problem.Function
	X0       []float64
	Search   minimize.Options
}

// Validate reports what [Run] would refuse.
func (r Request) Validate() error {
	if len(r.X0) > minimize.MaxDim {
		return fmt.Errorf("minimize takes up to %d variables, not %d", minimize.MaxDim, len(r.X0))
	}
	return nil
}

// Result is the best point that was found.
type Result struct {
	run.Ending
	// Reason says why the point could not be confirmed, if the status is precision-exhausted.
	Reason string `json:"reason,omitempty"`

	history history
}

// Run carries out the search. It always returns a result, which has the best point so far even if there is
// an error.
func Run(ctx context.Context, r Request) (*Result, error) {
	result := &Result{}
	options := r.Search
	options.Observe = func(x []float64, f float64) {
		result.history.add(f)
		if r.Search.Observe != nil {
			r.Search.Observe(x, f)
		}
	}
	end, interrupted := minimize.Minimize(ctx, r.Function, r.X0, options)
	if closer, ok := r.Function.(io.Closer); ok {
		end.Err = cmp.Or(end.Err, closer.Close())
	}
	result.Ending = run.Ending{
		Status:      end.Status,
		Iterations:  end.Iterations,
		Evaluations: end.Evaluations,
		X:           end.X,
		F:           study.Number(end.F),
	}
	if end.Err != nil {
		result.Status = algo.Failed
		result.Error = end.Err.Error()
	} else {
		result.Reason = end.Reason
	}
	return result, cmp.Or(interrupted, end.Err)
}

// Text lays the result out for a terminal of the given width.
func (r *Result) Text(width int) string {
	text := plain.Table(r.Table(), width)
	if r.Reason != "" {
		text += plain.Paragraph(r.Reason+".", width)
	}
	return text
}

// Page returns the report.
func (r *Result) Page() study.Page {
	section := study.Section{Tables: []study.Table{r.Table()}, Figures: r.history.figures()}
	if why := cmp.Or(r.Error, r.Reason); why != "" {
		section.Paragraphs = []study.Paragraph{{Label: "Why it ended", Text: why + "."}}
	}
	return study.Page{Title: "A minimization", Sections: []study.Section{section}}
}
