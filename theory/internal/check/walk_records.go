package check

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// The walk is watched for this many iterations, and up to this height.
const (
	RecordHorizon = 1000
	RecordHeight  = 12
)

// ReachChance returns the probability that an independent walk reaches a level within [RecordHorizon] steps.
func ReachChance(p float64, level int) float64 {
	return 1 - martingale.ClimbSurvival(p, level, RecordHorizon)[RecordHorizon]
}

// highestLevel follows the maximum of W.
type highestLevel struct{ level int64 }

func (h *highestLevel) Observe(it *algo.Iteration) { h.level = max(h.level, it.Walk) }
func (h *highestLevel) Finished() bool             { return h.level >= RecordHeight }

// WalkRecords returns, for each level from 1, how often W reached it.
func WalkRecords(e *claim.Env, s claim.Scenario, runs int) []martingale.Tally {
	s.Setup.Stop = algo.Stop{Iterations: RecordHorizon, PastFloor: true}
	reached := make([]martingale.Tally, RecordHeight)
	newObserver := func(claim.Constants) *highestLevel { return &highestLevel{} }
	claim.Watch(e, s, runs, newObserver, func(_ int, h *highestLevel, _ algo.Result) {
		for i := range reached {
			reached[i].Observe(h.level > int64(i))
		}
	})
	return reached
}

// RecordFigure returns an empty figure for [DrawRecords].
func RecordFigure(e *claim.Env, title string) figure.Figure {
	return figure.Figure{
		Name:    e.ID(),
		Title:   title,
		Caption: "Shares with exact 95 % intervals, for the independent coin, over the exact law of the walk.",
		X:       figure.Axis{Label: "level m"},
		Y:       figure.Axis{Label: "share reaching m in 1,000 iterations", Max: 1.02},
	}
}

// DrawRecords adds the result of [WalkRecords] to a figure, with the exact law.
func DrawRecords(f *figure.Figure, p float64, reached []martingale.Tally) {
	points := figure.Series{Label: fmt.Sprint("p = ", p), Kind: figure.Points, Color: 1 + len(f.Series)/2}
	for i, t := range reached {
		stats.ShareOf(t, 0.05).Draw(&points, float64(i+1))
	}
	law := figure.Curve("exact law", 0, points.X, func(m float64) float64 { return ReachChance(p, int(m)) })
	f.Series = append(f.Series, points, law)
}
