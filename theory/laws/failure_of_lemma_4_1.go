package laws

import (
	"fmt"

	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func lemma41Fails() claim.Claim {
	return claim.Claim{
		ID:        "lemma-4.1-fails",
		Title:     "Below ½ the proof of Lemma 4.1 fails; its conclusion fails only at p = 0",
		Predicted: "Σ₊ − Σ₋ falls",
		Statement: `
			For $p < ½$, $Σ₊ − Σ₋$ is no longer a submartingale: it tends to $−∞$ wherever $ΣZ$ does. The lemma's
			conclusion survives for every $p > 0$, by Lévy's extension of the Borel–Cantelli lemma: $Σ₋/Σ₊$ tends to
			$q/p$, so both sums diverge. It fails at $p = 0$.`,
		RestsOn: []string{"walk-drift"},
		Method: `
			The submartingale property must be refuted, and the good iterations' share of $ΣZ$ must agree with $p$. At
			$p = 0$ that share is 0 while $Σ₋$ grows without bound, which is the event that the lemma excludes.`,
		Check: checkLemma41Fails,
	}
}

func checkLemma41Fails(e *claim.Env) claim.Finding {
	var f claim.Finding
	plot := check.SumFigure(e, "Below ½ both sums still diverge, unless p = 0")
	scenarios := suite.Cross(e, check.WeightedSumFlags, []string{"--problem rosenbrock"}, 0, 0.25, 0.4)
	alpha := e.Alpha(2 * len(scenarios))
	for _, s := range scenarios {
		sums := check.WeighTosses(e, s)
		refuted := sums.Surplus.Below(0).Rejects(alpha) || sums.Surplus.Above(0).Rejects(alpha)
		falls := sums.Difference.Below(0).Rejects(stats.EvidenceAlpha)
		f.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: fmt.Sprintf("not a submartingale; Σ₊/(Σ₊ + Σ₋) → %g", s.Setup.Guarantee().P),
			Measured:  fmt.Sprintf("%.4f", sums.Good/(sums.Good+sums.Bad)),
			Checked:   sums.Led.N(),
			Verdict:   stats.Judge(refuted, falls, claim.FailsAsPredicted),
		})
		sums.Draw(&plot)
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Figures = []figure.Figure{plot}
	return f
}
