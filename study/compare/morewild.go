package compare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo/baseline"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem/morewild"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/setting"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// benchmark is the problems of Moré and Wild.
type benchmark struct {
	races []race
	dims  []int
	// newuoa has the recorded evaluations of NEWUOA for [target][race].
	newuoa [][]float64
}

// newBenchmark gives each problem a target for each τ, which leaves that share of the possible decrease.
func newBenchmark(taus []float64) (benchmark, error) {
	b := benchmark{newuoa: make([][]float64, len(taus))}
	for i := 1; i <= morewild.Count; i++ {
		p, err := morewild.Get(i)
		if err != nil {
			return b, err
		}
		r := race{f: p.Function, x0: p.X0, budget: int64(100 * (len(p.X0) + 1))}
		for t, tau := range taus {
			r.targets = append(r.targets, p.Best+tau*(p.Function.Value(p.X0)-p.Best))
			b.newuoa[t] = append(b.newuoa[t], cmp.Or(float64(p.NEWUOA[t]), math.Inf(1)))
		}
		b.races = append(b.races, r)
		b.dims = append(b.dims, len(p.X0))
	}
	return b, nil
}

func (r *Result) addMoreWild(ctx context.Context, request Request) error {
	taus := []float64{1e-3, 1e-5, 1e-7}
	b, err := newBenchmark(taus)
	if err != nil {
		return err
	}
	frobenius := sampled.Fit{Kind: sampled.Frobenius, Reuse: true}
	methods := []baseline.Method{
		baseline.Practical(),
		quadraticTrustRegion(),
		onSamples("3.1, Frobenius", "least-Frobenius-norm interpolation with reused Gaussian points", frobenius),
		baseline.NelderMead(),
		baseline.CMAES(),
	}
	costs, err := request.costs(ctx, methods, b.races)
	if err != nil {
		return err
	}
	methods = append(methods, baseline.Method{
		Name:     "NEWUOA",
		Settings: "recorded counts of NLopt 2.7.1, with a first step of max{1, ‖x₀‖∞}",
	})
	column := func(m, run, target int) (all []float64) {
		if m == len(costs) {
			return b.newuoa[target]
		}
		for _, race := range costs[m][run] {
			all = append(all, race[target])
		}
		return all
	}
	text := fmt.Sprintf("Problems on which all but a share τ of the possible decrease is reached within 100(n+1) "+
		"evaluations: the median and the range over %d seeds. The defaults of minimize were chosen on these "+
		"problems.", request.Runs)
	s := study.Section{Title: "The 53 problems of Moré and Wild", Paragraphs: []study.Paragraph{{Text: text}}}
	header := []string{"method", "τ = 1e-3", "τ = 1e-5", "τ = 1e-7"}
	r.MoreWild, s.Tables = request.tabulate(methods, header, func(m, run, target int) float64 {
		return math.Round(morewild.Count * baseline.DataProfile(column(m, run, target), b.dims, 100))
	})
	names, solved := leaders(r.MoreWild, 1, slices.Max)
	r.findings = append(r.findings, fmt.Sprintf("Of the %d problems of Moré and Wild, the most at τ = 10⁻⁵ are solved "+
		"by %s: a median of %g. The defaults of minimize were chosen on them.", morewild.Count, names, solved))
	for t, tau := range taus {
		pooled := make([][]float64, len(methods))
		for m := range methods {
			for run := range request.Runs {
				pooled[m] = append(pooled[m], column(m, run, t)...)
			}
		}
		s.Figures = append(s.Figures, profiles(methods, pooled, slices.Repeat(b.dims, request.Runs), tau)...)
	}
	r.sections = append(r.sections, s)
	return nil
}

func profiles(methods []baseline.Method, costs [][]float64, dims []int, tau float64) []figure.Figure {
	const caption = "All seeds together."
	solved := figure.Axis{Label: "share of problems solved", Min: -0.01, Max: 1.01}
	data := figure.Figure{
		Name:    fmt.Sprintf("data-profile-%.0e", tau),
		Title:   "Data profile, τ = " + setting.Number(tau),
		Caption: caption,
		X:       figure.Axis{Label: "evaluations, in units of n + 1", Max: 100},
		Y:       solved,
	}
	performance := figure.Figure{
		Name:    fmt.Sprintf("performance-profile-%.0e", tau),
		Title:   "Performance profile, τ = " + setting.Number(tau),
		Caption: caption,
		X:       figure.Axis{Label: "evaluations over those of the best method", Scale: figure.Log, Min: 1, Max: 32},
		Y:       solved,
	}
	for m, method := range methods {
		a := figure.Series{Label: method.Name, Kind: figure.Line, Color: m + 1}
		b := a
		for i := 0.0; i <= 200; i++ {
			a.Add(i/2, baseline.DataProfile(costs[m], dims, i/2))
			b.Add(math.Exp2(i/40), baseline.PerformanceProfile(costs, m, math.Exp2(i/40)))
		}
		data.Series = append(data.Series, a)
		performance.Series = append(performance.Series, b)
	}
	return []figure.Figure{data, performance}
}
