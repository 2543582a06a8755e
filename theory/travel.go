package theory

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/figure"
)

const travelSetting = "Take a linear f, exact good models, rejected bad ones and p < ½, with q = 1 − p. The iterate travels a finite distance D in all. "

const travelStart = 1e-30

// fading ends a run once its radius is 48 levels below its start. At p = 0.4 it then adds a
// thousandth of δ₀ to D with a probability of about 10⁻⁶.
type fading struct{ gone bool }

func (w *fading) Observe(it *algo.Iteration) { w.gone = it.NextRadius.Below(travelStart * 0x1p-48) }
func (w *fading) Finished() bool             { return w.gone }

// travels hands collect the distance that each run's iterate covers, in units of δ₀.
func (e *Env) travels(p float64, runs int, collect func(distance float64)) Scenario {
	s := e.flags("--problem slope --dim 1 --tol 0 --iterations 3000 --delta0", fmt.Sprint(travelStart), atP(p))
	Watch(e, s, runs, func(Constants) *fading { return &fading{} }, func(_ int, _ *fading, r algo.Result) { collect(-r.X[0] / travelStart) })
	return s
}

func travelMean() Claim {
	const cut = 32
	return Claim{
		ID: "travel-mean", Title: "The mean distance left to travel below ½", Predicted: "p/(1−pγ−q/γ)",
		Statement: travelSetting + "E[D] = pδ₀/(1 − pγ − q/γ) if p < 1/(1+γ), and is infinite otherwise.",
		Method: "D is read off the final iterate. Its variance is infinite from p = 1/(1+γ²) on, so the mean of min{D, 32δ₀} is tested, against the " +
			"formula less a numerical enclosure of what the cut removes. A pass needs each interval within a factor of 2 of its estimate.",
		Check: func(e *Env) Finding {
			var f Finding
			ps := []float64{0.15, 0.2, 0.25}
			points := figure.Series{Label: "measured, with the part beyond the cut added from the law", Kind: figure.Points, Color: 1}
			for _, p := range ps {
				travel := martingale.Travel{P: p, Gamma: 2}
				low, high := travel.Law().Excess(cut)
				want := martingale.Interval{Low: travel.Mean() - high, High: travel.Mean() - low}
				mean := newBoundedMean(want.High, cut)
				s := e.travels(p, 20_000, mean.observe)
				f.Add(agreement(s.Name, "E[min{D, 32}]", want, mean.estimate(e.Alpha(len(ps))), mean.test.N(), Consistent))
				shown := mean.estimate(0.05)
				points.AddRange(p, shown.value+(low+high)/2, shown.Low+low, shown.High+high)
			}
			f.Measured, f.Figures = f.agreeing(), []figure.Figure{{
				Name: e.claim, Title: "The mean distance travelled, for γ = 2", Caption: "Means with 95 % confidence sequences. The curve has a pole at p = ⅓.",
				X: figure.Axis{Label: "probability p of a good model"}, Y: figure.Axis{Label: "distance, in units of δ₀"},
				Series: []figure.Series{points, figure.Curve("p/(1 − pγ − q/γ)", 0, floats.Span(make([]float64, 60), 0, 0.285),
					func(p float64) float64 { return martingale.Travel{P: p, Gamma: 2}.Mean() })},
			}}
			return f
		},
	}
}

func travelTail() Claim {
	// The tail is looked at beyond 1.5·2ʲ, and its slope is taken between these two values of j.
	const near, far, levels = 2, 5, 9
	distance := func(j int) float64 { return 1.5 * math.Exp2(float64(j)) }
	return Claim{
		ID: "travel-tail", Title: "The tail of the distance left to travel", Predicted: "α = log_γ(q/p)",
		Statement: travelSetting + "P(D > t) falls as t^(−α) with α = log_γ(q/p), up to a bounded log-periodic factor.",
		Method: "The share beyond 6δ₀, and the exponent between 6δ₀ and 48δ₀, are compared with a numerical enclosure of the exact law, whose " +
			"exponent tends to α. A pass needs each interval within a factor of 2 of its estimate.",
		Check: func(e *Env) Finding {
			var f Finding
			plot := figure.Figure{
				Name: e.claim, Title: "The tail of the distance travelled, for γ = 2", Caption: "Shares with exact 95 % intervals, over lines of slope −α.",
				X: figure.Axis{Label: "distance t, in units of δ₀", Scale: figure.Log}, Y: figure.Axis{Label: "share with D > t", Scale: figure.Log},
			}
			for i, p := range []float64{0.33, 0.4} {
				beyond := make([]martingale.Tally, levels)
				s := e.travels(p, 10_000, func(d float64) {
					for j := range beyond {
						beyond[j].Observe(d > distance(j))
					}
				})
				travel := martingale.Travel{P: p, Gamma: 2}
				law := travel.Law()
				nearLow, nearHigh := law.Tail(distance(near))
				farLow, farHigh := law.Tail(distance(far))
				f.Add(agreement(s.Name, "P(D > 6)", martingale.Interval{Low: nearLow, High: nearHigh}, shareOf(beyond[near], e.Alpha(4)), beyond[near].N(), Consistent))

				slope := func(share float64) float64 { return -math.Log2(share) / (far - near) }
				onward := shareOf(martingale.Tally{Heads: beyond[far].Heads, Tails: beyond[near].Heads - beyond[far].Heads}, e.Alpha(4))
				f.Add(agreement(s.Name, fmt.Sprintf("α = %.3f; the exponent on this range", travel.Exponent()),
					martingale.Interval{Low: slope(farHigh / nearLow), High: slope(farLow / nearHigh)},
					estimate{slope(onward.value), martingale.Interval{Low: slope(onward.High), High: slope(onward.Low)}}, beyond[near].Heads, Consistent))

				points := figure.Series{Label: fmt.Sprintf("p = %g, α = %.2f", p, travel.Exponent()), Kind: figure.Points, Color: i + 1}
				for j, t := range beyond {
					addShare(&points, distance(j), t)
				}
				plot.Series = append(plot.Series, points, figure.Curve("slope −α", 0, points.X,
					func(t float64) float64 { return farLow * math.Pow(t/distance(far), -travel.Exponent()) }))
			}
			f.Measured, f.Figures = f.agreeing(), []figure.Figure{plot}
			return f
		},
	}
}
