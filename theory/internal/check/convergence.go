package check

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// Every convergence theorem is tested in the same two parts.
//
// The refutable part is the mechanism of the proof. Whenever the measure is 2ε and the radius
// is small, a trial begins: the radius should climb one level within a window, which fails
// no more often than it does for the walk. Since Lemma 3.1 or 5.4 allows only finitely many
// returns to any radius, climbs that always end are the theorem.
//
// The other part is evidence that the runs did converge. No finite sample can refute a limit,
// so a lack of it makes the claim inconclusive, not violated.

const climbMethod = `
	Whenever the measure is $2ε$ and $δ$ is small enough for the coupling, a trial begins: the radius should climb one
	level within a window. The walk fails to do so with a known probability of about 0.03, and an e-process bets that
	the runs fail more often; it must have the power to find twice that rate at each $p$.`

// LiminfMethod describes a [Convergence] without Lim.
const LiminfMethod = climbMethod + `
	A fall of the measure below $ε$ also ends a trial well. A pass further needs every run to reach the tolerance for
	$p > ½$, and most at $p = ½$, where the time has no finite mean and the rest are censored. It does not show that
	every run would.`

// LimMethod describes a [Convergence] with Lim.
const LimMethod = climbMethod + `
	Here $δ$ must be so small that the measure halves during a trial with probability at most 0.01, and if it does,
	the trial has failed: this is what separates lim from liminf. Runs go on past their first small measure. A pass
	further needs the measure to have doubled again often, and to stay below the tolerance for the whole second half
	of the horizon in every run for $p > ½$ and in most at $p = ½$. It does not show that no run would rise again later.`

// Convergence describes one convergence statement and the runs that test it.
type Convergence struct {
	// Lim is set for lim, and not for liminf.
	Lim bool
	// Gradient makes ‖∇f‖ the measure in Algorithm 5.1 too.
	Gradient bool
	// Common has the flags of all scenarios, and each of Setups has a tolerance that is to be reached.
	Common string
	Setups []string
	Series []Series
}

// Series is the runs of each setup at one p.
type Series struct {
	P     float64
	Flags string
	Runs  int
}

// UsualSeries returns a series at ½ and two above it. Those start at a tiny radius, or they would seldom meet one.
func UsualSeries(flagsAtHalf string, runsAtHalf int) []Series {
	return []Series{
		{P: 0.5, Flags: flagsAtHalf, Runs: runsAtHalf},
		{P: 0.6, Flags: "--delta0 1e-15 --iterations 6000", Runs: 160},
		{P: 0.8, Flags: "--delta0 1e-15 --iterations 1000", Runs: 160},
	}
}

// Check makes the runs and judges them.
func (l Convergence) Check(e *claim.Env) claim.Finding {
	var f claim.Finding
	var all martingale.Tally
	var rebounds int64
	alpha := e.Alpha(len(l.Series) * (len(l.Setups) + 1))
	for _, series := range l.Series {
		steps, risk := window(series.P)
		if l.Lim {
			risk += halvingRisk
		}
		predicted := fmt.Sprintf("climbs fail ≤ %.3f", risk)
		var pooled martingale.Tally
		for _, setup := range l.Setups {
			s := suite.Flags(e, l.Common, series.Flags, setup, suite.AtP(series.P))
			trials, arrived, doubled := l.watch(e, s, series.Runs, steps)
			enough := arrived.Tails == 0
			if series.P == 0.5 {
				enough = stats.ShareOf(arrived, stats.EvidenceAlpha).Low > 0.5
			}
			f.Add(claim.Row{
				Scenario:  s.Name,
				Predicted: predicted + "; runs converge",
				Measured: fmt.Sprintf("%d of %d climbs failed; %d of %d runs converged",
					trials.Tails, trials.N(), arrived.Heads, arrived.N()),
				Checked: arrived.N(),
				Verdict: stats.Judge(trials.Below(1-risk).Rejects(alpha), enough, claim.Consistent),
			})
			pooled.Add(trials)
			all.Add(arrived)
			rebounds += doubled
		}
		powerful := stats.Detects(pooled.N(), 1-risk, risk, alpha)
		f.Add(claim.Row{
			Scenario:  fmt.Sprintf("all trials at p = %g, with a window of %d", series.P, steps),
			Predicted: predicted,
			Measured:  fmt.Sprintf("%.4f of %d", 1-pooled.Share(), pooled.N()),
			Verdict:   stats.Judge(pooled.Below(1-risk).Rejects(alpha), powerful, claim.Consistent),
		})
	}
	if l.Lim {
		f.Add(claim.Row{
			Scenario:  "all runs",
			Predicted: "the measure doubles again, or lim was not put to the test",
			Measured:  fmt.Sprintf("%d times", rebounds),
			Verdict:   stats.Judge(false, rebounds >= claim.FewestCases, claim.Consistent),
		})
	}
	f.Measured = fmt.Sprintf("%.1f %% so far", 100*all.Share())
	return f
}

func (l Convergence) watch(
	e *claim.Env, s claim.Scenario, runs int, window int64,
) (trials, arrived martingale.Tally, rebounds int64) {
	tol := s.Setup.Stop.Tol
	if l.Lim {
		s.Setup.Stop.Tol = 0
	}
	newObserver := func(c claim.Constants) *climbs { return &climbs{c: c, l: &l, window: window, tol: tol} }
	claim.Watch(e, s, runs, newObserver, func(_ int, w *climbs, r algo.Result) {
		trials.Add(w.trials)
		rebounds += w.rebounds
		settled := w.lastAbove <= s.Setup.Stop.Iterations/2 && w.lastAbove < r.Iterations
		arrived.Observe(r.Status == algo.Converged || l.Lim && settled)
	})
	return trials, arrived, rebounds
}
