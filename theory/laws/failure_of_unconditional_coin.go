package laws

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func unconditionalCoin() claim.Claim {
	return claim.Claim{
		ID:        "unconditional-coin",
		Title:     "A long-run share of ½ is not enough",
		Predicted: "none converges",
		Statement: `
			Definition 3.2 must be conditional. A coin can show heads in a share of the tosses that tends to $½$ and
			still keep $Wₖ$ below $3 − 2∛k$. The radii then sum to less than $30δ₀$, and a run that starts further than
			that from a stationary point never gets there.`,
		RestsOn: []string{"algorithm-3.1"},
		Method: `
			With $δ₀ = ¼$ the sphere's minimizer is out of reach, so one converged run is a violation. The share of
			heads must be within 0.01 of $½$, and the test of Definition 3.2 must refute the coin.`,
		Check: checkUnconditionalCoin,
	}
}

func checkUnconditionalCoin(e *claim.Env) claim.Finding {
	const flags = "--delta0 0.25 --iterations 2048 --p 0.5"
	const horizon = 2048
	s := suite.Flags(e, flags, "--coin unconditional")
	summary := e.Summarize(s, 200, montecarlo.Options{Bands: true})
	converged := summary.Count(algo.Converged)
	tosses := check.Tosses(e, s, 20)
	share := tosses.Total().Share()
	shown := math.Abs(share-0.5) < 0.01 && tosses.Below(0.5).Rejects(stats.EvidenceAlpha)

	f := claim.Finding{Measured: fmt.Sprintf("%d of %d", converged, summary.Runs())}
	f.Add(claim.Row{
		Scenario:  s.Name,
		Predicted: "share of heads near ½; coin refuted; no run converges",
		Measured: fmt.Sprintf("share %.4f; no p above %.3f is tenable; %s converged",
			share, tosses.Ceiling(stats.EvidenceAlpha), f.Measured),
		Checked: summary.Runs(),
		Verdict: stats.Judge(converged > 0, shown, claim.FailsAsPredicted),
	})

	fair := e.Summarize(suite.Flags(e, flags, "--tol 0 --problem hill"), 200, montecarlo.Options{Bands: true})
	band := figure.Band("unconditional coin", 2, summary.Bands, montecarlo.Walk, 0.8)
	f.Figures = []figure.Figure{{
		Name:  e.ID(),
		Title: "Two coins whose share of heads tends to ½",
		Caption: "Median and middle 80 % of W. The fair walk keeps coming back up, and brings the radius with it. " +
			"The other never does.",
		X: figure.Axis{Label: "iteration k", Max: horizon},
		Y: figure.Axis{Label: "good models less bad ones"},
		Series: []figure.Series{
			figure.Band("independent coin", 1, fair.Bands, montecarlo.Walk, 0.8),
			band,
			figure.Curve("3 − 2∛k", 0, band.X, func(k float64) float64 { return 3 - 2*math.Cbrt(k) }),
		},
	}}
	return f
}
