package check

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// CouplingMethod describes [Coupling].
const CouplingMethod = `
	Each iteration is tested with the largest $ε$ that it allows, which covers every fixed $ε$ at once. Along each
	stretch with $δ < b$, the radius is compared with one that is multiplied by the growth factor on heads and the
	shrink factor on tails. The ratio is 1 wherever bad models are rejected: $log δ$ is then the walk itself.`

// Coupling checks that a radius below b does at least as well as the walk of the coin.
func Coupling(c claim.Constants) claim.Monitor {
	// shadow is the radius that the walk alone would give. It is 0 outside a stretch.
	var shadow wide.Float
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		if it.Coin == model.NoToss || !it.Radius.Below(c.B(recompute.ResolvedMeasure(&c, it))) {
			shadow = wide.Float{}
			return claim.NotApplicable()
		}
		if !shadow.Positive() {
			shadow = it.Radius
		}
		grown := claim.NotApplicable()
		if it.Coin == model.Heads {
			shadow = shadow.Scale(c.Grow)
			grown = claim.That("a good model multiplies δ by γ", sameRadius(it.NextRadius, it.Radius.Scale(c.Grow)))
		} else {
			shadow = shadow.Scale(c.Shrink)
		}
		return grown.And(claim.AtMostWide("the walk's radius ≤ δ", shadow, it.NextRadius))
	})
}
