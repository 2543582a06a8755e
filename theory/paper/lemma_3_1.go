package paper

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func lemma31() claim.Claim {
	return suite.FirstOrder().Monitored(claim.Claim{
		ID:        "lemma-3.1",
		Title:     "The radius tends to 0 on every path",
		Predicted: "Σδ² bounded",
		Statement: `
			$δₖ → 0$, whatever the models. The core of the proof: an iteration that does not shrink $δ$ lowers $f$ by
			at least $Cδ²$, with $C = η₁(κ_fcd/2)η₂·min{η₂/κ_bhm, 1}$ ($η₃$ for $η₂$ in Algorithm 4.1, $η₀$ for $η₁$
			with two thresholds). Hence $Σδₖ² ≤ (δ₀² + γ²(f(x₀) − f_*)/C)/(1 − γ⁻²)$.`,
		Assumes: []claim.Assumption{claim.BoundedBelow, claim.BoundedModels},
		RestsOn: []string{"algorithm-3.1", "assumption-3.1", "assumption-3.2", "assumption-3.3"},
		Method: `
			At each iteration that does not shrink $δ$, the decrease is checked, and so is the sum, with the value of
			$f$ at the iterate in place of $f_*$. The limit itself cannot be observed; the bound on the sum, which
			implies it, can.`,
		Monitor: boundedSquares,
	}, radiusFan)
}

func boundedSquares(c claim.Constants) claim.Monitor {
	var start, noise, squares float64
	price := check.GrowthPrice(&c)
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		if it.K == 0 {
			start = it.At.Value()
		}
		square := it.Radius.Mul(it.Radius)
		squares += square.Float64()
		if it.NextRadius.Less(it.Radius) || price == 0 {
			return claim.NotApplicable()
		}
		noise += recompute.ValueNoise(it.At)
		return claim.AtMostWide("Cδ² ≤ f(x) − f(x+s)", square.Scale(price), it.Actual).
			And(claim.AtMost("Σδ² ≤ its bound", squares, check.SquaredRadii(&c, start-it.Next.Value()+noise)))
	})
}

func radiusFan(e *claim.Env) figure.Figure {
	const flags = "--problem hill --bad worst --tol 0 --iterations 1024"
	const horizon = 1024
	f := figure.Figure{
		Name:  "radius-fan",
		Title: "The radius tends to 0 at every p",
		Caption: "Median and middle 80 % of δₖ over the runs of " + flags + ". Since Σδ² is at most a known S, at most " +
			"k of the radii of a run can exceed √(S/k). Above ½ the radius follows ‖∇f‖ down; below ½ it falls away from it.",
		X: figure.Axis{Label: "iteration k", Scale: figure.Log, Min: 1, Max: horizon},
		Y: figure.Axis{Label: "radius δₖ", Scale: figure.Exponent, Min: -16, Max: 2},
	}
	var s claim.Scenario
	for i, p := range []float64{0.4, 0.5, 0.75} {
		s = suite.Flags(e, flags, suite.AtP(p))
		bands := e.Summarize(s, 400, montecarlo.Options{Bands: true}).Bands
		f.Series = append(f.Series, figure.Band(fmt.Sprint("p = ", p), i+1, bands, montecarlo.Radius, 0.8))
	}
	c := claim.ConstantsOf(s.Setup)
	sum := check.SquaredRadii(&c, s.Setup.Problem.Value(s.Setup.X0)-c.Lower)
	bound := func(k float64) float64 { return math.Log10(sum/k) / 2 }
	f.Series = append(f.Series, figure.Curve("√(S/k)", 0, []float64{1, horizon}, bound))
	return f
}
