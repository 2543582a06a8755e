package laws

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func travelTail() claim.Claim {
	return claim.Claim{
		ID:        "travel-tail",
		Title:     "The tail of the distance left to travel",
		Predicted: "α = log_γ(q/p)",
		Statement: travelSetting + `
			$P(D > t)$ falls as $t^(−α)$ with $α = log_γ(q/p)$, up to a bounded log-periodic factor.`,
		RestsOn: []string{"coupling"},
		Method: `
			The share beyond $6δ₀$, and the exponent between $6δ₀$ and $48δ₀$, are compared with a numerical enclosure
			of the exact law, whose exponent tends to $α$. A pass needs each interval within a factor of 2 of its
			estimate.`,
		Check: checkTravelTail,
	}
}

func checkTravelTail(e *claim.Env) claim.Finding {
	// The tail is looked at beyond 1.5·2ʲ, and its slope is taken between these two values of j.
	const near, far, levels = 2, 5, 9
	distance := func(j int) float64 { return 1.5 * math.Exp2(float64(j)) }
	slope := func(share float64) float64 { return -math.Log2(share) / (far - near) }
	var f claim.Finding
	plot := figure.Figure{
		Name:    e.ID(),
		Title:   "The tail of the distance travelled, for γ = 2",
		Caption: "Shares with exact 95 % intervals, over lines of slope −α.",
		X:       figure.Axis{Label: "distance t, in units of δ₀", Scale: figure.Log},
		Y:       figure.Axis{Label: "share with D > t", Scale: figure.Log},
	}
	for i, p := range []float64{0.33, 0.4} {
		beyond := make([]martingale.Tally, levels)
		s := watchTravel(e, p, 10_000, func(d float64) {
			for j := range beyond {
				beyond[j].Observe(d > distance(j))
			}
		})
		travel := martingale.Travel{P: p, Gamma: 2}
		law := travel.Law()
		nearLow, nearHigh := law.Tail(distance(near))
		farLow, farHigh := law.Tail(distance(far))
		f.Add(stats.Agreement(s.Name, "P(D > 6)", martingale.Interval{Low: nearLow, High: nearHigh},
			stats.ShareOf(beyond[near], e.Alpha(4)), beyond[near].N(), claim.Consistent))

		onward := martingale.Tally{Heads: beyond[far].Heads, Tails: beyond[near].Heads - beyond[far].Heads}
		share := stats.ShareOf(onward, e.Alpha(4))
		want := martingale.Interval{Low: slope(farHigh / nearLow), High: slope(farLow / nearHigh)}
		got := stats.Estimate{
			Value:    slope(share.Value),
			Interval: martingale.Interval{Low: slope(share.High), High: slope(share.Low)},
		}
		formula := fmt.Sprintf("α = %.3f; the exponent on this range", travel.Exponent())
		f.Add(stats.Agreement(s.Name, formula, want, got, onward.N(), claim.Consistent))

		points := figure.Series{Label: fmt.Sprintf("p = %g, α = %.2f", p, travel.Exponent()), Kind: figure.Points, Color: i + 1}
		for j, t := range beyond {
			stats.ShareOf(t, 0.05).Draw(&points, distance(j))
		}
		power := func(t float64) float64 { return farLow * math.Pow(t/distance(far), -travel.Exponent()) }
		plot.Series = append(plot.Series, points, figure.Curve("slope −α", 0, points.X, power))
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Figures = []figure.Figure{plot}
	return f
}
