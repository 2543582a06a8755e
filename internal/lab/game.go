package lab

import (
	"context"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
)

// nextTurn returns the iteration of the first bad model that has no aim, or the horizon and
// false if the run ends before it. The server keeps no state: each turn plays the game again.
func nextTurn(ctx context.Context, r request) (k int64, waiting bool, err error) {
	runner, err := algo.NewRunner(r.prepared.Setup)
	if err != nil {
		return 0, false, err
	}
	k, left := r.Spec.Iterations, len(r.Aims)
	_, err = runner.Run(ctx, r.Seed, r.Run, func(it *algo.Iteration) {
		if it.Coin == model.Tails {
			if left--; left < 0 {
				k, waiting = it.K, true
				runner.Halt()
			}
		}
	})
	return k, waiting, err
}

// beyondRecovery reports whether a run of the setup that began where this one stands would have
// stalled at once. The coin is independent, so the past does not matter.
func beyondRecovery(s algo.Setup, r algo.Result) bool {
	s.X0, s.Method.Delta0 = r.X, max(r.Radius.Float64(), 1e-300) // a larger radius only helps the method
	runner, err := algo.NewRunner(s)
	return err == nil && runner.Result().Status == algo.Stalled
}
