package rare

import (
	"context"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
)

// rounding is the relative error that a computed measure is allowed.
const rounding = 1e-9

// cannotConverge reports whether it is proved that no run converges by the horizon. The proof may rest on constants
// that a user has stated, so it is given up if a run with good models contradicts them.
func cannotConverge(ctx context.Context, setup algo.Setup, seed uint64) (bool, error) {
	b, err := newBrancher(setup, seed, pilotStream)
	if err != nil {
		return false, err
	}
	if setup.Stop.Tol == 0 {
		return true, nil
	}
	if !outOfReach(setup, b.origin.Measure) {
		return false, nil
	}
	lipschitz := lipschitzOfMeasure(setup)
	var at, next algo.State
	b.runner.Save(&at)
	for at.Status == "" && at.K < longestView && ctx.Err() == nil {
		if _, err := b.step(&at, model.Heads, &next); err != nil {
			return false, err
		}
		if next.Measure < at.Measure*(1-rounding)-lipschitz*at.Radius.Float64() {
			return false, nil
		}
		at, next = next, at
	}
	return true, ctx.Err()
}

// outOfReach reports whether the longest steps that the rule allows cannot lower the given measure to the tolerance.
func outOfReach(setup algo.Setup, measure float64) bool {
	m := setup.Method
	travel, radius := 0.0, m.Delta0
	for range setup.Stop.Iterations {
		travel += radius
		radius = min(radius*m.Grow, m.DeltaMax)
	}
	return measure*(1-rounding)-lipschitzOfMeasure(setup)*travel > setup.Stop.Tol
}

func lipschitzOfMeasure(setup algo.Setup) float64 {
	if setup.Method.Algorithm == algo.Alg51 {
		return setup.Constants().Ltau()
	}
	return setup.Constants().Lg
}
