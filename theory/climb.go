package theory

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/figure"
)

const walkSetting = "Take an independent coin, q = 1 − p, bad models that are rejected, and a radius far below b. "

const agreementMethod = "It is measured on the radius of the real algorithm, not on the coin. A pass needs each interval to lie within a factor of 2 " +
	"of its estimate."

// walkSetups are setups in which log δ is exactly a walk, from a start at deepStart.
func walkSetups() []string {
	return []string{"--problem sphere", "--problem rosenbrock --model taylor --bad worst", "--problem quadratic --algorithm 4.1 --bad zero --gamma 1.5"}
}

const deepStart = "--delta0 1e-14 --tol 0"

// passages notes when the radius first stands 1, 2, … levels above its start.
type passages struct {
	next   wide.Float
	grow   float64
	levels int
	times  []int64
}

func (w *passages) Observe(it *algo.Iteration) {
	for w.next.Less(it.NextRadius) && !w.Finished() {
		w.times, w.next = append(w.times, it.K+1), w.next.Scale(w.grow)
	}
}

func (w *passages) Finished() bool { return len(w.times) == w.levels }

// passages hands collect the first-passage times of each run, as far as it got.
func (e *Env) passages(s Scenario, runs, levels int, collect func(times []int64)) {
	Watch(e, s, runs, func(c Constants) *passages {
		return &passages{next: wide.Of(c.Delta0 * c.Grow * (1 - rounding)), grow: c.Grow, levels: levels}
	}, func(_ int, w *passages, _ algo.Result) { collect(w.times) })
}

func ruin() Claim {
	const levels, horizon = 6, 500
	return Claim{
		ID: "ruin", Title: "The chance that the radius ever climbs m levels", Predicted: "(p/q)ᵐ",
		Statement: walkSetting + "For p < ½ the radius ever reaches γᵐδ₀ with probability (p/q)ᵐ.",
		Method:    "The shares for m = 1 and 3 are compared with the formula, less the exact chance of a climb after iteration 500. " + agreementMethod,
		Check: func(e *Env) Finding {
			var f Finding
			plot := figure.Figure{
				Name: e.claim, Title: "The chance of ever climbing m levels", Caption: "Shares with exact 95 % intervals.",
				X: figure.Axis{Label: "levels m"}, Y: figure.Axis{Label: "share of runs", Scale: figure.Log},
			}
			for i, p := range []float64{0.35, 0.4, 0.45} {
				s, reached := e.flags(deepStart, walkSetups()[i], fmt.Sprint("--iterations ", horizon), atP(p)), make([]martingale.Tally, levels)
				e.passages(s, 4000, levels, func(times []int64) {
					for m := range reached {
						reached[m].Observe(len(times) > m)
					}
				})
				for _, m := range []int{1, 3} {
					want := martingale.Interval{Low: 1 - martingale.ClimbSurvival(p, m, horizon)[horizon], High: martingale.ClimbProbability(p, m)}
					f.Add(agreement(s.Name, fmt.Sprintf("(p/q)^%d", m), want, shareOf(reached[m-1], e.Alpha(6)), reached[m-1].N(), Consistent))
				}
				points := figure.Series{Label: fmt.Sprint("p = ", p), Kind: figure.Points, Color: i + 1}
				for m, t := range reached {
					addShare(&points, float64(m+1), t)
				}
				plot.Series = append(plot.Series, points, figure.Curve("(p/q)ᵐ", 0, points.X, func(m float64) float64 { return martingale.ClimbProbability(p, int(m)) }))
			}
			f.Measured, f.Figures = f.agreeing(), []figure.Figure{plot}
			return f
		},
	}
}

