package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func runCommand() command {
	return command{
		use: "run [FILE.toml]", short: "Make one run, with its trace and figures",
		long: "Make one run. With the flags and seed of a sweep's cell, --run I replays run I of that cell.",
		example: "  trustwalk run --problem rosenbrock --model taylor --solver exact --p 0.6 --out one-run\n" +
			"  trustwalk run --p 0.5 --seed 1 --run 17 --trace trace.csv\n  trustwalk run --problem hill --iterations 500 --check lemma-3.1",
		flags: func(f *flags) {
			f.addSpec(experiment.Default(), everything)
			f.addSeed()
			f.add("run", kindCount, "0", "the number of the run, from 0")
			f.add("check", kindName, "", "claims about steps and paths to check on this run", claimIDs()...)
			f.add("sabotage", kindName, "", "break the method on purpose", sabotageNames()...)
			f.add("aims", kindPoint, "", "in two variables, the directions of the first bad models, in degrees from the x axis; then --bad takes over")
			f.add("trace", kindPath, "", "write one row of CSV for each iteration to this file, or - for standard output").local = true
			f.addWorkers()
			f.cmd.Flags().Lookup("workers").Hidden = true // accepted, so that a sweep's flags can be pasted
			f.addOutput("")
		},
		plan: planRun,
	}
}

// ending is how a run or a minimization ended.
type ending struct {
	Status      algo.Status   `json:"status"`
	Error       string        `json:"error,omitempty"`
	Iterations  int64         `json:"iterations"`
	Evaluations int64         `json:"evaluations"`
	X           figure.Values `json:"x"`
	F           number        `json:"f"`
}

func errorText(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}

func (e ending) table() report.Table {
	coordinates := []string{}
	for _, x := range e.X[:min(len(e.X), 20)] {
		coordinates = append(coordinates, digits(x, 10))
	}
	if len(e.X) > len(coordinates) {
		coordinates = append(coordinates, fmt.Sprintf("… (%d in all)", len(e.X)))
	}
	return report.Table{Rows: [][]string{
		{"status", string(e.Status)}, {"iterations", fmt.Sprint(e.Iterations)}, {"evaluations", fmt.Sprint(e.Evaluations)},
		{"x", strings.Join(coordinates, ", ")}, {"f", digits(e.F, 10)},
	}}
}

type runDocument struct {
	header
	ending
	Measure     number          `json:"measure"`
	Log10Radius number          `json:"log10_radius"`
	Walk        int64           `json:"walk"`
	Seed        uint64          `json:"seed"`
	Run         int             `json:"run"`
	Constants   string          `json:"constants,omitempty"`
	Checks      []trace.Check   `json:"checks,omitempty"`
	Spec        experiment.Spec `json:"experiment"`
}

// longestRetrace is the horizon up to which a trace shows each iteration of a skipped excursion.
const longestRetrace = 10_000_000

// oneRun is a run with all who watch it.
type oneRun struct {
	*call
	*trace.Prepared
	document runDocument
	sample   trace.Sample
	result   algo.Result
}

func planRun(c *call) (work func() error, err error) {
	request := trace.Request{Seed: c.seed(), Run: int(c.count("run", 0, math.MaxInt)), Spec: c.spec(), Sabotage: c.sabotage(), Aims: read(c.flags, "aims", input.Point)}
	if c.workers(); c.text("trace") == "-" {
		c.refuse("it would share standard output with --trace -", "json")
	}
	if c.err != nil {
		return nil, c.err
	}
	if c.given("check") {
		if request.Claims, err = c.monitored("check", c.claims("check"), algo.Algorithm(request.Spec.Algorithm)); err != nil {
			return nil, err
		}
	}
	r := &oneRun{call: c}
	if r.Prepared, err = request.Prepare(); err != nil {
		return nil, err
	}
	r.document = runDocument{header: headerOf("run"), Seed: request.Seed, Run: request.Run, Constants: r.Constants, Spec: r.Spec}
	r.sample.SecondOrder = r.Setup.Method.Algorithm == algo.Alg51
	if r.Setup.Skip == algo.Jump && r.Spec.Iterations <= longestRetrace && (c.given("trace") || c.given("out")) {
		r.Setup.Skip = algo.Retrace
	}
	return r.work, c.claimFolder()
}

func (r *oneRun) work() error {
	var paths []string
	if dir := r.path("out"); dir != "" {
		// An interrupted run must not leave a trace in a folder that nothing owns.
		if err := r.reserve(dir); err != nil {
			return err
		}
		paths = append(paths, filepath.Join(dir, traceName))
	}
	var sinks []io.Writer
	if r.text("trace") == "-" {
		sinks, r.stdout = append(sinks, r.stdout), r.stderr
	} else if path := r.path("trace"); path != "" && (paths == nil || filepath.Clean(path) != paths[0]) {
		paths = append(paths, path)
	}
	if err := r.perform(paths, sinks); err != nil {
		return err
	}
	d, result := &r.document, r.result
	d.ending = ending{result.Status, errorText(result.Err), result.Iterations, result.Evaluations, result.X, number(result.F)}
	d.Measure, d.Log10Radius, d.Walk = number(result.Measure), number(result.Radius.Log10()), result.Walk
	table := d.table()
	table.Add(trace.MeasureName(r.Setup), digits(result.Measure, 4))
	table.Add("δ", result.Radius.String())
	violated := r.judge(&table)
	text := table.Text(r.width())
	if d.Constants != "" {
		text += r.paragraph(d.Constants)
	}
	return cmp.Or(publish(r.call, d, text, func() report.Page {
		r.sample.Finish(result)
		return report.Page{Title: "One run", Sections: []report.Section{{Tables: []report.Table{table}, Figures: r.sample.Figures(r.Setup)}}}
	}), violated, result.Err)
}

// perform opens each of the files, and then makes the run.
func (r *oneRun) perform(paths []string, sinks []io.Writer) error {
	if len(paths) > 0 {
		return disk.Write(paths[0], func(w io.Writer) error { return r.perform(paths[1:], append(sinks, w)) })
	}
	runner, err := algo.NewRunner(r.Setup)
	if err != nil {
		return err
	}
	rows, sampled := trace.NewWriter(io.MultiWriter(sinks...), r.Setup), r.path("out") != ""
	r.result, err = runner.Run(r.ctx, r.document.Seed, r.document.Run, func(it *algo.Iteration) {
		if r.Observe(it); sampled {
			r.sample.Observe(it)
		}
		if sinks != nil {
			if rows.Observe(it); rows.Err() != nil {
				runner.Halt()
			}
		}
	})
	return cmp.Or(err, rows.Flush())
}

// judge adds the outcome of each check to the document and the table.
func (r *oneRun) judge(table *report.Table) (violated error) {
	r.document.Checks = r.Checks()
	for _, check := range r.document.Checks {
		if table.Add(check.ID, check.String()); check.Verdict == theory.Violated {
			violated = fmt.Errorf("%w: %s", errViolated, check.ID)
		}
	}
	return violated
}
