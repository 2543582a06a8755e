package compare

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo/baseline"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/setting"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// mildRosenbrock is a race on 10(x₂ − x₁²)² + (1 − x₁)² in n variables, of which all but two play no part.
func mildRosenbrock(n int, budget int64, targets ...float64) race {
	x0 := make([]float64, n)
	x0[0], x0[1] = -1.2, 1
	f := problem.Func(n, func(x []float64) float64 {
		across, along := x[1]-x[0]*x[0], 1-x[0]
		return 10*across*across + along*along
	})
	return race{f: f, x0: x0, targets: targets, budget: budget}
}

// A trial is one experiment of the paper's Section 6.
type trial struct {
	name, title string
	race        race
	methods     []baseline.Method
	// reported has, for each method, the paper's evaluations and the value that they reached.
	reported []reported
}

type reported struct{ evaluations, value float64 }

func designTrial() trial {
	return trial{
		name:  "section-6-designs",
		title: "a fixed set of points against random ones",
		race:  mildRosenbrock(2, 20_000, 1e-4, 1e-6, 1e-8),
		methods: []baseline.Method{
			onSamples("coordinate set", "least-Frobenius-norm interpolation at x and x ± δeᵢ",
				sampled.Fit{Kind: sampled.Frobenius, Design: sampled.Coordinate}),
			onSamples("random sets", "least-Frobenius-norm interpolation at x and 4 fresh Gaussian points",
				sampled.Fit{Kind: sampled.Frobenius}),
		},
		reported: []reported{{evaluations: 8500, value: 1e-4}, {evaluations: 2700, value: 1e-6}},
	}
}

// sparsityTrial gives each model the number of points that it has by default.
func sparsityTrial() trial {
	return trial{
		name:  "section-6-sparsity",
		title: "a sparse Hessian in ten variables",
		race:  mildRosenbrock(10, 5000, 2.5e-5, 5e-8, 4e-11),
		methods: []baseline.Method{
			onSamples("ℓ₁, fresh", "least-ℓ₁-norm interpolation at x and 60 fresh Gaussian points",
				sampled.Fit{Kind: sampled.Sparse}),
			onSamples("ℓ₁, reused", "least-ℓ₁-norm interpolation at x and 60 reused Gaussian points",
				sampled.Fit{Kind: sampled.Sparse, Reuse: true}),
			onSamples("Frobenius", "least-Frobenius-norm interpolation at x and 20 reused Gaussian points",
				sampled.Fit{Kind: sampled.Frobenius, Reuse: true}),
		},
		reported: []reported{
			{evaluations: 494, value: 4e-11},
			{evaluations: 185, value: 5e-8},
			{evaluations: 346, value: 2.5e-5},
		},
	}
}

func (r *Result) addSection6(ctx context.Context, request Request) error {
	for _, t := range []trial{designTrial(), sparsityTrial()} {
		rows, section, err := t.run(ctx, request)
		if err != nil {
			return err
		}
		r.Section6 = append(r.Section6, rows...)
		goal := "In the experiment on " + t.title + ", to reach f = " + setting.Number(t.race.targets[0])
		r.findings = append(r.findings, cheapest(rows, goal))
		r.sections = append(r.sections, section)
	}
	return nil
}

func (t trial) run(ctx context.Context, request Request) ([]Contender, study.Section, error) {
	// The table's targets come first. The figure has two in each decade above the last of them.
	shown := t.race.targets
	all := t.race
	all.targets = slices.Clone(shown)
	for exponent := 0.5; math.Pow(10, exponent) > slices.Min(shown); exponent -= 0.5 {
		all.targets = append(all.targets, math.Pow(10, exponent))
	}
	costs, err := request.costs(ctx, t.methods, []race{all})
	if err != nil {
		return nil, study.Section{}, err
	}
	cost := func(m, run, target int) float64 { return costs[m][run][0][target] }

	header := []string{"method"}
	for _, target := range shown {
		header = append(header, fmt.Sprintf("to %.2g", target))
	}
	rows, tables := request.tabulate(t.methods, header, cost)
	tables[0].Header = append(tables[0].Header, "paper")
	for m, paper := range t.reported {
		rows[m].Targets = shown
		tables[0].Rows[m] = append(tables[0].Rows[m], fmt.Sprintf("%g to %.2g", paper.evaluations, paper.value))
	}
	text := fmt.Sprintf("Evaluations until 10(x₂ − x₁²)² + (1 − x₁)² is that small, in %d variables from %v: the "+
		"median and the range over %d seeds. ∞ is not within %d. The function and the paper's counts, each of a "+
		"single run, are second-hand. The start and the settings are ours, so the counts are not like for like.",
		len(all.x0), all.x0, request.Runs, all.budget)
	return rows, study.Section{
		Title:      "The paper's Section 6: " + t.title,
		Paragraphs: []study.Paragraph{{Text: text}},
		Tables:     tables,
		Figures:    []figure.Figure{t.progress(all.targets, request.Runs, cost)},
	}, nil
}

// progress draws the median cost of each target, beside the paper's counts.
func (t trial) progress(targets []float64, runs int, cost score) figure.Figure {
	f := figure.Figure{
		Name:    t.name,
		Title:   "Section 6: " + t.title,
		Caption: "The median over the seeds. A lone mark is the paper's single run, with settings that we do not know.",
		X:       figure.Axis{Label: "evaluations", Scale: figure.Log},
		Y:       figure.Axis{Label: "least value of f", Scale: figure.Log},
	}
	falling := slices.Compact(slices.Sorted(slices.Values(targets)))
	slices.Reverse(falling)
	for m, method := range t.methods {
		line := figure.Series{Label: method.Name, Kind: figure.Line, Color: m + 1}
		for _, target := range falling {
			costs := make([]float64, runs)
			for run := range costs {
				costs[run] = cost(m, run, slices.Index(targets, target))
			}
			if !math.IsInf(median(costs), 1) {
				line.Add(median(costs), target)
			}
		}
		paper := figure.Series{Label: method.Name + ", in the paper", Kind: figure.Points, Color: m + 1}
		paper.Add(t.reported[m].evaluations, t.reported[m].value)
		f.Series = append(f.Series, line, paper)
	}
	return f
}