func climbTime() Claim {
	const levels = 10
	return Claim{
		ID: "climb-time", Title: "The mean time to climb m levels", Predicted: "m/(2p−1)",
		Statement: walkSetting + "For p > ½ the radius takes m/(2p − 1) iterations on average to reach γᵐδ₀.",
		Method: "The mean time for m = 10, cut off where a share of 10⁻⁴ is left, gets a confidence sequence and is compared with the formula, less " +
			"the exact effect of the cut. " + agreementMethod,
		Check: func(e *Env) Finding {
			var f Finding
			ps := []float64{0.55, 0.6, 0.7, 0.9}
			points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
			for i, p := range ps {
				survival := martingale.ClimbSurvival(p, levels, 10_000)
				cut := slices.IndexFunc(survival, func(s float64) bool { return s < 1e-4 })
				want := martingale.Interval{Low: floats.Sum(survival[:cut]), High: martingale.MeanClimbTime(p, levels)}
				s, mean := e.flags(deepStart, walkSetups()[i%3], fmt.Sprint("--iterations ", cut), atP(p)), newBoundedMean(want.High, float64(cut))
				e.passages(s, 8000, levels, func(times []int64) {
					if len(times) == levels {
						mean.observe(float64(times[levels-1]))
					} else {
						mean.observe(float64(cut))
					}
				})
				f.Add(agreement(s.Name, "10/(2p − 1)", want, mean.estimate(e.Alpha(len(ps))), mean.test.N(), Consistent))
				shown := mean.estimate(0.05)
				points.AddRange(p, shown.value, shown.Low, shown.High)
			}
			f.Measured, f.Figures = f.agreeing(), []figure.Figure{{
				Name: e.claim, Title: "The mean time to climb ten levels", Caption: "Means with 95 % confidence sequences.",
				X: figure.Axis{Label: "probability p of a good model"}, Y: figure.Axis{Label: "iterations", Scale: figure.Log},
				Series: []figure.Series{points, figure.Curve("10/(2p − 1)", 0, floats.Span(make([]float64, 60), 0.53, 1),
					func(p float64) float64 { return martingale.MeanClimbTime(p, levels) })},
			}}
			return f
		},
	}
}

func climbTail() Claim {
	const horizon = 4096
	return Claim{
		ID: "climb-tail", Title: "At p = ½ the time to climb has no mean", Predicted: "m·√(2/πk)",
		Statement: walkSetting + "At p = ½ the radius climbs m levels for certain, but the chance that it takes more than k iterations is about " +
			"m·√(2/(πk)). No finite horizon can therefore show every run converging.",
		Method: "The shares at k = 64, 512 and 4,096 are compared with the exact law, which the formula approaches. " + agreementMethod,
		Check: func(e *Env) Finding {
			var f Finding
			plot := figure.Figure{
				Name: e.claim, Title: "The time to climb m levels at p = ½", Caption: "Shares with exact 95 % intervals, over the asymptote.",
				X: figure.Axis{Label: "iteration k", Scale: figure.Log}, Y: figure.Axis{Label: "share still climbing", Scale: figure.Log},
			}
			for i, m := range []int{3, 6} {
				s, slower := e.flags(deepStart, walkSetups()[i], fmt.Sprint("--iterations ", horizon), atP(0.5)), make([]martingale.Tally, 13)
				e.passages(s, 36_000/m, m, func(times []int64) {
					for j := range slower {
						slower[j].Observe(len(times) < m || times[m-1] > 1<<j)
					}
				})
				law := martingale.ClimbSurvival(0.5, m, horizon)
				for _, j := range []int{6, 9, 12} {
					f.Add(agreement(s.Name, fmt.Sprintf("P(%d levels take over %d)", m, 1<<j), exactly(law[1<<j]), shareOf(slower[j], e.Alpha(6)), slower[j].N(), Consistent))
				}
				points := figure.Series{Label: fmt.Sprint("m = ", m), Kind: figure.Points, Color: i + 1}
				for j := 2; j < len(slower); j++ {
					addShare(&points, math.Exp2(float64(j)), slower[j])
				}
				plot.Series = append(plot.Series, points,
					figure.Curve("m·√(2/πk)", 0, []float64{float64(m * m), horizon}, func(k float64) float64 { return martingale.FairClimbTail(m, k) }))
			}
			f.Measured, f.Figures = f.agreeing(), []figure.Figure{plot}
			return f
		},
	}
}
