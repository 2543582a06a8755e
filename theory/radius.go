package theory

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func lemma31() Claim {
	return monitored(Claim{
		ID: "lemma-3.1", Title: "The radius tends to 0 on every path", Predicted: "Σδ² bounded",
		Statement: "δₖ → 0, whatever the models. The core of the proof: an iteration that does not shrink δ lowers f by at least Cδ², " +
			"with C = η₁(κ_fcd/2)η₂·min{η₂/κ_bhm, 1} (η₃ for η₂ in Algorithm 4.1, η₀ for η₁ with two thresholds). Hence " +
			"Σδₖ² ≤ (δ₀² + γ²(f(x₀) − f_*)/C)/(1 − γ⁻²).",
		Method: "At each iteration that does not shrink δ, the decrease is checked, and so is the sum, with the value of f at the iterate " +
			"in place of f_*. The limit itself cannot be observed; the bound on the sum, which implies it, can.",
		Monitor: radiusPrice,
	}, firstOrder(), radiusFan)
}

func radiusPrice(c Constants) Monitor {
	var start, noise, squares float64
	return MonitorFunc(func(it *algo.Iteration) Check {
		if it.K == 0 {
			start = it.At.Value()
		}
		square := it.Radius.Mul(it.Radius)
		squares += square.Float64()
		if it.NextRadius.Less(it.Radius) || c.price() == 0 {
			return NotApplicable()
		}
		noise += valueNoise(it.At)
		return AtMostWide("Cδ² ≤ f(x) − f(x+s)", square.Scale(c.price()), it.Actual).
			And(AtMost("Σδ² ≤ its bound", squares, c.squares(start-it.Next.Value()+noise)))
	})
}

func lemma54() Claim {
	return monitored(Claim{
		ID: "lemma-5.4", Title: "The radius tends to 0 in Algorithm 5.1", Predicted: "growth is paid",
		Statement: "δₖ → 0, whatever the models and however large their Hessians. The core of the proof: an iteration that does not shrink δ " +
			"lowers f by at least η₁(κ_fod/2)η₂·min{min{η₂, 1}·δ², δ³}.",
		Method: "The decrease is checked at each iteration that does not shrink δ, and the required decreases together must not exceed " +
			"the fall in the value of f. As f is bounded below, that implies the limit.",
		Monitor: func(c Constants) Monitor {
			var start, noise, paid float64
			return MonitorFunc(func(it *algo.Iteration) Check {
				if it.K == 0 {
					start = it.At.Value()
				}
				if it.NextRadius.Less(it.Radius) {
					return NotApplicable()
				}
				delta := it.Radius
				price := delta.Mul(delta).Mul(wide.Min(delta, wide.Of(min(c.Eta2, 1)))).Scale(c.Eta0 / 2 * c.Eta2)
				paid, noise = paid+price.Float64(), noise+valueNoise(it.At)
				return AtMostWide("the required decrease ≤ f(x) − f(x+s)", price, it.Actual).
					And(AtMost("the required decreases ≤ f(x₀) − f(x)", paid, start-it.Next.Value()+noise))
			})
		},
	}, secondOrder())
}

func radiusFan(e *Env) figure.Figure {
	const flags, horizon = "--problem hill --bad worst --tol 0 --iterations 1024", 1024
	f := figure.Figure{
		Name: "radius-fan", Title: "The radius tends to 0 at every p",
		Caption: "Median and middle 80 % of δₖ over the runs of " + flags + ". Since Σδ² is at most a known S, at most k of the " +
			"radii of a run can exceed √(S/k). Above ½ the radius follows ‖∇f‖ down; below ½ it falls away from it.",
		X: figure.Axis{Label: "iteration k", Scale: figure.Log, Min: 1, Max: horizon},
		Y: figure.Axis{Label: "radius δₖ", Scale: figure.Exponent, Min: -16, Max: 2},
	}
	var s Scenario
	for i, p := range []string{"0.4", "0.5", "0.75"} {
		s = e.flags(flags, "--p", p)
		bands := e.summarize(s, 400, montecarlo.Options{Bands: true}).Bands
		f.Series = append(f.Series, figure.Band("p = "+p, i+1, bands, montecarlo.Radius, 0.8))
	}
	c := ConstantsOf(s.Setup)
	sum := c.squares(s.Setup.Problem.Value(s.Setup.X0) - c.Lower)
	f.Series = append(f.Series, figure.Curve("√(S/k)", 0, []float64{1, horizon}, func(k float64) float64 { return math.Log10(sum/k) / 2 }))
	return f
}
