package theory

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/figure"
)

const couplingMethod = "Each iteration is tested with the largest ε that it allows, which covers every fixed ε at once. Along each stretch " +
	"with δ < b, the radius is compared with one that is multiplied by the growth factor on heads and the shrink factor on tails. " +
	"The ratio is 1 wherever bad models are rejected: log δ is then the walk itself."

func coupling() Claim {
	return monitored(Claim{
		ID: "coupling", Title: "A small radius does at least as well as the walk", Predicted: "R dominates W",
		Statement: "Let b = min{ε/(2κ_eg), ε/(2κ_bhm), ε/(2η₂), κ_fcd(1−η₁)ε/(8κ_ef), δ_max/γ}. If ‖∇f(xₖ)‖ ≥ ε, δₖ < b and the model is " +
			"fully linear, then δₖ₊₁ = γδₖ. So along a stretch j…k with ‖∇f‖ ≥ ε and δ < b, Rₖ = log_γ(δₖ/b) has " +
			"Rₖ₊₁ − Rⱼ ≥ Wₖ − Wⱼ₋₁. (The preprint's indices are off by one.)",
		Method: couplingMethod, Monitor: coupled,
	}, firstOrder(), walkAgainstRadius)
}

func coupling51() Claim {
	return monitored(Claim{
		ID: "coupling-5.1", Title: "The coupling in Algorithm 5.1", Predicted: "R dominates W",
		Statement: "Let b = min{ε/(2κ_eτ), ε/2, ε/(2η₂), √c, c, δ_max/γ} with c = κ_fod(1−η₁)ε/(8κ_ef). If τ(xₖ) ≥ ε, δₖ < b and the model " +
			"is fully quadratic, then δₖ₊₁ = γδₖ. So along a stretch with τ ≥ ε and δ < b, log_γ δ rises at least as much as W.",
		Method: couplingMethod, Monitor: coupled,
	}, secondOrder())
}

// resolved returns the stationarity measure, or 0 where it may be rounding alone.
func (c *Constants) resolved(it *algo.Iteration) float64 {
	measure := c.measure(it.At)
	if c.secondOrder() && measure < 1e-12*c.Lg {
		return 0
	}
	return measure
}

func coupled(c Constants) Monitor {
	var shadow wide.Float // the radius that the walk alone would give; 0 outside a stretch
	return MonitorFunc(func(it *algo.Iteration) Check {
		if it.Coin == model.NoToss || !it.Radius.Below(c.B(c.resolved(it))) {
			shadow = wide.Float{}
			return NotApplicable()
		}
		if !shadow.Positive() {
			shadow = it.Radius
		}
		factor, grown := c.Shrink, NotApplicable()
		if it.Coin == model.Heads {
			factor = c.Grow
			grown = That("a good model multiplies δ by γ", math.Abs(it.NextRadius.Div(it.Radius).Float64()/factor-1) < rounding)
		}
		shadow = shadow.Scale(factor)
		return grown.And(AtMostWide("the walk's radius ≤ δ", shadow, it.NextRadius))
	})
}

func walkAgainstRadius(e *Env) figure.Figure {
	s := e.flags("--problem hill --bad worst --delta0 1e-5 --tol 0 --iterations 400 --p 0.55")
	run := e.firstRun(s, func(c *Constants, it *algo.Iteration) []float64 {
		level := func(logRadius float64) float64 { return (logRadius - math.Log(c.Delta0)) / math.Log(c.Grow) }
		return []float64{float64(it.Walk - int64(it.Coin)), level(it.Radius.Log()), level(math.Log(c.B(it.At.GradNorm)))}
	})
	return figure.Figure{
		Name: "walk-and-radius", Title: "The walk W and the logarithm of the radius",
		Caption: "Below the dashed line the two move in step. They part only above it, where a good model may fail or the radius test " +
			"may shrink δ. Run 0 of " + s.Name + ".",
		X: figure.Axis{Label: "iteration k"}, Y: figure.Axis{Label: "levels"},
		Series: []figure.Series{
			run.series("Wₖ₋₁", figure.Line, 2, 0), run.series("log₂(δₖ/δ₀)", figure.Line, 1, 1),
			run.series("log₂(b/δ₀) for ε = ‖∇f(xₖ)‖", figure.Theory, 0, 2),
		},
	}
}
