package laws

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// The proof. Let N count the good models among the first k. Each is good with a chance of at least p given the past,
// so E[exp(−tN)] ≤ exp(pk(exp(−t) − 1)), and Markov's inequality gives P(N ≤ (1 − λ)pk) ≤ exp(−λ²pk/2). A run that has
// not converged has N ≤ p₀k + A, which is at most (p + p₀)k/2 once k ≥ 2A/(p − p₀). That is λ = (p − p₀)/(2p).

func tailBound() claim.Claim {
	return claim.Claim{
		ID:        "tail-bound",
		Title:     "Slow runs are exponentially rare",
		Predicted: "tail ≤ exp(−ck)",
		Statement: `
			Let each model be good with a chance of at least $p > p₀$, whatever the past. Let every path that has not
			converged by $k$ have at most $p₀k + A$ good models; the bound on every path gives $A = S/β²$. For
			$k ≥ 2A/(p − p₀)$, the chance of not having converged is then at most $exp(−(p − p₀)²k/(8p))$. (The bound is
			due to Gratton, Royer, Vicente and Zhang. It is derived anew here, with this project's constants.)`,
		RestsOn: []string{"definition-3.2", "complexity-path"},
		Method: `
			The step from the count of good models to the chance is compared with the exact binomial law, which comes near
			it for small $p$. The bound is also held against plain runs.` + ladderMethod + ` So $A = m/2$ there, and a pass
			needs the whole interval below the bound. With $A = S/β²$ the bound begins at a chance too small to confirm, and
			runs on the sphere can only refute it. The figure of the exact rate shows the bound too.`,
		Check: func(e *claim.Env) claim.Finding { return checkTailBound(e, boundExponent) },
	}
}

// exponentFormula gives the c of a bound exp(−ck).
type exponentFormula func(p, threshold float64) float64

func boundExponent(p, threshold float64) float64 { return (p - threshold) * (p - threshold) / (8 * p) }

// addBinomialTails holds the bound against the exact chance of few good models. It returns the greatest share of
// that chance's exponent which the bound claims.
func addBinomialTails(l *ledger, exponent exponentFormula) float64 {
	var closest float64
	var cases int64
	for _, threshold := range []float64{0.01, 0.25, 0.5, 0.75} {
		for _, p := range []float64{1.2 * threshold, (1 + threshold) / 2, 0.99} {
			for k := 10; k <= 10_000_000; k *= 10 {
				truth := -logFewHeads(p, k, int((p+threshold)*float64(k)/2))
				closest = max(closest, exponent(p, threshold)*float64(k)/truth)
				cases++
			}
		}
	}
	l.finding.Add(claim.Row{
		Scenario:  "no runs: the binomial law",
		Predicted: "at most (p + p₀)k/2 good models with a chance of exp(−(p − p₀)²k/(8p)) or less",
		Measured:  "the bound's exponent is up to " + stats.Percent(closest) + " of the true one",
		Checked:   cases,
		Verdict:   stats.Judge(!(closest <= 1), true, l.pass),
	})
	return closest
}

// slowRuns holds the share of the runs that have not converged by the horizon against the bound.
func slowRuns(l *ledger, s claim.Scenario, runs int, exponent exponentFormula) claim.Row {
	summary := l.e.Summarize(s, runs, montecarlo.Options{})
	converged := summary.Count(algo.Converged)
	slow := martingale.Tally{Heads: summary.Runs() - converged, Tails: converged}
	k := s.Setup.Stop.Iterations
	logBound := -exponent(s.Setup.Guarantee().P, s.Setup.Method.Threshold()) * float64(k)
	got := stats.ShareOf(slow, l.nextAlpha())
	confirmed := math.Log(stats.ShareOf(slow, stats.EvidenceAlpha).High) <= logBound
	return claim.Row{
		Scenario:  s.Name,
		Predicted: fmt.Sprintf("a share of at most exp(%.3g) has not converged by k = %d", logBound, k),
		Measured:  got.String(),
		Checked:   slow.N(),
		Verdict:   stats.Judge(math.Log(got.Low) > logBound, confirmed, l.pass),
	}
}

func checkTailBound(e *claim.Env, exponent exponentFormula) claim.Finding {
	ladders := []claim.Scenario{ladder(e, 0.6, 50), ladder(e, 0.6, 1000), ladder(e, 0.75, 20), ladder(e, 0.9, 100)}
	l := newLedger(e, claim.Consistent, len(ladders)+1)
	closest := addBinomialTails(l, exponent)
	for _, s := range ladders {
		l.finding.Add(slowRuns(l, s, 4000, exponent))
	}

	const p, tol = 0.9, 1
	flags := fmt.Sprint("--x0 1.2,1.2 --eta1 0.9 --eta2 20 --gamma 1.4 --delta0 0.04 --tol ", tol, " ", suite.AtP(p))
	level := hittingLevel(suite.Flags(e, flags).Setup, tol) // It is at least 2A.
	sphere := suite.Flags(e, flags, fmt.Sprintf("--iterations %.0f", math.Ceil(level/(p-0.5))))
	row := slowRuns(l, sphere, 60, exponent)
	if row.Verdict == claim.Inconclusive {
		row.Verdict = ""
	}
	l.finding.Add(row)

	f := l.finding
	f.Measured = stats.Percent(closest) + " of true rate"
	f.Power = fmt.Sprintf("The binomial law would have refuted an exponent that was larger by more than %s. The runs are "+
		"far below the bound, and would have refuted only a method that is much slower.", stats.Percent(1/closest-1))
	return f
}
