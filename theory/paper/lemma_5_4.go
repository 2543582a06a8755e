package paper

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func lemma54() claim.Claim {
	return suite.SecondOrder().Monitored(claim.Claim{
		ID:        "lemma-5.4",
		Title:     "The radius tends to 0 in Algorithm 5.1",
		Predicted: "growth is paid",
		Statement: `
			$δₖ → 0$, whatever the models and however large their Hessians. The core of the proof: an iteration that
			does not shrink $δ$ lowers $f$ by at least $η₁(κ_fod/2)η₂·min{min{η₂, 1}·δ², δ³}$.`,
		Assumes: []claim.Assumption{claim.BoundedBelow},
		RestsOn: []string{"algorithm-5.1", "assumption-5.1", "assumption-5.2"},
		Method: `
			The decrease is checked at each iteration that does not shrink $δ$, and the required decreases together
			must not exceed the fall in the value of $f$. As $f$ is bounded below, that implies the limit.`,
		Monitor: paidGrowth,
	})
}

func paidGrowth(c claim.Constants) claim.Monitor {
	var start, noise, paid float64
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		if it.K == 0 {
			start = it.At.Value()
		}
		if it.NextRadius.Less(it.Radius) {
			return claim.NotApplicable()
		}
		delta := it.Radius
		price := delta.Mul(delta).Mul(wide.Min(delta, wide.Of(min(c.Eta2, 1)))).Scale(c.Eta0 / 2 * c.Eta2)
		paid += price.Float64()
		noise += recompute.ValueNoise(it.At)
		return claim.AtMostWide("the required decrease ≤ f(x) − f(x+s)", price, it.Actual).
			And(claim.AtMost("the required decreases ≤ f(x₀) − f(x)", paid, start-it.Next.Value()+noise))
	})
}
