package check

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// ModelDecreaseMethod describes [ModelDecrease].
const ModelDecreaseMethod = `
	The model's decrease, $‖g‖$, $‖H‖$ and $λ_min(H)$ are computed again from each recorded model and step. Every
	iteration with a positive right-hand side is a case, whether the model was good or bad.`

// ModelDecrease checks that each step stays in the trust region and gives the Cauchy decrease
// or, in Algorithm 5.1, the optimal decrease.
func ModelDecrease(c claim.Constants) claim.Monitor {
	var offered recompute.Spectrum
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		delta := it.Radius
		inside := claim.AtMostWide("‖s‖ ≤ δ", it.Step.Length.Scale(recompute.Norm(it.Step.Direction)), delta)
		least, size := offered.Of(it.Model.H)
		g := wide.Of(recompute.Norm(it.Model.G))
		reach := delta
		if size > 0 {
			reach = wide.Min(delta, g.Div(wide.Of(size)))
		}
		required := g.Mul(reach).Scale(0.5)
		if c.SecondOrder() {
			required = wide.Max(required, delta.Mul(delta).Scale(-(least+1e-14*size)/2))
		}
		if !required.Positive() && !math.IsNaN(size) && !inside.Violated() {
			return claim.NotApplicable()
		}
		return inside.And(claim.AtMostWide("the required decrease ≤ m(x) − m(x+s)", required, recompute.Predicted(it)))
	})
}
