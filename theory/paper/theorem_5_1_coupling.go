package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func coupling51() claim.Claim {
	return suite.SecondOrder().Monitored(claim.Claim{
		ID:        "coupling-5.1",
		Title:     "The coupling in Algorithm 5.1",
		Predicted: "log δ gains on W",
		Statement: `
			Let $b = min{ε/(2κ_eτ), ε/2, ε/(2η₂), √c, c, δ_max/γ}$ with $c = κ_fod(1−η₁)ε/(8κ_ef)$. If $τ(xₖ) ≥ ε$,
			$δₖ < b$ and the model is fully quadratic, then $δₖ₊₁ = γδₖ$. So along a stretch with $τ ≥ ε$ and $δ < b$,
			$log_γ δ$ rises at least as much as $W$.`,
		Assumes: []claim.Assumption{claim.LipschitzGradient, claim.LipschitzHessian},
		RestsOn: []string{"algorithm-5.1", "lemma-5.3", "lemma-5.5"},
		Method:  check.CouplingMethod,
		Monitor: check.Coupling,
	})
}
