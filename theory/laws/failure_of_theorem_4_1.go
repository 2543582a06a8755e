package laws

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func theorem41Fails() claim.Claim {
	return claim.Claim{
		ID:        "theorem-4.1-fails",
		Title:     "Below ½ the walk neither converges nor is unbounded above",
		Predicted: "chance (p/q)ᵐ",
		Statement: `
			For an independent coin with $p < ½$, $W$ is not a submartingale. It still cannot converge, since its steps
			are $±1$, but it reaches level $m$ only with probability $(p/q)ᵐ$, where $q = 1 − p$.`,
		RestsOn: []string{"walk-drift"},
		Method: reachMethod + `
			Each step of $W$ must be that of the coin, the share of good models must agree with $p$, and the
			submartingale property must be refuted.`,
		Check: func(e *claim.Env) claim.Finding { return checkTheorem41Fails(e, martingale.ClimbProbability) },
	}
}

// highestLevel follows the maximum of W, counting from W = 0 before the first toss.
type highestLevel struct{ level int64 }

func (h *highestLevel) Observe(it *algo.Iteration) { h.level = max(h.level, it.Walk) }
func (h *highestLevel) Finished() bool             { return h.level >= reachLevels }

func checkTheorem41Fails(e *claim.Env, formula reachFormula) claim.Finding {
	series := []struct {
		flags string
		runs  int
	}{
		{flags: "--problem hill --p 0.4 --iterations 100", runs: 11_000},
		{flags: "--problem rosenbrock --algorithm 4.1 --bad stale --p 0.45 --iterations 200", runs: 5000},
	}
	l := newLedger(e, claim.FailsAsPredicted, len(series)*(reachTests+1))
	addExactReach(l, formula)
	plot := reachFigure(e, "Below ½ the walk has a highest point")
	newObserver := func(claim.Constants) *highestLevel { return &highestLevel{} }
	for _, at := range series {
		s := suite.Flags(e, "--tol 0 --past-floor", at.flags)
		var reached reaches
		collect := func(h *highestLevel, _ algo.Result) { reached.observe(int(h.level)) }
		tosses := follow(l, s, at.runs, []stepRule{walkCountsTosses()}, newObserver, collect)
		l.addCoin(s, tosses)
		l.finding.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: "W is not a submartingale",
			Measured:  fmt.Sprintf("its mean step is %.4f", 2*tosses.Share()-1),
			Checked:   tosses.N(),
			Verdict:   stats.Judge(false, tosses.Below(0.5).Rejects(stats.EvidenceAlpha), l.pass),
		})
		reached.judge(l, s, formula, &plot)
	}
	return l.lawFinding(plot)
}
