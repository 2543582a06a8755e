package laws

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// converged reports whether a run ended within the declared tolerance. It asks only where the run ended.
func converged(s claim.Scenario, r algo.Result) bool {
	measure, _ := recompute.MeasureAt(s.Setup.Problem, r.X, s.Setup.Method.Algorithm == algo.Alg51)
	return measure <= s.Setup.Stop.Tol
}

// addControl runs a scenario that differs from a failing one only in keeping the hypothesis. Most of its
// runs must converge, or the failure shows nothing: a method that never moves fails too.
func addControl(l *ledger, s claim.Scenario) {
	var arrived martingale.Tally
	mislabelled := 0
	claim.Watch(l.e, s, 160, newWholeRun, func(_ int, _ wholeRun, r algo.Result) {
		truth := converged(s, r)
		arrived.Observe(truth)
		if truth != (r.Status == algo.Converged) {
			mislabelled++
		}
	})
	measured := fmt.Sprintf("%d of %d converged", arrived.Heads, arrived.N())
	if mislabelled > 0 {
		measured += fmt.Sprintf("; the status of %d does not fit their last iterate", mislabelled)
	}
	l.finding.Add(claim.Row{
		Scenario:  s.Name,
		Predicted: "with the hypothesis kept, most runs converge",
		Measured:  measured,
		Checked:   arrived.N(),
		Verdict:   stats.Judge(mislabelled > 0, stats.ShareOf(arrived, stats.EvidenceAlpha).Low > 0.5, l.pass),
	})
}
