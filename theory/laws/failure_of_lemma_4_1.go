package laws

import (
	"fmt"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func lemma41Fails() claim.Claim {
	return claim.Claim{
		ID:        "lemma-4.1-fails",
		Title:     "Below ½ the proof of Lemma 4.1 fails; its conclusion fails only at p = 0",
		Predicted: "Σ₋/Σ₊ → q/p",
		Statement: `
			For an independent coin with $p < ½$ and $q = 1 − p$, $Σ₊ − Σ₋$ is not a submartingale: it tends to $−∞$
			wherever $ΣZ$ diverges. The lemma's conclusion survives for every $p > 0$, by Lévy's extension of the
			Borel–Cantelli lemma: $Σ₋/Σ₊$ then tends to $q/p$, so both sums diverge. It fails at $p = 0$.`,
		RestsOn: []string{"walk-drift"},
		Method: `
			The submartingale property must be refuted. The good iterations' share of $ΣZ$ gets a confidence sequence,
			and the ratio $Σ₋/Σ₊$ that follows from it is compared with $q/p$. At $p = 0$, $Σ₊$ must be exactly 0 while
			$Σ₋$ grows at a steady rate, which is the event that the lemma excludes.`,
		Check: func(e *claim.Env) claim.Finding {
			return checkLemma41Fails(e, func(p float64) float64 { return (1 - p) / p })
		},
	}
}

// ratioOfSums estimates the limit of Σ₋/Σ₊, for runs whose coin declares the chance p.
func ratioOfSums(sums *check.WeightedSums, p, alpha float64) stats.Estimate {
	// The increments of the surplus have the mean Z·(the true chance − p).
	meanZ := (sums.Good + sums.Bad) / float64(sums.Surplus.N())
	chance := stats.DriftOf(&sums.Surplus, alpha).Affine(p, 1/meanZ)
	ratio := func(chance float64) float64 { return (1 - chance) / max(chance, 0) }
	return stats.Estimate{
		Value:    sums.Bad / sums.Good,
		Interval: martingale.Interval{Low: ratio(chance.High), High: ratio(chance.Low)},
	}
}

// addSums judges the two sums over the runs of a scenario. It makes two statistical tests at most.
func addSums(l *ledger, s claim.Scenario, formula func(p float64) float64, sums *check.WeightedSums) {
	rises := sums.Difference.Above(0).Rejects(l.nextAlpha())
	falls := sums.Difference.Below(0).Rejects(stats.EvidenceAlpha)
	l.finding.Add(claim.Row{
		Scenario:  s.Name,
		Predicted: "Σ₊ − Σ₋ falls, so it is not a submartingale",
		Measured:  fmt.Sprintf("its mean step is %.4f", sums.Difference.Mean()),
		Checked:   sums.Difference.N(),
		Verdict:   stats.Judge(rises, falls, l.pass),
	})
	p := s.Setup.Guarantee().P
	if p == 0 {
		l.finding.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: "Σ₊ = 0",
			Measured:  fmt.Sprintf("Σ₊ = %.4g and Σ₋ = %.4g over all runs", sums.Good, sums.Bad),
			Checked:   sums.Difference.N(),
			Verdict:   stats.Judge(sums.Good > 0, sums.Bad > 0, l.pass),
		})
		return
	}
	l.addEquality(ratioEquality(s, formula(p), ratioOfSums(sums, p, l.nextAlpha()), sums.Surplus.N()))
}

// ratioEquality holds a value of the formula against the measured Σ₋/Σ₊.
func ratioEquality(s claim.Scenario, want float64, got stats.Estimate, cases int64) stats.Equality {
	return stats.Equality{Scenario: s.Name, Formula: "Σ₋/Σ₊ → q/p", Want: want, Got: got, Cases: cases, Margin: 0.05}
}

func checkLemma41Fails(e *claim.Env, formula func(p float64) float64) claim.Finding {
	plot := check.SumFigure(e, "Below ½ both sums still diverge, unless p = 0")
	scenarios := suite.Cross(e, check.WeightedSumFlags, []string{"--problem rosenbrock"}, 0, 0.25, 0.4)
	l := newLedger(e, claim.FailsAsPredicted, 2*len(scenarios))
	for _, s := range scenarios {
		sums := check.WeighTosses(e, s)
		sums.Draw(&plot)
		addSums(l, s, formula, sums)
	}
	return l.lawFinding(plot)
}
