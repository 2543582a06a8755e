package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/baseline"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/morewild"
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

func (d *comparison) moreWild() error {
	taus := []float64{1e-3, 1e-5, 1e-7}
	var races []race
	var dims []int
	newuoa := make([][]float64, len(taus))
	for i := 1; i <= morewild.Count; i++ {
		p, err := morewild.Get(i)
		if err != nil {
			return err
		}
		r := race{f: p.Function, x0: p.X0, budget: int64(100 * (len(p.X0) + 1))}
		for t, tau := range taus {
			r.targets, newuoa[t] = append(r.targets, p.Best+tau*(p.Function.Value(p.X0)-p.Best)), append(newuoa[t], cmp.Or(float64(p.NEWUOA[t]), math.Inf(1)))
		}
		races, dims = append(races, r), append(dims, len(p.X0))
	}
	methods := []baseline.Method{baseline.Practical(), quadraticTrustRegion(),
		onSamples("3.1, Frobenius", "least-Frobenius-norm interpolation", sampled.Fit{Kind: sampled.Frobenius, Reuse: true}), baseline.NelderMead(), baseline.CMAES()}
	costs, err := d.costs(methods, races)
	if err != nil {
		return err
	}
	column := func(m, run, target int) (all []float64) {
		if m == len(costs) {
			return newuoa[target]
		}
		for _, race := range costs[m][run] {
			all = append(all, race[target])
		}
		return all
	}
	methods = append(methods, baseline.Method{Name: "NEWUOA", Settings: "recorded counts of NLopt 2.7.1, with a first step of max{1, ‖x₀‖∞}"})
	s := report.Section{Title: "The 53 problems of Moré and Wild", Paragraphs: []report.Paragraph{{Text: fmt.Sprintf("Problems on which all but a share τ of the "+
		"possible decrease is reached within 100(n+1) evaluations: the median and the range over %d seeds. The defaults of minimize were chosen on these problems.", d.runs)}}}
	d.MoreWild, s.Tables = d.tabulate(methods, []string{"method", "τ = 1e-3", "τ = 1e-5", "τ = 1e-7"}, func(m, run, target int) float64 {
		return math.Round(morewild.Count * baseline.DataProfile(column(m, run, target), dims, 100))
	})
	for t, tau := range taus {
		pooled := make([][]float64, len(methods))
		for m := range methods {
			for run := range d.runs {
				pooled[m] = append(pooled[m], column(m, run, t)...)
			}
		}
		s.Figures = append(s.Figures, profiles(methods, pooled, slices.Repeat(dims, d.runs), tau)...)
	}
	d.sections = append(d.sections, s)
	return nil
}

func profiles(methods []baseline.Method, costs [][]float64, dims []int, tau float64) []figure.Figure {
	solved, caption := figure.Axis{Label: "share of problems solved", Max: 1}, "All seeds together."
	data := figure.Figure{Name: fmt.Sprintf("data-profile-%.0e", tau), Title: fmt.Sprintf("Data profile, τ = %.0e", tau), Caption: caption,
		X: figure.Axis{Label: "evaluations, in units of n + 1", Max: 100}, Y: solved}
	performance := figure.Figure{Name: fmt.Sprintf("performance-profile-%.0e", tau), Title: fmt.Sprintf("Performance profile, τ = %.0e", tau), Caption: caption,
		X: figure.Axis{Label: "evaluations over those of the best method", Scale: figure.Log, Min: 1, Max: 32}, Y: solved}
	for m, method := range methods {
		a := figure.Series{Label: method.Name, Kind: figure.Line, Color: m + 1}
		b := a
		for i := 0.0; i <= 200; i++ {
			a.Add(i/2, baseline.DataProfile(costs[m], dims, i/2))
			b.Add(math.Exp2(i/40), baseline.PerformanceProfile(costs, m, math.Exp2(i/40)))
		}
		data.Series, performance.Series = append(data.Series, a), append(performance.Series, b)
	}
	return []figure.Figure{data, performance}
}
