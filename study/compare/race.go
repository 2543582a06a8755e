package compare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/baseline"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// race is one problem with its targets.
type race struct {
	f           problem.Function
	x0, targets []float64
	budget      int64
}

// costs returns the evaluations of [method][seed][race][target].
func (r Request) costs(ctx context.Context, methods []baseline.Method, races []race) ([][][][]float64, error) {
	all := make([][][][]float64, len(methods))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(r.Workers, runtime.GOMAXPROCS(0)))
	advance := r.Begin(int64(len(methods)*r.Runs*len(races)), "runs")
	for m, method := range methods {
		for run := range r.Runs {
			row := make([][]float64, len(races))
			all[m] = append(all[m], row)
			for i, race := range races {
				group.Go(func() (err error) {
					row[i], err = method.Costs(ctx, race.f, race.x0, race.targets, race.budget, r.Seed+uint64(run))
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
	settings := "Algorithm 3.1 with its defaults, δ₀ = max{1, ‖x₀‖∞} and exact steps, on " + models
	return baseline.TrustRegion(name, settings, m, fit)
}

func quadraticTrustRegion() baseline.Method {
	return onSamples("3.1, quadratic", "quadratic interpolation with reused Gaussian points",
		sampled.Fit{Kind: sampled.Quadratic, Reuse: true})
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

// score gives one number for a method, a seed and a target.
type score func(method, run, target int) float64

// tabulate makes a row for each method, with the spread of its scores over the seeds, and a table of the settings.
func (r Request) tabulate(methods []baseline.Method, header []string, score score) ([]Contender, []study.Table) {
	var rows []Contender
	scores := study.Table{Header: header}
	settings := study.Table{Header: []string{"method", "settings"}}
	for m, method := range methods {
		row := Contender{Name: method.Name, Settings: method.Settings, Results: make([]figure.Values, 3)}
		cells := []string{method.Name}
		for target := range row.Results {
			for run := range r.Runs {
				row.Results[target] = append(row.Results[target], score(m, run, target))
			}
			cells = append(cells, spread(row.Results[target]))
		}
		rows = append(rows, row)
		scores.Add(cells...)
		settings.Add(method.Name, method.Settings)
	}
	return rows, []study.Table{scores, settings}
}
