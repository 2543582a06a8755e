package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func stallRule() claim.Claim {
	return claim.Claim{
		ID:        "stall-rule",
		Title:     "A stalled run does not recover",
		Predicted: "risk ≤ 10⁻⁹",
		Statement: `
			A run ends as stalled only if its chance of ever converging is at most $10⁻⁹$. With the measure $μ$, its
			Lipschitz constant $κ$ and bad models that are rejected while $δ ≤ rμ$, let
			$L = min{(μ − tol)/(2κ), rμ/2}$ and $φ = pγ_inc^α + qγ_dec^α$. For any $α$ with $φ < 1$, that chance is at
			most $(δ/L)^α/(1 − φ^(1/a))^a$, where $a = max{1, α}$.`,
		RestsOn: []string{"assumption-3.3", "lemma-5.2"},
		Method: `
			Runs are made as a sweep makes them. For each that stalls, the bound is worked out again from its last
			iterate and radius. Runs are also made again with the rule turned off and the same coins, and those that had
			stalled must not converge. In setups that the bound does not cover, no run may stall.`,
		Check: checkStallRule,
	}
}

func checkStallRule(e *claim.Env) claim.Finding {
	covered := slices.Concat(
		suite.Cross(e, "--iterations 2000", []string{
			"--problem sphere",
			"--problem sphere --tol 10 --delta0 0.01 --bad zero",
			"--problem rosenbrock --algorithm 4.1 --model taylor --solver exact --bad worst",
			"--problem pendulums --dim 3 --noise 0.5 --gamma-inc 1.5 --gamma-dec 0.6",
			"--algorithm 5.1 --problem saddle --x0 0,0 --bad zero --delta0 0.1",
		}, 0.1, 0.42),
		suite.Cross(e, "--iterations 100000", []string{"--problem sphere"}, 0.48),
	)
	var f claim.Finding
	closest := 0.0
	for _, s := range covered {
		bound, risk := checkStallBound(e, s)
		closest = max(closest, risk)
		f.Add(bound.row(s.Name, "the bound is at most 10⁻⁹ where a run stalls"))
		f.Add(continueStalled(e, s, e.Alpha(len(covered))))
	}
	for _, flags := range []string{
		"--p 0.5",
		"--p 0.4 --gamma-inc 4 --gamma-dec 0.5",
		"--p 0.4 --coin bursty",
		"--p 0.3 --bad random",
		"--p 0.3 --algorithm 5.1 --problem saddle --x0 0,0",
	} {
		s := suite.Flags(e, "--iterations 600 --delta0 1e-200", flags)
		bound, _ := checkStallBound(e, s)
		f.Add(bound.row(s.Name, "no run stalls"))
	}
	f.Measured = summary(f)
	f.Power = fmt.Sprintf("The closest run stalled at %.0f %% of the stated risk, so a bolder rule would have been "+
		"found. So would one run that recovered.", math.Floor(100*closest/1e-9))
	return f
}

// checkStallBound holds each run of a sweep against the bound, and returns the largest risk at which one stalled.
func checkStallBound(e *claim.Env, s claim.Scenario) (all cases, closest float64) {
	batch := e.Batch(s, 160)
	batch.Setup.Skip = algo.Jump
	bound := newRecoveryBound(s)
	for run, r := range results(e, batch) {
		risk := 0.0
		if r.Status == algo.Stalled {
			risk = bound.at(r)
		}
		closest = max(closest, risk)
		all.expect(risk <= 1e-9*(1+1e-6), func() string {
			return fmt.Sprintf("run %d is %s, where its chance of converging may be %.3g", run, describe(r), risk)
		})
	}
	return all, closest
}

// continueStalled makes the same runs with and without the stall rule. Without jumps they toss the same coins.
func continueStalled(e *claim.Env, s claim.Scenario, alpha float64) claim.Row {
	const runs = 80
	s.Setup.Stop.Iterations = min(s.Setup.Stop.Iterations, 10_000)
	// The runs that say whether to stall are those of the setup as declared.
	declared := e.Batch(s, runs)
	declared.Setup = s.Setup
	declared.Setup.Skip = algo.NoSkip
	ended := results(e, declared)
	s.Setup.Stop.NoStall = true
	f := problem.Unshared(s.Setup.Problem)
	var stalled, recovered int64
	for run, r := range results(e, e.Batch(s, runs)) {
		if run >= len(ended) || ended[run].Status != algo.Stalled {
			continue
		}
		stalled++
		measure, _ := recompute.MeasureAt(f, r.X, s.Setup.Method.Algorithm == algo.Alg51)
		if measure <= s.Setup.Stop.Tol {
			recovered++
		}
	}
	// Each recovers with a probability of at most 10⁻⁹; Markov's inequality does the rest.
	refuted := float64(recovered)*alpha > float64(stalled)*1e-9
	return claim.Row{
		Scenario:  s.Name,
		Predicted: "no stalled run converges if it goes on",
		Measured:  fmt.Sprintf("%d of %d did", recovered, stalled),
		Checked:   stalled,
		Verdict:   stats.Judge(refuted, stalled > 0 && recovered == 0, claim.Consistent),
	}
}
