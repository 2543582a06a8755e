package laws

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func travelMean() claim.Claim {
	return claim.Claim{
		ID:        "travel-mean",
		Title:     "The mean distance left to travel below ½",
		Predicted: "mean p/(1−pγ−q/γ)",
		Statement: travelSetting + `
			$E[D] = pδ₀/(1 − pγ − q/γ)$ if $p < 1/(1+γ)$, and is infinite otherwise.`,
		RestsOn: []string{"coupling"},
		Method: `
			The formula is compared with the sum of the mean steps, on both sides of its pole, and with the mean over
			runs. The variance of $D$ is infinite from $p = 1/(1+γ²)$ on, so that mean is of $min{D, 16δ₀}$, allowing for
			a numerical enclosure of what the cut removes.` + travelMethod,
		Check: func(e *claim.Env) claim.Finding { return checkTravelMean(e, martingale.Travel.Mean) },
	}
}

// sumOfMeanSteps returns E[D] as the sum of the mean distances of the iterations, or +Inf if those do not fall.
func sumOfMeanSteps(t martingale.Travel) float64 {
	sum := 0.0
	radius := 1.0 // This is the mean of δₖ.
	for radius > 1e-18 {
		sum += t.P * radius
		next := t.P*radius*t.Gamma + (1-t.P)*radius/t.Gamma
		if next >= radius {
			return math.Inf(1)
		}
		radius = next
	}
	return sum
}

func addExactTravelMeans(l *ledger, formula func(martingale.Travel) float64) {
	var values []exactValue
	for _, gamma := range []float64{1.5, 2, 4} {
		for _, shareOfPole := range []float64{0.3, 0.6, 0.999, 1.001, 1.2} {
			t := martingale.Travel{P: shareOfPole / (1 + gamma), Gamma: gamma}
			where := fmt.Sprintf("p = %.4g, γ = %g", t.P, gamma)
			values = append(values, exactValue{where: where, formula: formula(t), truth: stats.Exactly(sumOfMeanSteps(t))})
		}
	}
	l.addExact("the sum of the mean steps", "p/(1 − pγ − q/γ), or ∞", values)
}

// lostDistance encloses what the mean of D loses by a cut, and by runs that end when their radius has faded.
func lostDistance(t martingale.Travel, cut float64) martingale.Interval {
	low, high := t.Law().Excess(cut)
	return martingale.Interval{Low: low, High: high + faded*sumOfMeanSteps(t)}
}

// distanceEquality holds a value of the formula against the mean distance of a scenario's runs.
func distanceEquality(
	s claim.Scenario, want float64, lost martingale.Interval, got stats.Estimate, cases int64,
) stats.Equality {
	return stats.Equality{
		Scenario:   s.Name,
		Formula:    "p/(1 − pγ − q/γ)",
		Want:       want,
		Correction: martingale.Interval{Low: -lost.High, High: -lost.Low},
		Got:        got,
		Cases:      cases,
		Margin:     0.1,
	}
}

func checkTravelMean(e *claim.Env, formula func(martingale.Travel) float64) claim.Finding {
	const cut = 16
	series := []struct {
		p    float64
		runs int
	}{
		{p: 0.15, runs: 52_000},
		{p: 0.2, runs: 36_000},
		{p: 0.25, runs: 20_000},
	}
	l := newLedger(e, claim.Consistent, 2*len(series))
	addExactTravelMeans(l, formula)
	points := figure.Series{Label: "measured, with the part beyond the cut added from the law", Kind: figure.Points, Color: 1}
	for _, at := range series {
		travel := martingale.Travel{P: at.p, Gamma: 2}
		lost := lostDistance(travel, cut)
		mean := stats.NewBoundedMean(sumOfMeanSteps(travel)-lost.Low, cut)
		s := watchTravel(l, at.p, at.runs, mean.Observe)
		l.addEquality(distanceEquality(s, formula(travel), lost, mean.Estimate(l.nextAlpha()), mean.N()))
		shown := mean.Estimate(0.05)
		points.AddRange(at.p, shown.Value+(lost.Low+lost.High)/2, shown.Low+lost.Low, shown.High+lost.High)
	}
	curve := func(p float64) float64 { return formula(martingale.Travel{P: p, Gamma: 2}) }
	return l.lawFinding(figure.Figure{
		Name:    e.ID(),
		Title:   "The mean distance travelled, for γ = 2",
		Caption: "Means with 95 % confidence sequences. The curve has a pole at p = ⅓.",
		X:       figure.Axis{Label: "probability p of a good model"},
		Y:       figure.Axis{Label: "distance, in units of δ₀"},
		Series: []figure.Series{
			points,
			figure.Curve("p/(1 − pγ − q/γ)", 0, floats.Span(make([]float64, 60), 0, 0.285), curve),
		},
	})
}
