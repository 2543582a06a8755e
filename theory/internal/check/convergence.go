package check

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// Every convergence theorem is tested in the same parts.
//
// One refutable part is the mechanism of the proof. Whenever the measure is 2ε and the radius
// is small, a trial begins: the radius should climb one level within a window, which fails
// no more often than it does for the walk. Since Lemma 3.1 or 5.4 allows only finitely many
// returns to any radius, climbs that always end give the liminf. A lim has a second refutable
// part, about the swings of the measure.
//
// The last part is evidence that the runs did converge. No finite sample can refute a limit,
// so a lack of it makes the claim inconclusive, not violated.

const climbMethod = `
	Whenever the measure is $2ε$ and $δ$ is small enough for the coupling, a trial begins: the radius should climb one
	level within a window, unless the measure falls below $ε$ first. The walk fails to do so with a known probability
	of about 0.03, and an e-process bets that the runs fail more often.`

// LiminfMethod describes a [Convergence] without Lim.
const LiminfMethod = climbMethod + `
	It must have the power to find twice that rate at each $p$. A pass further needs the measure, computed again at the
	last iterate, to have come from above the tolerance to within it: in every run for $p > ½$, and in most at $p = ½$,
	where the time has no finite mean and the rest are censored. It does not show that every run would.`

// LimMethod describes a [Convergence] with Lim.
const LimMethod = climbMethod + `
	Runs go on past their first small measure, and what separates lim from liminf is checked on each swing of the
	measure from $ε$ to $2ε$: its radii must add up to $ε$ over the measure's Lipschitz constant, and $f$ must be no
	higher than after the swing before. A pass needs a hundred swings. It also needs the measure to come from above the
	tolerance and stay within it for the whole second half of the horizon, in every run for $p > ½$ and in most at
	$p = ½$. It does not show that no run would rise again later.`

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
	var all outcome
	alpha := e.Alpha(len(l.Series) * (len(l.Setups) + 1))
	weakest := 1.0
	for _, series := range l.Series {
		var pooled outcome
		for _, setup := range l.Setups {
			s := suite.Flags(e, l.Common, series.Flags, setup, suite.AtP(series.P))
			o := l.watch(e, trial{scenario: s, runs: series.Runs, target: s.Setup.Stop.Tol})
			f.Add(o.row(s, alpha))
			pooled.add(o)
		}
		name := fmt.Sprintf("all trials at p = %g", series.P)
		f.Add(pooled.climbRow(name, alpha, !l.Lim))
		weakest = max(weakest, pooled.findableRate(alpha)/pooled.window.risk)
		all.add(pooled)
	}
	f.Measured = all.shareArrived()
	f.Power = fmt.Sprintf("At each p the runs would have shown climbs that failed %.1f times as often as the walk's.", weakest)
	if l.Lim {
		f.Add(claim.Row{
			Scenario:  "all runs",
			Predicted: "the measure swings, or lim was not put to the test",
			Measured:  fmt.Sprintf("%d swings", all.swings),
			Verdict:   stats.Judge(false, all.swings >= claim.FewestCases, claim.Consistent),
		})
		f.Power = fmt.Sprintf("One exception among %d swings would have been found. %s", all.swings, f.Power)
	}
	return f
}

// OnSetup checks the statement on a user's scenario. Its runs as they are give the evidence, and
// others from a deep radius give the trials. The measure must reach the tolerance, or a hundredth
// of its first value if that is more, since the user's horizon may be short for the tolerance.
func (l Convergence) OnSetup(e *claim.Env, s claim.Scenario) claim.Finding {
	const levels = 24
	var f claim.Finding
	alpha := e.Alpha(2)
	c := claim.ConstantsOf(s.Setup)
	first := l.measure(&c).recomputed(problem.Unshared(s.Setup.Problem), s.Setup.X0)
	given := l.watch(e, trial{scenario: s, runs: 100, target: max(s.Setup.Stop.Tol, first/100)})
	f.Add(given.row(s, alpha))
	f.Measured = given.shareArrived()

	deep, known := suite.Deeper(e, s, levels, 3*longestWindow)
	if !known {
		f.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: "a small radius climbs",
			Measured:  "nothing, since the radius b is unknown",
			Verdict:   claim.Inconclusive,
		})
		f.Power = "No climb could be tested."
		return f
	}
	ceiling := deep.Setup.Method.Delta0 * math.Pow(c.Grow, levels-0.5)
	climbed := Convergence{Gradient: l.Gradient}.watch(e, trial{scenario: deep, runs: 600, ceiling: ceiling})
	row := climbed.climbRow(deep.Name, alpha, true)
	if row.Verdict == claim.Inconclusive {
		row.Measured += ", and it takes more climbs to show a rate that is too high"
	}
	f.Add(row)
	f.Power = fmt.Sprintf("The runs would have shown climbs that failed with probability %.3f, where the walk's is %.3f.",
		climbed.findableRate(alpha), climbed.window.risk)
	if l.Lim {
		f.Power += fmt.Sprintf(" The measure made %d swings, and each was checked.", given.swings)
	}
	return f
}
