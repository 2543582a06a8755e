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
	"github.com/trustwalk/trustwalk/study/internal/setting"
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
	// Spec, if not nil, is where the function came from, and Command otherwise the program that computes it.
	// They serve only to name it in the report.
	Spec    *experiment.Spec
	Command string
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

	request Request
	history history
}

// Run carries out the search. It always returns a result, which has the best point so far even if there is
// an error.
func Run(ctx context.Context, r Request) (*Result, error) {
	result := &Result{request: r}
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
	name, opening := r.request.about()
	section := study.Section{
		Paragraphs: append(opening, study.Paragraph{Label: "Finding", Text: r.finding()}),
		Tables:     []study.Table{r.Table()},
		Figures:    r.history.figures(),
	}
	if why := cmp.Or(r.Error, r.Reason); why != "" {
		section.Paragraphs = append(section.Paragraphs, study.Paragraph{Label: "Why it ended", Text: why + "."})
	}
	return study.Page{Title: "Minimizing " + name + " without derivatives", Sections: []study.Section{section}}
}

// about returns the name of the function, and the setting in words.
func (r Request) about() (name string, opening []study.Paragraph) {
	budget := cmp.Or(r.Search.Evaluations, int64(100*(len(r.X0)+1)))
	done := fmt.Sprintf("A trust-region method fits quadratic models to at most %s of f, with seed %d.",
		setting.Counted(budget, "value"), r.Search.Seed)
	if r.Search.Delta0 != 0 {
		done += " Its first radius is " + setting.Number(r.Search.Delta0) + "."
	}
	if r.Spec != nil {
		about := setting.Of(*r.Spec).Only(Takes)
		return about.Function(), about.Paragraphs(done)
	}
	name = "a function"
	if r.Command != "" {
		name = "the output of a program"
		done += " The values come from the program " + r.Command + "."
	}
	done += fmt.Sprintf(" The dimension is n = %d. The start is %s.", len(r.X0), setting.Point(r.X0))
	return name, []study.Paragraph{{Label: setting.Label, Text: done, Verbatim: true}}
}

func (r *Result) finding() string {
	steps := r.history.steps.Y
	if len(steps) == 0 {
		return "No finite value of f was obtained."
	}
	meanings := map[algo.Status]string{
		algo.Converged: "The search converged: f rises in every direction that was measured, which is evidence of a " +
			"local minimizer, and no proof.",
		algo.Censored:           "The search was stopped before it converged, so f may fall further.",
		algo.PrecisionExhausted: "Nothing lower was found, but the point could not be confirmed as a minimizer.",
		algo.Failed:             "The search ended in an error.",
	}
	return fmt.Sprintf("In %s, the best value went from %s to %s, at %s. %s", setting.Counted(r.Evaluations, "evaluation"),
		setting.Number(steps[0]), setting.Number(float64(r.F)), setting.Point(r.X), meanings[r.Status])
}
