package paper

import (
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func assumption51() claim.Claim {
	return suite.SecondOrder().Monitored(claim.Claim{
		ID:        "assumption-5.1",
		Title:     "The problems' second-order constants are valid",
		Predicted: "∇²f Lipschitz",
		Statement: `
			Within $δ_max$ of the level set of $x₀$, $∇²f$ is $κ_Lh$-Lipschitz, $‖∇²f‖ ≤ κ_bhf$ and $‖∇f‖ ≤ κ_bfg$;
			and $f ≥ f_*$.`,
		Assumes: []claim.Assumption{claim.BoundedBelow, claim.LipschitzGradient, claim.LipschitzHessian},
		Method:  check.SmoothnessMethod,
		Monitor: lipschitzHessian,
	})
}

func lipschitzHessian(c claim.Constants) claim.Monitor {
	var hessian, difference recompute.Spectrum
	return check.AlongMoves(func(at, next *problem.Point, distance float64) claim.Check {
		_, size := hessian.Of(next.Hessian())
		_, change := difference.Of(floats.SubTo(make([]float64, len(at.Hessian())), at.Hessian(), next.Hessian()))
		return check.InLevelSet(&c, at, next).
			And(claim.AtMost("‖∇f‖ ≤ κ_bfg", next.GradNorm, c.Bfg)).
			And(claim.AtMost("‖∇²f‖ ≤ κ_bhf", size, c.Lg)).
			And(claim.AtMost("‖∇²f(y) − ∇²f(x)‖ ≤ κ_Lh‖y − x‖", change, c.Lh*distance))
	})
}
