package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func statuses() claim.Claim {
	return claim.Claim{
		ID:        "statuses",
		Title:     "A run ends as its status says",
		Predicted: "status is true",
		Statement: `
			A run is converged at the first iterate whose measure is at most the tolerance, and at no other. It is
			censored only at the horizon, and precision-exhausted only where the measure is of the size of the rounding
			in $x$. Its result gives the state after its last iteration, and counts one value of $f$ for the start and
			one for each step that promised a decrease.`,
		Method: `
			The measure is computed again from the derivatives of $f$ at the last iterate and at the one before it, and
			the result is compared with the records of the iterations. The minimizers lie at distances from 0 to 100
			from the origin, so a tolerance that depended on $‖x‖$ would be seen. One scenario meets its tolerance
			exactly.`,
		Check: checkStatuses,
	}
}

func checkStatuses(e *claim.Env) claim.Finding {
	var f claim.Finding
	met := branches{}
	for _, s := range suite.Cross(e, "--iterations 300", []string{
		"--problem sphere",
		"--problem sphere --dim 1 --x0 31 --tol 0.5 --eta1 0.9 --bad zero",
		"--problem sphere --tol 100",
		"--problem pendulums --x0 70,69 --bad random --tol 1e-3",
		"--problem rastrigin --algorithm 4.1 --model taylor --solver cg --bad worst --tol 1e-8",
		"--problem rosenbrock --model taylor --solver exact --tol 0",
		"--problem pendulums --x0 70,69 --tol 0",
		"--problem hill --tol 0.01",
		"--algorithm 5.1 --problem saddle --bad hide --tol 1e-4",
		"--algorithm 5.1 --problem monkey --solver exact --bad zero --tol 0",
	}, 0.55, 0.8) {
		var all cases
		f0 := problem.Unshared(s.Setup.Problem)
		c := claim.ConstantsOf(s.Setup)
		newLedger := func(claim.Constants) *ledger { return openLedger(s.Setup) }
		claim.Watch(e, s, 120, newLedger, func(run int, l *ledger, r algo.Result) {
			met[string(r.Status)]++
			fault := cmp.Or(l.disagreement(f0, r), l.wrongStatus(&c, f0, s.Setup.Stop.Tol, r))
			all.expect(fault == "", func() string { return fmt.Sprintf("run %d is %s, but %s", run, describe(r), fault) })
		})
		f.Add(all.row(s.Name, "each status and result is true"))
	}
	f.Add(met.row(string(algo.Converged), string(algo.Censored), string(algo.PrecisionExhausted)))
	f.Measured = summary(f)
	f.Power = "One run with a wrong status, or one that ended an iteration early or late, would have been found."
	return f
}

// ledger keeps the books of a run from the records of its iterations.
type ledger struct {
	iterations, evaluations, walk int64
	radius                        wide.Float
	// x is the iterate, and before is the one at which the last iteration began.
	x, before []float64
}

func openLedger(s algo.Setup) *ledger {
	return &ledger{evaluations: 1, radius: wide.Of(s.Method.Delta0), x: slices.Clone(s.X0)}
}

func (l *ledger) Observe(it *algo.Iteration) {
	l.iterations++
	l.walk += int64(it.Coin)
	l.radius = it.NextRadius
	l.before = append(l.before[:0], it.At.X...)
	copy(l.x, it.Next.X)
	if recompute.Predicted(it).Positive() {
		l.evaluations++
	}
}

// disagreement says how a result differs from the books. It is empty if it does not.
func (l *ledger) disagreement(f problem.Function, r algo.Result) string {
	kept := r
	kept.Iterations = l.iterations
	kept.Evaluations = l.evaluations
	kept.Walk = l.walk
	kept.Radius = l.radius
	kept.X = l.x
	kept.F = f.Value(l.x)
	if sameResult(kept, r) {
		return ""
	}
	return fmt.Sprintf("its records make it %s and f = %g, not %g", describe(kept), kept.F, r.F)
}

// wrongStatus says what is wrong with the status or the measure of a result. It is empty if nothing is.
func (l *ledger) wrongStatus(c *claim.Constants, f problem.Function, tol float64, r algo.Result) string {
	measure, slack := recompute.MeasureAt(f, r.X, c.SecondOrder())
	// The floor is the change in the measure over a few units in the last place of x.
	floor := 1e-140 + 8*0x1p-52*recompute.Norm(r.X)*max(c.Lg, c.Eta2)
	switch {
	case !(math.Abs(r.Measure-measure) <= slack):
		return fmt.Sprintf("its measure is %g, not %g", measure, r.Measure)
	case r.Status == algo.Converged && measure-slack > tol,
		r.Status != algo.Converged && measure+slack <= tol && tol > 0,
		r.Status == algo.PrecisionExhausted && measure-slack > floor:
		return fmt.Sprintf("its measure is %g", measure)
	case r.Status == algo.Censored && r.Iterations != c.Horizon, r.Iterations > c.Horizon:
		return fmt.Sprintf("the horizon is %d", c.Horizon)
	case l.before == nil:
		return ""
	}
	if earlier, slack := recompute.MeasureAt(f, l.before, c.SecondOrder()); earlier+slack <= tol && tol > 0 {
		return fmt.Sprintf("its measure was %g an iteration earlier", earlier)
	}
	return ""
}
