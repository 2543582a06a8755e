package paper

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func coupling42() claim.Claim {
	return suite.FirstOrder().Monitored(claim.Claim{
		ID:        "coupling",
		Title:     "A small radius does at least as well as the walk",
		Predicted: "log δ gains on W",
		Statement: `
			Let $b = min{ε/(2κ_eg), ε/(2κ_bhm), ε/(2η₂), κ_fcd(1−η₁)ε/(8κ_ef), δ_max/γ}$. If $‖∇f(xₖ)‖ ≥ ε$, $δₖ < b$
			and the model is fully linear, then $δₖ₊₁ = γδₖ$. So along a stretch $j…k$ with $‖∇f‖ ≥ ε$ and $δ < b$,
			$Rₖ = log_γ(δₖ/b)$ has $Rₖ₊₁ − Rⱼ ≥ Wₖ − Wⱼ₋₁$. (The preprint's indices are off by one.)`,
		Assumes: []claim.Assumption{claim.LipschitzGradient, claim.BoundedModels},
		RestsOn: []string{"algorithm-3.1", "lemma-3.2"},
		Method:  check.CouplingMethod,
		Monitor: check.Coupling,
	}, walkAgainstRadius)
}

func walkAgainstRadius(e *claim.Env) figure.Figure {
	s := suite.Flags(e, "--problem hill --bad worst --delta0 1e-5 --tol 0 --iterations 400 --p 0.55")
	run := suite.FirstRun(e, s, func(c *claim.Constants, it *algo.Iteration) []float64 {
		level := func(logRadius float64) float64 { return (logRadius - math.Log(c.Delta0)) / math.Log(c.Grow) }
		walkBefore := float64(it.Walk - int64(it.Coin))
		return []float64{walkBefore, level(it.Radius.Log()), level(math.Log(c.B(it.At.GradNorm)))}
	})
	return figure.Figure{
		Name:  "walk-and-radius",
		Title: "The walk W and the logarithm of the radius",
		Caption: "Below the dashed line the two move in step. They part only above it, where a good model may fail or " +
			"the radius test may shrink δ. Run 0 of " + s.Name + ".",
		X: figure.Axis{Label: "iteration k"},
		Y: figure.Axis{Label: "levels"},
		Series: []figure.Series{
			run.Series("Wₖ₋₁", figure.Line, 2, 0),
			run.Series("log₂(δₖ/δ₀)", figure.Line, 1, 1),
			run.Series("log₂(b/δ₀) for ε = ‖∇f(xₖ)‖", figure.Theory, 0, 2),
		},
	}
}
