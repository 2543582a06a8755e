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
		Predicted: "power log_γ(q/p)",
		Statement: travelSetting + `
			$P(D > t)$ falls as $t^(−α)$ with $α = log_γ(q/p)$, up to a bounded log-periodic factor.`,
		RestsOn: []string{"coupling"},
		Method: `
			$α$ is compared with the power at which the mean of $δ^α$ stays constant, which is the exponent by the
			theorem of Kesten and Goldie. It is also compared with the exponent that the runs show between $3δ₀$ and
			$96δ₀$, allowing for how much less steep a numerical enclosure of the exact law is there than far
			out.` + travelMethod,
		Check: func(e *claim.Env) claim.Finding { return checkTravelTail(e, martingale.Travel.Exponent) },
	}
}

func addExactExponents(l *ledger, formula func(martingale.Travel) float64) {
	var values []exactValue
	for _, gamma := range []float64{1.5, 2, 4} {
		for _, p := range []float64{0.1, 0.33, 0.4, 0.49} {
			growth := func(power float64) float64 { return p*math.Pow(gamma, power) + (1-p)*math.Pow(gamma, -power) - 1 }
			values = append(values, exactValue{
				where:   fmt.Sprintf("p = %g, γ = %g", p, gamma),
				formula: formula(martingale.Travel{P: p, Gamma: gamma}),
				truth:   stats.Exactly(root(growth, 1e-3, 100)),
			})
		}
	}
	l.addExact("the root of E[δ^α] = δ₀^α", "log_γ(q/p)", values)
}

// The tail is looked at beyond mark(j). Slopes are taken over whole levels, so that the periodic factor cancels.
func mark(j int) float64 { return 1.5 * math.Exp2(float64(j)) }

// slope encloses the exponent of a tail that falls to the given share of itself over some levels.
func slope(share martingale.Interval, levels int) martingale.Interval {
	return martingale.Interval{Low: -math.Log2(share.High) / float64(levels), High: -math.Log2(share.Low) / float64(levels)}
}

// lawSlope encloses the exponent that runs show between two marks, although they end when the radius has faded.
func lawSlope(law martingale.TravelLaw, near, far int) martingale.Interval {
	tail := func(j int) (low, high float64) {
		// A run passes the mark if D passes it by a margin, unless more than that margin was left to travel.
		margin := mark(j) / 256
		low, _ = law.Tail(mark(j) + margin)
		_, cutShort := law.Tail(margin / faded)
		_, high = law.Tail(mark(j))
		return low - cutShort, high
	}
	nearLow, nearHigh := tail(near)
	farLow, farHigh := tail(far)
	return slope(martingale.Interval{Low: farLow / nearHigh, High: farHigh / nearLow}, far-near)
}

// limitSlope encloses the exponent of the law far out, where it has settled.
func limitSlope(law martingale.TravelLaw) martingale.Interval {
	const near, far = 12, 24
	nearLow, nearHigh := law.Tail(mark(near))
	farLow, farHigh := law.Tail(mark(far))
	return slope(martingale.Interval{Low: farLow / nearHigh, High: farHigh / nearLow}, far-near)
}

// The exponent of the runs is taken between these two marks.
const nearMark, farMark = 1, 6

// passedMarks counts as heads, for each mark that is drawn, the runs that went beyond it.
type passedMarks [9]martingale.Tally

func (m *passedMarks) observe(distance float64) {
	for j := range m {
		m[j].Observe(distance > mark(j)*(1+1e-12)) // D can be exactly a mark, but for rounding.
	}
}

// equality holds a value of α against the exponent of the runs. The law has the exponent here between the two
// marks, and limit far out.
func (m *passedMarks) equality(
	s claim.Scenario, want float64, here, limit martingale.Interval, alpha float64,
) stats.Equality {
	const levels = farMark - nearMark
	onward := martingale.Tally{Heads: m[farMark].Heads, Tails: m[nearMark].Heads - m[farMark].Heads}
	share := stats.ShareOf(onward, alpha)
	return stats.Equality{
		Scenario:   s.Name,
		Formula:    "α",
		Want:       want,
		Correction: martingale.Interval{Low: here.Low - limit.High, High: here.High - limit.Low},
		Got:        stats.Estimate{Value: -math.Log2(share.Value) / levels, Interval: slope(share.Interval, levels)},
		Cases:      onward.N(),
		Margin:     0.1,
	}
}

func checkTravelTail(e *claim.Env, formula func(martingale.Travel) float64) claim.Finding {
	series := []struct {
		p    float64
		runs int
	}{
		{p: 0.33, runs: 28_000},
		{p: 0.4, runs: 16_000},
	}
	l := newLedger(e, claim.Consistent, 2*len(series))
	addExactExponents(l, formula)
	plot := figure.Figure{
		Name:    e.ID(),
		Title:   "The tail of the distance travelled, for γ = 2",
		Caption: "Shares with exact 95 % intervals, over lines of slope −α.",
		X:       figure.Axis{Label: "distance t, in units of δ₀", Scale: figure.Log},
		Y:       figure.Axis{Label: "share with D > t", Scale: figure.Log},
	}
	for i, at := range series {
		var beyond passedMarks
		s := watchTravel(l, at.p, at.runs, beyond.observe)
		travel := martingale.Travel{P: at.p, Gamma: 2}
		alpha := formula(travel)
		law := travel.Law()
		l.addEquality(beyond.equality(s, alpha, lawSlope(law, nearMark, farMark), limitSlope(law), l.nextAlpha()))

		points := figure.Series{Label: fmt.Sprintf("p = %g, α = %.2f", at.p, alpha), Kind: figure.Points, Color: i + 1}
		for j, t := range beyond {
			stats.ShareOf(t, 0.05).Draw(&points, mark(j))
		}
		anchor, _ := law.Tail(mark(farMark))
		power := func(t float64) float64 { return anchor * math.Pow(t/mark(farMark), -alpha) }
		plot.Series = append(plot.Series, points, figure.Curve("slope −α", 0, points.X, power))
	}
	return l.lawFinding(plot)
}
