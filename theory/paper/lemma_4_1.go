package paper

import (
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func lemma41() claim.Claim {
	return claim.Claim{
		ID:        "lemma-4.1",
		Title:     "The bad iterations cannot carry an infinite sum alone",
		Predicted: "Σ₊ keeps pace",
		Statement: `
			Let $Zₖ ≥ 0$ be bounded and known before toss $k$, and let $Bₖ = +1$ with conditional probability at least
			$½$, else $−1$. Write $Σ₊$ and $Σ₋$ for the sums of $Z$ over the two kinds of toss. Then $Σ₊ < ∞$ together
			with $Σ₋ = ∞$ has probability 0.`,
		RestsOn: []string{"definition-3.2", "theorem-4.1"},
		Method: `
			$Z$ is $‖∇f‖/(2 + ‖∇f‖)$ along real runs and $B$ the coin. By Ville's inequality,
			$ln(1.2)·Σ₋ + ln(0.8)·Σ₊$ ever exceeds $ln 5$ with probability at most 0.2; such bounds imply the lemma.
			The share of runs in which it does is tested, with the power to find 0.4. The proof's own claim is that
			$Σ₊ − Σ₋$ is a submartingale. That is tested in its sharp form: the good iterations carry a share $p$ of
			$ΣZ$ with the independent coin, and at least that with any other.`,
		Check: checkLemma41,
	}
}

func checkLemma41(e *claim.Env) claim.Finding {
	var f claim.Finding
	plot := check.SumFigure(e, "The sum over bad iterations keeps pace with that over good ones")
	scenarios := suite.Cross(e, check.WeightedSumFlags, []string{
		"--problem rosenbrock",
		"--problem quadratic --algorithm 4.1 --coin adaptive",
	}, 0.5, 0.6)
	alpha := e.Alpha(2 * len(scenarios))
	for i, s := range scenarios {
		sums := check.WeighTosses(e, s)
		led := stats.ShareOf(sums.Led, 2*alpha)
		powerful := stats.Detects(sums.Led.N(), 1-check.LeadRisk, 0.2, alpha)
		f.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: "share of runs with such a lead ≤ 0.2",
			Measured:  led.String(),
			Checked:   sums.Led.N(),
			Verdict:   stats.Judge(led.Low > check.LeadRisk, powerful, claim.Consistent),
		})
		f.Add(check.GoodShare(e, s, "ΣZ", &sums.Surplus, sums.Good+sums.Bad, alpha))
		if i < 2 {
			sums.Draw(&plot)
		}
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = stats.EqualityPower(f.Rows)
	f.Figures = []figure.Figure{plot}
	return f
}
