package engine

import (
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func solvers() claim.Claim {
	return suite.BothOrders().Monitored(claim.Claim{
		ID:        "solvers",
		Title:     "Each solver gives the step of its definition",
		Predicted: "steps as defined",
		Statement: `
			The Cauchy step minimizes the model along $−g$. Truncated conjugate gradients give the decrease of the
			method of Steihaug and Toint. The exact solver gives the global minimum over the ball. The eigenstep gives
			the better of another solver's step and the step to the boundary along the least curvature.`,
		Method: `
			The decrease of each recorded step is compared, on both sides and to six digits, with that of a plain
			reference for its own solver: a closed form, a textbook iteration, the dual bound, or an eigenvector from
			gonum. A solver that only kept the Cauchy decrease would pass Assumption 3.1, but not this.`,
		Monitor: definedSteps,
	})
}

func definedSteps(c claim.Constants) claim.Monitor {
	var lastG []float64
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		// The references are slow, so a model that comes again at the next radius is passed over.
		if slices.Equal(it.Model.G, lastG) {
			return claim.NotApplicable()
		}
		lastG = append(lastG[:0], it.Model.G...)
		ball, unit, ok := onUnitBall(it)
		if !ok {
			return claim.NotApplicable()
		}
		want, known := ball.decreaseOf(c.Solver)
		if !known {
			return claim.NotApplicable()
		}
		got := recompute.Predicted(it).Div(unit).Float64()
		// The largest coefficient of the scaled model is about 1, so 10⁻¹³ is its rounding.
		tolerance := 1e-6*want.High + 1e-13
		miss := max(want.Low-got, got-want.High, 0)
		return check.Within("the step's decrease is the reference's to six digits", wide.Of(miss), wide.Of(tolerance))
	})
}
