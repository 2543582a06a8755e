package lab

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// manyAnswer is the runs at one p.
type manyAnswer struct {
	offer
	P    float64               `json:"p"`
	Runs int64                 `json:"runs"`
	Ends map[algo.Status]int64 `json:"ends"`
	// Interval is the 95 % interval of the share converged.
	Interval martingale.Interval `json:"interval"`
	Text     string              `json:"text"`
	// Paths are a few single runs, to draw under the first figure.
	Paths []figure.Series `json:"paths"`
}

// The fan shows this many runs one by one, and this many iterations.
const (
	shownRuns       = 20
	shownIterations = 512
)

// sweepCommand returns the command that makes the request's runs at the given values of p.
func (r request) sweepCommand(ps string) string {
	flags := r.Spec.Flags()
	if i := slices.Index(flags, "--p"); i >= 0 {
		flags = slices.Delete(flags, i, i+2)
	}
	return shell.Join(slices.Concat([]string{"trustwalk", "sweep"}, flags, []string{"--p", ps, "--runs", fmt.Sprint(r.runs), "--seed", fmt.Sprint(r.Seed)})...)
}

func spreadOfRuns(ctx context.Context, r request) (*manyAnswer, error) {
	setup, err := r.Spec.Setup()
	if err != nil {
		return nil, err
	}
	batch := montecarlo.Batch{Setup: setup, Seed: r.Seed, Runs: int(r.runs)}
	summary, err := montecarlo.Summarize(ctx, batch, montecarlo.Options{Bands: true})
	if err != nil {
		return nil, err
	}
	a := &manyAnswer{P: r.Spec.P, Runs: r.runs, Ends: map[algo.Status]int64{}, Text: driftText(r.Spec.P)}
	for status := range summary.Ends {
		a.Ends[status] = summary.Count(status)
	}
	if _, a.Interval = summary.Share(algo.Converged, sweep.Alpha, false); summary.FirstError != "" {
		a.Text += " The first error: " + summary.FirstError + "."
	}
	batch.Runs = min(batch.Runs, shownRuns)
	err = montecarlo.Watch(ctx, batch, func() *radii { return &radii{} }, func(_ int, path *radii, end algo.Result) {
		if end.Iterations <= shownIterations {
			path.Add(float64(end.Iterations), end.Radius.Log10())
		}
		path.Kind, path.Label = figure.Line, string(end.Status)
		a.Paths = append(a.Paths, path.Series)
	})
	a.offer = newOffer(r.sweepCommand(fmt.Sprint(r.Spec.P)), nil, fan(setup, r.Spec.P, summary.Bands))
	return a, err
}

type radii struct{ figure.Series }

func (r *radii) Observe(it *algo.Iteration) {
	if it.K <= shownIterations {
		r.Add(float64(it.K), it.Radius.Log10())
	}
}

func driftText(p float64) string {
	switch drift := 2*p - 1; {
	case drift > 0:
		return fmt.Sprintf("The walk drifts up by 2p − 1 = %.3g levels an iteration, so a small radius always recovers.", drift)
	case drift < 0:
		return fmt.Sprintf("The walk drifts down by 1 − 2p = %.3g levels an iteration, so against the worst bad models the radius can fall for good.", -drift)
	}
	return "The walk has no drift. It always comes back, but that can take very long."
}

// fan has axes that do not depend on p, so that it stays still while p is dragged.
func fan(s algo.Setup, p float64, b *montecarlo.Bands) figure.Figure {
	first, level := math.Log10(s.Method.Delta0), math.Log10(s.Method.Grow)
	band := figure.Band("median and middle 80 % of the runs", 1, b, montecarlo.Radius, 0.8)
	f := figure.Figure{
		Name: "radius-fan", Title: "The radius, early on", Series: []figure.Series{band},
		Caption: "A run that has ended keeps its last radius. In a free walk good models always enlarge δ. A real radius leaves it once it is " +
			"large beside the slope, and follows the slope down.",
		X: figure.Axis{Label: "iteration k", Max: float64(min(s.Stop.Iterations, shownIterations))},
		Y: figure.Axis{Label: "radius δₖ", Scale: figure.Exponent, Min: first - 36*level, Max: min(math.Log10(s.Method.DeltaMax), first+40*level) + 4*level},
	}
	for _, quantile := range []float64{0.1, 0.5, 0.9} {
		f.Series = append(f.Series, figure.Curve("the same for a free walk", 0, band.X, func(k float64) float64 {
			return first + level*(2*heads(k, p, quantile)-k)
		}))
	}
	return f
}

// heads returns a quantile of the number of heads in k tosses.
func heads(k, p, quantile float64) float64 {
	if p == 0 || p == 1 {
		return k * p
	}
	return float64(sort.Search(int(k), func(h int) bool { return distuv.Binomial{N: k, P: p}.CDF(float64(h)) >= quantile }))
}
