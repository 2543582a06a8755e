package paper

import (
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func assumption33() claim.Claim {
	return suite.FirstOrder().Monitored(claim.Claim{
		ID:        "assumption-3.3",
		Title:     "The problems' first-order constants are valid",
		Predicted: "∇f Lipschitz",
		Statement: `
			Iterates stay in the level set of $x₀$, $f ≥ f_*$ there, and $∇f$ is $κ_Lg$-Lipschitz within $δ_max$ of it.`,
		Assumes: []claim.Assumption{claim.BoundedBelow, claim.LipschitzGradient},
		Method:  check.SmoothnessMethod,
		Monitor: lipschitzGradient,
	})
}

func lipschitzGradient(c claim.Constants) claim.Monitor {
	return check.AlongMoves(func(at, next *problem.Point, distance float64) claim.Check {
		change := floats.Distance(at.Grad, next.Grad, 2)
		return check.InLevelSet(&c, at, next).
			And(claim.AtMost("‖∇f(y) − ∇f(x)‖ ≤ κ_Lg‖y − x‖", change, c.Lg*distance))
	})
}
