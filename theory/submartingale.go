package theory

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// The walk is watched for this many iterations, and up to this height.
const (
	recordHorizon = 1000
	recordHeight  = 12
)

func theorem41() Claim {
	return Claim{
		ID: "theorem-4.1", Title: "A submartingale with bounded steps converges or is unbounded above", Predicted: "limsup W = ∞",
		Statement: "A submartingale with bounded increments converges to a finite limit or has limsup +∞, almost surely. The walk W moves by ±1 " +
			"and cannot converge, so for p ≥ ½ it passes every level.",
		Method: "The theorem is checked on W, the process that the paper applies it to. Under Definition 3.2, W reaches level 12 within 1,000 " +
			"iterations at least as often as an independent walk, whose exact probability tends to 1 with the horizon. A pass needs the " +
			"power to find a deficit of 0.2 in that share.",
		Check: func(e *Env) Finding {
			var f Finding
			scenarios := e.cross("", []string{"--problem hill", "--problem quadratic --coin adaptive", "--problem rosenbrock --coin bursty"}, 0.5, 0.52)
			alpha := e.Alpha(len(scenarios))
			for _, s := range scenarios {
				p, reached := s.Setup.Guarantee().P, e.records(s, 1600)
				want, got := reachChance(p, recordHeight), reached[recordHeight-1]
				f.Add(Row{s.Name, fmt.Sprintf("share reaching level %d ≥ %.3f", recordHeight, want), shareOf(got, 2*alpha).String(), got.N(),
					judge(exact(got, 2*alpha).High < want, detects(got.N(), want, 0.2, alpha), Consistent)})
				if f.Figures == nil {
					f.Measured = fmt.Sprintf("%.2f ≳ %.2f", got.Share(), want)
					f.Figures = []figure.Figure{recordFigure(e, "At p = ½ the walk passes every level, given time")}
					drawRecords(&f.Figures[0], p, reached)
				}
			}
			return f
		},
	}
}

func theorem41Fails() Claim {
	return Claim{
		ID: "theorem-4.1-fails", Title: "Below ½ the walk neither converges nor is unbounded above", Predicted: "sup W < ∞",
		Statement: "For p < ½, W is not a submartingale. It still cannot converge, but it reaches level m only with probability (p/q)ᵐ, where q = 1 − p.",
		Method:    "The share of runs whose W reaches level 3 within 1,000 iterations is compared with its exact probability, which is below (p/q)³ < 1.",
		Check: func(e *Env) Finding {
			f := Finding{Figures: []figure.Figure{recordFigure(e, "Below ½ the walk has a highest point")}}
			scenarios := e.cross("", []string{"--problem hill", "--problem rosenbrock --algorithm 4.1 --bad stale"}, 0.4, 0.45)
			for i, s := range scenarios {
				p, reached := s.Setup.Guarantee().P, e.records(s, 1200)
				want := martingale.Interval{Low: reachChance(p, 3), High: martingale.ClimbProbability(p, 3)}
				f.Add(agreement(s.Name, "(p/q)³", want, shareOf(reached[2], e.Alpha(len(scenarios))), reached[2].N(), FailsAsPredicted))
				if i < 2 {
					drawRecords(&f.Figures[0], p, reached)
				}
			}
			f.Measured = f.agreeing()
			return f
		},
	}
}

func reachChance(p float64, level int) float64 {
	return 1 - martingale.ClimbSurvival(p, level, recordHorizon)[recordHorizon]
}

// highest follows the maximum of W.
type highest struct{ level int64 }

func (h *highest) Observe(it *algo.Iteration) { h.level = max(h.level, it.Walk) }
func (h *highest) Finished() bool             { return h.level >= recordHeight }

// records returns, for each level from 1, how often W reached it.
func (e *Env) records(s Scenario, runs int) []martingale.Tally {
	s.Setup.Stop = algo.Stop{Iterations: recordHorizon, PastFloor: true}
	reached := make([]martingale.Tally, recordHeight)
	Watch(e, s, runs, func(Constants) *highest { return &highest{} }, func(_ int, h *highest, _ algo.Result) {
		for i := range reached {
			reached[i].Observe(h.level > int64(i))
		}
	})
	return reached
}

func recordFigure(e *Env, title string) figure.Figure {
	return figure.Figure{
		Name: e.claim, Title: title, Caption: "Shares with exact 95 % intervals, for the independent coin, over the exact law of the walk.",
		X: figure.Axis{Label: "level m"}, Y: figure.Axis{Label: "share reaching m in 1,000 iterations", Max: 1.02},
	}
}

func drawRecords(f *figure.Figure, p float64, reached []martingale.Tally) {
	points := figure.Series{Label: fmt.Sprint("p = ", p), Kind: figure.Points, Color: 1 + len(f.Series)/2}
	for i, t := range reached {
		addShare(&points, float64(i+1), t)
	}
	f.Series = append(f.Series, points, figure.Curve("exact law", 0, points.X, func(m float64) float64 { return reachChance(p, int(m)) }))
}
