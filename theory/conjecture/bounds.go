package conjecture

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func bounds() claim.Claim {
	scenarios := suite.SecondOrder()
	usual := scenarios.Scenarios
	scenarios.Scenarios = func(e *claim.Env) []claim.Scenario {
		return append(usual(e),
			suite.Flags(e, "--algorithm 5.1 --problem sphere --delta0 0.001 --tol 0 --iterations 200 --p 0.6"),
			suite.Flags(e, "--algorithm 5.1 --problem ramp --bad throttle --delta-max 1 --tol 0 --iterations 200 --p 0.25"))
	}
	return scenarios.Monitored(claim.Claim{
		ID:        "conjecture-bounds",
		Title:     "Every step keeps the bounds that the limit theorem assumes",
		Predicted: "|Δτ| ≤ κ_Lτ·δ",
		Statement: `
			The radius starts at $δ₀$. At every iteration of Algorithm 5.1, whatever the model, $δₖ/γ ≤ δₖ₊₁ ≤ γδₖ$,
			$τₖ ≥ 0$ and $|τₖ₊₁ − τₖ| ≤ κ_Lτ·δₖ$. These are the hypotheses of the machine-checked limit theorem that
			speak of a single step.`,
		Assumes: []claim.Assumption{claim.LipschitzGradient, claim.LipschitzHessian},
		RestsOn: []string{"algorithm-5.1", "lemma-5.2"},
		Method: `
			Checked at every iteration, however short its step, with $τ$ computed again from the derivatives and its
			rounding error forgiven. The ratio shown is that of the last inequality. It is 1 on the sphere, where a
			step towards the minimizer lowers $τ$ by its whole length.`,
		Monitor: stepBounds,
	})
}

func stepBounds(c claim.Constants) claim.Monitor {
	var hessian recompute.Spectrum
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		factor := it.NextRadius.Div(it.Radius).Float64()
		oneLevel := factor >= c.Shrink*(1-claim.Rounding) && factor <= c.Grow*(1+claim.Rounding)
		plain := claim.That("the radius starts at δ₀", it.K > 0 || it.Radius == wide.Of(c.Delta0)).
			And(claim.That("δₖ/γ ≤ δₖ₊₁ ≤ γδₖ", oneLevel)).
			And(claim.That("τ ≥ 0", it.At.Tau() >= 0))
		if plain.Violated() {
			return plain
		}
		before, slackBefore := hessian.Tau(it.At.Grad, it.At.Hessian())
		after, slackAfter := hessian.Tau(it.Next.Grad, it.Next.Hessian())
		// Rounding x + s, and the derivatives there, acts like a move of a few units in the last place.
		slack := slackBefore + slackAfter + c.Ltau()*0x1p-50*recompute.Norm(it.At.X)
		change := max(0, math.Abs(after-before)-slack)
		// Without a known κ_Lτ this is not a case, and the claim cannot hold on the plain bounds alone.
		return claim.AtMostWide("|τₖ₊₁ − τₖ| ≤ κ_Lτ·δₖ", wide.Of(change), it.Radius.Scale(c.Ltau()))
	})
}
