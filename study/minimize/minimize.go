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
}

// Run carries out the search. It always returns a result, which has the best point so far even if there is
// an error.
func Run(ctx context.Context, r Request) (*Result, error) {
	end, interrupted := minimize.Minimize(ctx, r.Function, r.X0, r.Search)
	if closer, ok := r.Function.(io.Closer); ok {
		end.Err = cmp.Or(end.Err, closer.Close())
	}
	ending := run.Ending{
		Status:      end.Status,
		Iterations:  end.Iterations,
		Evaluations: end.Evaluations,
		X:           end.X,
		F:           study.Number(end.F),
	}
	if end.Err != nil {
		ending.Status = algo.Failed
		ending.Error = end.Err.Error()
	}
	return &Result{Ending: ending}, cmp.Or(interrupted, end.Err)
}

// Text lays the result out for a terminal of the given width.
func (r *Result) Text(width int) string { return plain.Table(r.Table(), width) }

// Page returns the report.
func (r *Result) Page() study.Page {
	return study.Page{Title: "A minimization", Sections: []study.Section{{Tables: []study.Table{r.Table()}}}}
}
