package run

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/study/internal/setting"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Ending is how a run or a minimization ended.
type Ending struct {
	Status      algo.Status   `json:"status"`
	Error       string        `json:"error,omitempty"`
	Iterations  int64         `json:"iterations"`
	Evaluations int64         `json:"evaluations"`
	X           figure.Values `json:"x"`
	F           study.Number  `json:"f"`
}

func endingOf(end algo.Result) Ending {
	e := Ending{
		Status:      end.Status,
		Iterations:  end.Iterations,
		Evaluations: end.Evaluations,
		X:           end.X,
		F:           study.Number(end.F),
	}
	if end.Err != nil {
		e.Error = end.Err.Error()
	}
	return e
}

// Table has a row for each field but the error. It shows at most 20 coordinates.
func (e Ending) Table() study.Table {
	var coordinates []string
	for _, x := range e.X[:min(len(e.X), 20)] {
		coordinates = append(coordinates, number.Digits(x, 10))
	}
	if len(e.X) > len(coordinates) {
		coordinates = append(coordinates, fmt.Sprintf("… (%d in all)", len(e.X)))
	}
	return study.Table{Rows: [][]string{
		{"status", string(e.Status)},
		{"iterations", fmt.Sprint(e.Iterations)},
		{"evaluations", fmt.Sprint(e.Evaluations)},
		{"x", strings.Join(coordinates, ", ")},
		{"f", number.Digits(e.F, 10)},
	}}
}

// Result is a finished run. Unless it was recorded with figures, they show only its end.
type Result struct {
	Ending
	// Measure is ‖∇f‖ at the end or, for Algorithm 5.1, τ.
	Measure     study.Number `json:"measure"`
	Log10Radius study.Number `json:"log10_radius"`
	Walk        int64        `json:"walk"`
	Seed        uint64       `json:"seed"`
	Run         int          `json:"run"`
	// Samples counts the noisy values of f, and may overflow where its logarithm does not. Both are nil for exact values.
	Samples      *study.Number `json:"samples,omitempty"`
	Log10Samples *study.Number `json:"log10_samples,omitempty"`
	// Collapsed is set if a precision-exhausted run lost its radius far from stationarity, and not at the floor.
	Collapsed bool `json:"collapsed"`
	// Obstacle says why the run is pinned where it ended, if it is; see [algo.Result.Obstacle].
	Obstacle string `json:"obstacle,omitempty"`
	// Constants says where those of the claims came from.
	Constants string  `json:"constants,omitempty"`
	Checks    []Check `json:"checks,omitempty"`
	// Spec has its defaults and estimates written out.
	Spec experiment.Spec `json:"experiment"`
	// End is the end as the algorithm reported it.
	End algo.Result `json:"-"`

	setup    algo.Setup
	sample   *trace.Sample
	sabotage string
	aimed    bool
}

// Err returns an error that names a violated claim or else, if the run failed, the cause.
func (r *Result) Err() error {
	for _, check := range slices.Backward(r.Checks) {
		if check.Verdict == theory.Violated {
			return fmt.Errorf("%w: %s", study.ErrViolated, check.ID)
		}
	}
	return r.End.Err
}

// Table shows the end of the run, and the verdict of each check.
func (r *Result) Table() study.Table {
	table := r.Ending.Table()
	table.Add(trace.MeasureName(r.setup), number.Digits(r.Measure, 4))
	table.Add("δ", r.End.Radius.String())
	if r.Samples != nil {
		table.Add("samples", r.End.Samples.String())
	}
	if cause := r.cause(); cause != "" {
		table.Add("cause", cause)
	}
	for _, check := range r.Checks {
		table.Add(check.ID, check.String())
	}
	return table
}

// cause says what the status leaves open about the end of the run.
func (r *Result) cause() string {
	switch {
	case r.Obstacle != "":
		return r.Obstacle
	case r.Collapsed:
		return "the radius collapsed far from stationarity: f still falls from here, but the models did not find the way"
	case r.Status == algo.PrecisionExhausted:
		return "the run reached the floor of float64"
	case r.Status == algo.Stalled:
		return "the radius is too small ever to recover; --no-stall follows it further down"
	}
	return ""
}

// Text lays the result out for a terminal of the given width.
func (r *Result) Text(width int) string {
	text := plain.Table(r.Table(), width)
	if r.Constants != "" {
		text += plain.Paragraph(r.Constants, width)
	}
	return text
}

// Page returns the report.
func (r *Result) Page() study.Page {
	about := setting.Of(r.Spec)
	done := fmt.Sprintf("This is run %d of seed %d.", r.Run, r.Seed)
	if r.sabotage != "" {
		done += " The method is broken on purpose, by the sabotage " + r.sabotage + "."
	}
	if r.aimed {
		done += " The first bad models were aimed by hand."
	}
	section := study.Section{
		Paragraphs: append(about.Paragraphs(done), study.Paragraph{Label: "Finding", Text: r.finding()}),
		Tables:     []study.Table{r.Table()},
		Figures:    r.sample.Figures(r.setup),
	}
	return study.Page{Title: "One run of " + about.Subject(), Sections: []study.Section{section}}
}

// finding says in plain words how the run ended, and what the checks found.
func (r *Result) finding() string {
	outcomes := map[algo.Status]string{
		algo.Converged:          "converged after",
		algo.Censored:           "had not converged when it was stopped after",
		algo.Stalled:            "stalled after",
		algo.PrecisionExhausted: "could go no further after",
		algo.Failed:             "ended in an error after",
	}
	text := fmt.Sprintf("The run %s %s, with f = %s and %s = %s", outcomes[r.Status],
		setting.Counted(r.Iterations, "iteration"), setting.Number(float64(r.F)),
		trace.MeasureName(r.setup), setting.Number(float64(r.Measure)))
	if why := cmp.Or(r.Error, r.cause()); why != "" {
		text += ": " + why
	}
	text += "."
	var violated []string
	for _, check := range r.Checks {
		if check.Verdict == theory.Violated {
			violated = append(violated, check.ID)
		}
	}
	if violated != nil {
		text += " It violated " + setting.List(violated, "and") + "."
	} else if r.Checks != nil {
		text += " No claim that was checked was violated; the table has the verdicts."
	}
	return text
}

// WalkFigure shows the walk W with the logarithm of the radius.
func (r *Result) WalkFigure() figure.Figure { return r.sample.Walk(r.setup) }

// MeasureFigure shows the distance from stationarity. Its first series is the algorithm's own measure.
func (r *Result) MeasureFigure() figure.Figure { return r.sample.Measure(r.setup) }

// PathFigure shows the iterates, over the contours of f. There is none unless there are 2 to 100 variables.
func (r *Result) PathFigure(f problem.Function) (figure.Figure, bool) {
	return r.sample.Path(f)
}
