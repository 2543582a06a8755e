package conjecture

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func throttleLaw() claim.Claim {
	return claim.Claim{
		ID:        "conjecture-swings",
		Title:     "Below p = 1/(1+γ) a throttle can keep a run in the valley",
		Predicted: "turn at 1/(1+γ)",
		Statement: `
			On the ramp, let $p < ½$ and let the throttle push the iterate along the valley whenever $δ < ‖∇f‖·γ^(−m)$.
			Let $d$ be the last radius at which the Cauchy step beats the eigenstep, with $d < ‖∇f‖ ≤ γd$. For each unit
			of length that the pushes cover, the run escapes from the valley $A(γp/q)ᵐ/(1 − (p/q)^(m+2))$ times, where
			$A = p(q − p)/(q²d)$. So a deeper throttle makes escapes as rare as one likes exactly if $p < 1/(1+γ)$. (The
			law is this project's.)`,
		RestsOn: []string{"algorithm-5.1", "ruin"},
		Method: `
			Real escapes are counted where $sin x$ is near $−1$, at $m = 1$, 2 and 4, and their rate is held to the
			formula on both sides. So is the factor for one more level, $γp/q$, which is measured between $m = 1$ and 4
			with the denominator taken out. The values of $p$ lie below, at and above the turn, and a pass must show
			each factor to be on its side of 1.`,
		Check: checkThrottleLaw,
	}
}

// levelFactor returns γp/q.
func (t throttled) levelFactor() float64 { return t.gamma * t.p / (1 - t.p) }

// escapeRate returns the rate that the law predicts.
func (t throttled) escapeRate() float64 {
	q := 1 - t.p
	a := t.p * (q - t.p) / (q * q * lastSafeRadius)
	return a * math.Pow(t.levelFactor(), float64(t.m)) / t.edge()
}

func checkThrottleLaw(e *claim.Env) claim.Finding {
	var f claim.Finding
	cases := []throttled{
		{gamma: 2, p: 0.25},
		{gamma: 2, p: 1. / 3},
		{gamma: 2, p: 0.42},
		{gamma: 3, p: 0.25},
	}
	levels := []int{1, 2, 4}
	alpha := e.Alpha(len(cases) * len(levels))
	plot := figure.Figure{
		Name:  e.ID(),
		Title: "Escapes from the valley against the depth of the throttle",
		Caption: "For γ = 2, with the intervals that the test used. The dashed lines are the law. " +
			"It turns from falling to rising at p = 1/(1+γ) = ⅓.",
		X: figure.Axis{Label: "levels m of the throttle", Min: 0.7, Max: 4.3},
		Y: figure.Axis{Label: "escapes for each unit of length pushed", Scale: figure.Log},
	}
	var factors []stats.Estimate
	for i, t := range cases {
		points := figure.Series{Label: fmt.Sprintf("p = %.3g", t.p), Kind: figure.Points, Color: i + 1}
		law := figure.Series{Kind: figure.Theory, Color: i + 1}
		var tried []throttled
		var rates []stats.Estimate
		for _, m := range levels {
			t.m = m
			row, rate := measureEscapes(e, t, alpha)
			f.Add(row)
			tried = append(tried, t)
			rates = append(rates, rate)
			rate.Draw(&points, float64(m))
			law.Add(float64(m), t.escapeRate())
		}
		last := len(levels) - 1
		factors = append(factors, factorPerLevel(tried[0], tried[last], rates[0], rates[last]))
		f.Add(turnRow(e, t, factors[i]))
		if t.gamma == 2 {
			plot.Series = append(plot.Series, points, law)
		}
	}
	// The odds p/q at which the factor would be 1 follow from the case that lies at the predicted turn.
	odds := cases[1].p / (1 - cases[1].p) / factors[1].Value
	f.Measured = fmt.Sprintf("%.3f for γ = 2", odds/(1+odds))
	f.Power = stats.EqualityPower(f.Rows)
	f.Figures = []figure.Figure{plot}
	return f
}

func measureEscapes(e *claim.Env, t throttled, alpha float64) (claim.Row, stats.Estimate) {
	s := suite.Flags(e, t.flags())
	all := t.observer()
	observer := func(claim.Constants) *escapes { return t.observer() }
	// A run yields one escape at most, and takes longer to do so against a deeper throttle.
	claim.Watch(e, s, 10_000/t.m, observer, func(_ int, w *escapes, _ algo.Result) { all.add(w) })
	rate := all.rate(alpha)
	return rateRow(e, s, t, rate, all.pushes.N()), rate
}

// rateRow holds the rate of escapes to the law.
func rateRow(e *claim.Env, s claim.Scenario, t throttled, rate stats.Estimate, cases int64) claim.Row {
	return stats.Equality{
		Scenario: s.Name,
		Formula:  "A(γp/q)ᵐ/(1 − (p/q)ᵐ⁺²)",
		Want:     t.escapeRate(),
		Got:      rate,
		Cases:    cases,
		Margin:   0.2,
	}.Row(e, claim.Consistent)
}

// turnRow holds the factor for one more level to γp/q. Away from the turn, a pass must tell the factor from 1.
func turnRow(e *claim.Env, t throttled, factor stats.Estimate) claim.Row {
	row := stats.Equality{
		Scenario: fmt.Sprintf("one more level, at p = %.3g and γ = %g", t.p, t.gamma),
		Formula:  "γp/q",
		Want:     t.levelFactor(),
		Got:      factor,
		Margin:   0.09,
	}.Row(e, claim.Consistent)
	atTurn := math.Abs(t.p-1/(1+t.gamma)) < claim.Rounding
	if !atTurn && factor.Contains(1) {
		row.Verdict = row.Verdict.And(claim.Inconclusive)
	}
	return row
}
