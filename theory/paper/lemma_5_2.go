package paper

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func lemma52() claim.Claim {
	return suite.SecondOrder().Monitored(claim.Claim{
		ID:        "lemma-5.2",
		Title:     "The measure τ is Lipschitz",
		Predicted: "τ Lipschitz",
		Statement: `
			$|τ(y) − τ(x)| ≤ κ_Lτ‖y − x‖$ with $κ_Lτ = max{κ_bfg·κ_Lh + κ_Lg, κ_Lh}$, if the segment from $x$ to $y$
			lies where the constants hold. (The constant is this project's.)`,
		Assumes: []claim.Assumption{claim.LipschitzGradient, claim.LipschitzHessian},
		RestsOn: []string{"assumption-5.1"},
		Method: `
			Checked between consecutive iterates. $τ$ is computed again from the derivatives, and must equal the $τ$
			that the runs report.`,
		Monitor: lipschitzTau,
	})
}

func lipschitzTau(c claim.Constants) claim.Monitor {
	var hessian recompute.Spectrum
	return check.AlongMoves(func(at, next *problem.Point, distance float64) claim.Check {
		before, _ := hessian.Tau(at.Grad, at.Hessian())
		after, slack := hessian.Tau(next.Grad, next.Hessian())
		reported := claim.That("the reported τ is right", math.Abs(after-next.Tau()) <= slack)
		if reported.Violated() {
			return reported
		}
		return claim.AtMost("|τ(y) − τ(x)| ≤ κ_Lτ‖y − x‖", math.Abs(after-before), c.Ltau()*distance)
	})
}
