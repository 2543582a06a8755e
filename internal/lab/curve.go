package lab

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// curveGrid is the values of p on the curve, as --p takes them.
const curveGrid = "0.1,0.2,0.3,0.35,0.4:0.6:0.02,0.65,0.7,0.8,0.9,1"

// shareCurve makes the request's runs at every p of the grid. The request's own p plays no part.
func shareCurve(ctx context.Context, r request) (offer, error) {
	ps, _, err := input.Numbers(curveGrid, false)
	if err != nil {
		return offer{}, err
	}
	horizons := slices.Compact([]int64{(r.Spec.Iterations + 24) / 25, (r.Spec.Iterations + 4) / 5, r.Spec.Iterations})
	lines := make([]figure.Series, len(horizons))
	for i, k := range horizons {
		lines[i] = figure.Series{Label: fmt.Sprint("by k = ", k), Kind: figure.Line, Color: [...]int{1, 3, 4}[len(horizons)-1-i]}
	}
	plan := sweep.Plan{Base: r.Spec, Axes: []sweep.Axis{{Name: "p", Values: ps}}, Runs: r.runs, Seed: r.Seed}
	err = sweep.Run(ctx, plan, sweep.Options{}, func(c sweep.Cell) error {
		for i, k := range horizons {
			var converged int64
			for end, runs := range c.Summary.Ends[algo.Converged] {
				if end <= k {
					converged += runs
				}
			}
			interval := montecarlo.ExactInterval(converged, r.runs, sweep.Alpha)
			lines[i].AddRange(c.Spec.P, float64(converged)/float64(r.runs), interval.Low, interval.High)
		}
		return nil
	})
	if err != nil {
		return offer{}, err
	}
	setup, err := r.Spec.Setup()
	if err != nil {
		return offer{}, err
	}
	f := figure.Figure{
		Name: "share-converged", Title: "Runs that have converged", Series: lines,
		Caption: "With 95 % intervals. Where the lines lie apart, waiting longer helps.",
		X:       figure.Axis{Label: "probability p of a good model", Max: 1}, Y: figure.Axis{Label: "share of the runs", Min: -0.03, Max: 1.05},
	}
	predict(&f, setup)
	return newOffer(r.sweepCommand(curveGrid), nil, f), nil
}

// predict draws what theory says of the setup, and only that.
func predict(f *figure.Figure, s algo.Setup) {
	if c := theory.ConstantsOf(s); c.B(1) > 0 && !math.IsInf(c.Lower, -1) {
		f.Series = append(f.Series, figure.Series{Label: "in the end, by the theorem", Kind: figure.Theory, X: []float64{0.5, 0.5, 1}, Y: []float64{0, 1, 1}})
	} else {
		f.Caption += " No theorem is drawn: its assumptions are not known to hold for this function and these models."
	}
	if p, known := theory.Threshold(s); known && math.Abs(p-0.5) > 1e-9 {
		mark := figure.Mark("threshold against this adversary", p, 0, 1)
		mark.Color = 2
		f.Series = append(f.Series, mark)
	}
}
