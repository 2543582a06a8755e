package theory

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
)

const smoothnessMethod = "Checked between consecutive iterates that are far enough apart for the difference to rise above rounding. " +
	"The other claims rest on these constants."

func assumption33() Claim {
	return monitored(Claim{
		ID: "assumption-3.3", Title: "The problems' first-order constants are valid", Predicted: "∇f Lipschitz",
		Statement: "Iterates stay in the level set of x₀, f ≥ f_* there, and ∇f is κ_Lg-Lipschitz within δ_max of it.",
		Method:    smoothnessMethod,
		Monitor: func(c Constants) Monitor {
			return alongMoves(func(at, next *problem.Point, distance float64) Check {
				return inLevelSet(&c, at, next).
					And(AtMost("‖∇f(y) − ∇f(x)‖ ≤ κ_Lg‖y − x‖", floats.Distance(at.Grad, next.Grad, 2), c.Lg*distance))
			})
		},
	}, firstOrder())
}

func assumption51() Claim {
	return monitored(Claim{
		ID: "assumption-5.1", Title: "The problems' second-order constants are valid", Predicted: "∇²f Lipschitz",
		Statement: "Within δ_max of the level set of x₀, ∇²f is κ_Lh-Lipschitz, ‖∇²f‖ ≤ κ_bhf and ‖∇f‖ ≤ κ_bfg; and f ≥ f_*.",
		Method:    smoothnessMethod,
		Monitor: func(c Constants) Monitor {
			var whole, part spectrum
			return alongMoves(func(at, next *problem.Point, distance float64) Check {
				_, size := whole.of(next.Hessian())
				_, change := part.of(floats.SubTo(make([]float64, len(at.Hessian())), at.Hessian(), next.Hessian()))
				return inLevelSet(&c, at, next).
					And(AtMost("‖∇f‖ ≤ κ_bfg", next.GradNorm, c.Bfg)).
					And(AtMost("‖∇²f‖ ≤ κ_bhf", size, c.Lg)).
					And(AtMost("‖∇²f(y) − ∇²f(x)‖ ≤ κ_Lh‖y − x‖", change, c.Lh*distance))
			})
		},
	}, secondOrder())
}

func lemma52() Claim {
	return monitored(Claim{
		ID: "lemma-5.2", Title: "The measure τ is Lipschitz", Predicted: "τ Lipschitz",
		Statement: "|τ(y) − τ(x)| ≤ κ_Lτ‖y − x‖ with κ_Lτ = max{κ_bfg·κ_Lh + κ_Lg, κ_Lh}, if the segment from x to y lies where the " +
			"constants hold. (The constant is this project's.)",
		Method: "Checked between consecutive iterates. τ is computed again from the derivatives, and must equal the τ that the runs report.",
		Monitor: func(c Constants) Monitor {
			var s spectrum
			return alongMoves(func(at, next *problem.Point, distance float64) Check {
				before, _ := s.tau(at.Grad, at.Hessian())
				after, slack := s.tau(next.Grad, next.Hessian())
				if reported := That("the reported τ is right", math.Abs(after-next.Tau()) <= slack); reported.Violated() {
					return reported
				}
				return AtMost("|τ(y) − τ(x)| ≤ κ_Lτ‖y − x‖", math.Abs(after-before), c.Ltau()*distance)
			})
		},
	}, secondOrder())
}

// alongMoves checks each move that is long enough for differences to keep ten digits.
func alongMoves(check func(at, next *problem.Point, distance float64) Check) Monitor {
	return MonitorFunc(func(it *algo.Iteration) Check {
		distance := floats.Distance(it.At.X, it.Next.X, 2)
		if distance < 1e-5*(1+norm(it.At.X)) {
			return NotApplicable()
		}
		return check(it.At, it.Next, distance)
	})
}

// inLevelSet is violated if f rose or passed below f_*, and otherwise not a case by itself.
func inLevelSet(c *Constants, at, next *problem.Point) Check {
	slack := valueNoise(at)
	if next.Value() <= at.Value()+slack && next.Value() >= c.Lower-slack {
		return NotApplicable()
	}
	return That("f_* ≤ f(y) ≤ f(x) for consecutive iterates", false)
}

// valueNoise bounds the rounding error in f at a point, that of the point itself included.
func valueNoise(p *problem.Point) float64 {
	return 1e-13 * (1 + math.Abs(p.Value()) + p.GradNorm*norm(p.X))
}
