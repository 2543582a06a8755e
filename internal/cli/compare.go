package cli

import (
	"fmt"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/baseline"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func compareCommand() command {
	return command{
		use: "compare [FILE.toml]", short: "Set derivative-free methods side by side",
		long: "Compare the methods of the paper's Section 2 on Rosenbrock's function or on your own, and draw\n" +
			"data and performance profiles on the 53 problems of Moré and Wild.",
		example: "  trustwalk compare --study section-2 --runs 3",
		flags: func(f *flags) {
			f.add("study", kindName, "", "which part (default: both, or the first on a function of your own)", "section-2", "more-wild")
			f.add("runs", kindCount, "10", "seeds for each method")
			f.add("f-min", kindNumber, "0", "the least value of your own function")
			f.addSpec(experiment.Default(), ofTheObjective)
			f.addSeed()
			f.addWorkers()
			f.addOutput("")
		},
		plan: planCompare,
	}
}

type comparison struct {
	header
	Section2 []contender `json:"section_2,omitempty"`
	MoreWild []contender `json:"more_wild,omitempty"`

	c        *call
	runs     int
	sections []report.Section
}

type contender struct {
	Name     string `json:"name"`
	Settings string `json:"settings"`
	// Results[target][seed] is the evaluations needed or, on the benchmark, the problems solved.
	Results []figure.Values `json:"results"`
}

func planCompare(c *call) (func() error, error) {
	d := &comparison{header: headerOf("compare"), c: c, runs: int(c.count("runs", 1, 1000))}
	spec, study, least := c.spec(), c.name("study"), c.number("f-min")
	own := c.hasSpec()
	if !c.given("problem") && !c.given("objective") {
		spec.Problem = "rosenbrock"
	}
	if c.seed(); own && study == "more-wild" {
		c.refuse("it has problems of its own", "study")
	}
	setup, err := spec.Setup()
	if n := len(setup.X0); err == nil && n > experiment.MaxQuadraticDim {
		err = fmt.Errorf("compare takes up to %d variables, not %d", experiment.MaxQuadraticDim, n)
	}
	if c.workers(); err != nil {
		return nil, err
	}
	return func() error {
		if study != "more-wild" {
			err = d.section2(setup, least, own)
		}
		if err == nil && study != "section-2" && !own {
			err = d.moreWild()
		}
		if err != nil {
			return err
		}
		text := ""
		for _, s := range d.sections {
			text += "\n" + c.paragraph(s.Title) + s.Tables[0].Text(c.width()) + c.paragraph(s.Paragraphs[0].Text) + s.Tables[1].Text(c.width())
		}
		return publish(c, d, text[1:], func() report.Page { return report.Page{Title: "Methods side by side", Sections: d.sections} })
	}, c.claimFolder()
}

// race is one problem with its targets.
type race struct {
	f           problem.Function
	x0, targets []float64
	budget      int64
}

// costs returns the evaluations of [method][seed][race][target].
func (d *comparison) costs(methods []baseline.Method, races []race) ([][][][]float64, error) {
	all, seed := make([][][][]float64, len(methods)), d.c.seed()
	group, ctx := errgroup.WithContext(d.c.ctx)
	group.SetLimit(d.c.workers())
	advance := d.c.progress(int64(len(methods)*d.runs*len(races)), "runs")
	for m, method := range methods {
		for run := range d.runs {
			row := make([][]float64, len(races))
			all[m] = append(all[m], row)
			for i, r := range races {
				group.Go(func() (err error) {
					row[i], err = method.Costs(ctx, r.f, r.x0, r.targets, r.budget, seed+uint64(run))
					advance(1)
					return err
				})
			}
		}
	}
	return all, group.Wait()
}

func onSamples(name, models string, fit sampled.Fit) baseline.Method {
	m := algo.NewMethod(algo.Alg31)
	m.Solver = subproblem.Exact{}
	return baseline.TrustRegion(name, "Algorithm 3.1 with its defaults, δ₀ = max{1, ‖x₀‖∞} and exact steps, on "+models+" with reused Gaussian points", m, fit)
}

func quadraticTrustRegion() baseline.Method {
	return onSamples("3.1, quadratic", "quadratic interpolation", sampled.Fit{Kind: sampled.Quadratic, Reuse: true})
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// spread writes the median and the range.
func spread(values []float64) string {
	text := func(x float64) string {
		if math.IsInf(x, 1) {
			return "∞"
		}
		return fmt.Sprint(x)
	}
	if slices.Min(values) == slices.Max(values) {
		return text(values[0])
	}
	return text(median(values)) + " (" + text(slices.Min(values)) + "–" + text(slices.Max(values)) + ")"
}

// tabulate makes a row for each method, with the spread over the seeds of result(method, seed, target).
func (d *comparison) tabulate(methods []baseline.Method, header []string, result func(m, run, target int) float64) (rows []contender, tables []report.Table) {
	tables = []report.Table{{Header: header}, {Header: []string{"method", "settings"}}}
	for m, method := range methods {
		row, cells := contender{method.Name, method.Settings, make([]figure.Values, 3)}, []string{method.Name}
		for target := range row.Results {
			for run := range d.runs {
				row.Results[target] = append(row.Results[target], result(m, run, target))
			}
			cells = append(cells, spread(row.Results[target]))
		}
		rows = append(rows, row)
		tables[0].Add(cells...)
		tables[1].Add(method.Name, method.Settings)
	}
	return rows, tables
}

func (d *comparison) section2(s algo.Setup, least float64, own bool) error {
	const budget = 200_000
	methods := []baseline.Method{baseline.Compass(), baseline.RandomDirections(), baseline.RandomSearch(), quadraticTrustRegion(), baseline.Practical()}
	costs, err := d.costs(methods, []race{{s.Problem, s.X0, []float64{least + 1e-6, least + 1e-8, least + 1e-14}, budget}})
	if err != nil {
		return err
	}
	var tables []report.Table
	d.Section2, tables = d.tabulate(methods, []string{"method", "to 1e-6", "to 1e-8", "to 1e-14"}, func(m, run, target int) float64 { return costs[m][run][0][target] })
	text := fmt.Sprintf("Evaluations until f is that close to %g, from %v: the median and the range over %d seeds. ∞ is not within %d.", least, s.X0, d.runs, budget)
	if !own {
		tables[0].Header = append(tables[0].Header, "paper")
		for m, count := range []string{"11307", "5756", "3724", "62", "–"} {
			tables[0].Rows[m] = append(tables[0].Rows[m], count)
		}
		text += " The paper gives no start point or settings, and only its last count is known to be for 1e-14, so the counts are not like for like."
	}
	d.sections = append(d.sections, report.Section{Title: "The methods of the paper's Section 2", Paragraphs: []report.Paragraph{{Text: text}}, Tables: tables})
	return nil
}
