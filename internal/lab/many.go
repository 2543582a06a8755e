package lab

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/study"
	sweepstudy "github.com/trustwalk/trustwalk/study/sweep"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// manyAnswer is the runs at one p.
type manyAnswer struct {
	offer
	P    float64               `json:"p"`
	Runs int64                 `json:"runs"`
	Ends map[algo.Status]int64 `json:"ends"`
	// Interval is the 95 % interval of the share converged.
	Interval study.Interval `json:"interval"`
	Text     string         `json:"text"`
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
	return shell.Command(slices.Concat([]string{"sweep"}, flags, []string{"--p", ps, "--runs", fmt.Sprint(r.runs), "--seed", fmt.Sprint(r.Seed)})...)
}

func spreadOfRuns(ctx context.Context, r request) (*manyAnswer, error) {
	plan := sweep.Plan{Base: r.Spec, Runs: r.runs, Seed: r.Seed}
	result, err := sweepstudy.Run(ctx, sweepstudy.Request{Plan: plan, Figures: true})
	if err != nil {
		return nil, err
	}
	cell := result.Cells[0]
	fan, _ := result.EarlyRadiusFigure(shownIterations) // There is one, since the lab's models have a coin.
	a := &manyAnswer{
		offer: newOffer(r.sweepCommand(fmt.Sprint(r.Spec.P)), fan),
		P:     r.Spec.P,
		Runs:  r.runs,
		Ends: map[algo.Status]int64{
			algo.Converged:          cell.Converged,
			algo.Stalled:            cell.Stalled,
			algo.Censored:           cell.Censored,
			algo.PrecisionExhausted: cell.PrecisionExhausted,
			algo.Failed:             cell.Error,
		},
		Interval: cell.Shares[algo.Converged].Interval,
		Text:     driftText(r.Spec.P),
	}
	maps.DeleteFunc(a.Ends, func(_ algo.Status, runs int64) bool { return runs == 0 })
	if cell.FirstError != "" {
		a.Text += " The first error: " + cell.FirstError + "."
	}
	a.Paths, err = firstPaths(ctx, r)
	return a, err
}

// firstPaths returns the early radii of the first runs, each labelled with how its run ended. As in the bands, the
// path of a stalled run goes on.
func firstPaths(ctx context.Context, r request) ([]figure.Series, error) {
	batch := montecarlo.Batch{Setup: r.prepared.Setup, Seed: r.Seed, Runs: int(min(r.runs, shownRuns))}
	paths := make([]figure.Series, batch.Runs)
	err := montecarlo.Results(ctx, batch, func(run int, end algo.Result) {
		paths[run] = figure.Series{Kind: figure.Line, Label: string(end.Status)}
		paths[run].Add(0, math.Log10(batch.Setup.Method.Delta0))
	})
	if err != nil {
		return nil, err
	}
	batch.Setup.Stop.NoStall = true
	batch.Setup.Stop.Iterations = min(batch.Setup.Stop.Iterations, shownIterations)
	err = montecarlo.Watch(ctx, batch, func() *radii { return &radii{} }, func(run int, later *radii, _ algo.Result) {
		paths[run].X = append(paths[run].X, later.X...)
		paths[run].Y = append(paths[run].Y, later.Y...)
	})
	return paths, err
}

// radii collects the radius after each iteration.
type radii struct{ figure.Series }

func (r *radii) Observe(it *algo.Iteration) { r.Add(float64(it.K+1), it.NextRadius.Log10()) }

func driftText(p float64) string {
	switch drift := 2*p - 1; {
	case drift > 0:
		return fmt.Sprintf("The walk drifts up by 2p − 1 = %.3g levels an iteration, so a small radius always recovers.", drift)
	case drift < 0:
		return fmt.Sprintf("The walk drifts down by 1 − 2p = %.3g levels an iteration, so against the worst bad models the radius can fall for good.", -drift)
	}
	return "The walk has no drift. It always comes back, but that can take very long."
}
