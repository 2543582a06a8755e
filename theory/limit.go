package theory

import (
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
)

// Every convergence theorem here is tested in the same two parts.
//
// The refutable part is the mechanism of the proof. Whenever the measure is 2ε and the radius
// is small, a trial begins: the radius should climb one level within a window, which fails
// no more often than it does for the walk. Since Lemma 3.1 or 5.4 allows only finitely many
// returns to any radius, climbs that always end are the theorem.
//
// The other part is evidence that the runs did converge. No finite sample can refute a limit,
// so a lack of it makes the claim inconclusive, not violated.

const climbMethod = "Whenever the measure is 2ε and δ is small enough for the coupling, a trial begins: the radius should climb one level within a " +
	"window. The walk fails to do so with a known probability of about 0.03, and an e-process bets that the runs fail more often; it " +
	"must have the power to find twice that rate at each p. "

const liminfMethod = climbMethod + "A fall of the measure below ε also ends a trial well. A pass further needs every run to reach the tolerance " +
	"for p > ½, and most at p = ½, where the time has no finite mean and the rest are censored. It does not show that every run would."

const limMethod = climbMethod + "Here δ must be so small that the measure halves during a trial with probability at most 0.01, and if it does, the " +
	"trial has failed: this is what separates lim from liminf. Runs go on past their first small measure. A pass further needs the measure " +
	"to have doubled again often, and to stay below the tolerance for the whole second half of the horizon in every run for p > ½ and in " +
	"most at p = ½. It does not show that no run would rise again later."

// Failure rates: of the walk, which sets the window, and allowed for a halving of the measure.
const (
	windowRisk  = 0.03
	halvingRisk = 0.01
)

// limit describes one convergence statement.
type limit struct {
	// lim is set for lim, and not for liminf.
	lim bool
	// gradient makes ‖∇f‖ the measure in Algorithm 5.1 too.
	gradient bool
	common   string
	setups   []string // each with the tolerance that is to be reached
	// ps pairs each p with further flags and a number of runs.
	ps []limitP
}

type limitP struct {
	p     float64
	flags string
	runs  int
}

// window returns the number of steps in which the walk climbs one level but for windowRisk,
// and the exact probability that it does not.
func window(p float64) (steps int64, risk float64) {
	survival := martingale.ClimbSurvival(p, 1, 1000)
	k := slices.IndexFunc(survival, func(s float64) bool { return s <= windowRisk })
	return int64(k), survival[k]
}

// climbs conducts the trials of one run, and notes what the measure did.
type climbs struct {
	c      Constants
	l      *limit
	window int64
	tol    float64

	trials   martingale.Tally // a trial counts as heads until it has failed
	deadline int64            // 0 between trials
	target   wide.Float
	eps      float64

	ascents   ascents
	rebounds  int64
	lastAbove int64
}

func (w *climbs) measure(p *problem.Point) float64 {
	if w.l.gradient {
		return p.GradNorm
	}
	return w.c.measure(p)
}

// small returns the radius below which a trial may begin.
func (w *climbs) small(eps float64) float64 {
	c := &w.c
	b, lipschitz := c.B(eps), c.Lg
	if c.secondOrder() && eps < 1e-12*c.Lg {
		return 0
	} else if c.secondOrder() && w.l.gradient {
		b = c.B(eps / max(1, c.Lg)) // τ is at least ‖∇f‖/max{1, κ_bhf}
	} else if c.secondOrder() {
		lipschitz = c.Ltau()
	}
	if !w.l.lim {
		return b
	}
	// The radii of a trial have a mean sum of at most (γ−1)δ/c; apply Markov's inequality.
	return min(b, halvingRisk*c.radiusDrift()*eps/((c.Grow-1)*lipschitz))
}

func (w *climbs) Observe(it *algo.Iteration) {
	before, after := w.measure(it.At), w.measure(it.Next)
	if eps, _ := w.ascents.step(before, after, 0); eps > 1e-12 {
		w.rebounds++
	}
	if after > w.tol {
		w.lastAbove = it.K + 1
	}
	if w.deadline == 0 && it.K+w.window <= w.c.Horizon && it.Radius.Below(w.small(before/2)) {
		w.deadline, w.target, w.eps = it.K+w.window, it.Radius.Scale(w.c.Grow*(1-rounding)), before/2
		w.trials.Heads++
	}
	switch halved := after < w.eps; {
	case w.deadline == 0:
	case w.target.Less(it.NextRadius), halved && !w.l.lim:
		w.deadline = 0
	case halved, it.K+1 == w.deadline:
		w.deadline, w.trials.Heads, w.trials.Tails = 0, w.trials.Heads-1, w.trials.Tails+1
	}
}

func (l limit) check(e *Env) Finding {
	var f Finding
	var all martingale.Tally
	var rebounds int64
	alpha := e.Alpha(len(l.ps) * (len(l.setups) + 1))
	for _, at := range l.ps {
		steps, risk := window(at.p)
		if l.lim {
			risk += halvingRisk
		}
		predicted := fmt.Sprintf("climbs fail ≤ %.3f", risk)
		var pooled martingale.Tally
		for _, setup := range l.setups {
			s := e.flags(l.common, at.flags, setup, atP(at.p))
			trials, arrived, doubled := l.watch(e, s, at.runs, steps)
			enough := arrived.Tails == 0
			if at.p == 0.5 {
				enough = exact(arrived, evidenceAlpha).Low > 0.5
			}
			f.Add(Row{
				s.Name, predicted + "; runs converge",
				fmt.Sprintf("%d of %d climbs failed; %d of %d runs converged", trials.Tails, trials.N(), arrived.Heads, arrived.N()),
				arrived.N(), judge(trials.Below(1-risk).Rejects(alpha), enough, Consistent),
			})
			pooled.Add(trials)
			all.Add(arrived)
			rebounds += doubled
		}
		f.Add(Row{
			Scenario: fmt.Sprintf("all trials at p = %g, with a window of %d", at.p, steps), Predicted: predicted,
			Measured: fmt.Sprintf("%.4f of %d", 1-pooled.Share(), pooled.N()),
			Verdict:  judge(pooled.Below(1-risk).Rejects(alpha), detects(pooled.N(), 1-risk, risk, alpha), Consistent),
		})
	}
	if l.lim {
		f.Add(Row{
			Scenario: "all runs", Predicted: "the measure doubles again, or lim was not put to the test",
			Measured: fmt.Sprintf("%d times", rebounds), Verdict: judge(false, rebounds >= fewestCases, Consistent),
		})
	}
	f.Measured = fmt.Sprintf("%.1f %% so far", 100*all.Share())
	return f
}

func (l limit) watch(e *Env, s Scenario, runs int, window int64) (trials, arrived martingale.Tally, rebounds int64) {
	tol := s.Setup.Stop.Tol
	if l.lim {
		s.Setup.Stop.Tol = 0
	}
	Watch(e, s, runs, func(c Constants) *climbs { return &climbs{c: c, l: &l, window: window, tol: tol} },
		func(_ int, w *climbs, r algo.Result) {
			trials.Add(w.trials)
			rebounds += w.rebounds
			settled := w.lastAbove <= s.Setup.Stop.Iterations/2 && w.lastAbove < r.Iterations
			arrived.Observe(r.Status == algo.Converged || l.lim && settled)
		})
	return trials, arrived, rebounds
}
