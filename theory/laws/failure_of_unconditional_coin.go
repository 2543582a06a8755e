package laws

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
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
			Definition 3.2 must be conditional. A coin can keep $Wₖ$ within 3 of $−2∛k$, so that its share of heads tends
			to $½$. With $γ = 2$ and bad models that are rejected, the radii then sum to less than $11.7δ₀$, and a run that
			starts further than that from a stationary point never gets there.`,
		RestsOn: []string{"algorithm-3.1"},
		Method: `
			On every path $W$ must keep within its band, the radius must do no better than $W$, and the radii must keep
			within their sum. That sum is also worked out for the highest path that the band allows. With $δ₀ = 1$ the
			sphere's minimizer is out of reach, so one converged run is a violation. The test of Definition 3.2 must refute
			the coin, and with an independent coin most runs must converge.`,
		Check: func(e *claim.Env) claim.Finding { return checkUnconditionalCoin(e, coinBounds{band: 3, radii: 11.7}) },
	}
}

// coinBounds has the numbers of the statement: |Wₖ + 2∛k| < band, and Σδ < radii·δ₀.
type coinBounds struct{ band, radii float64 }

func schedule(k float64) float64 { return -2 * math.Cbrt(k) }

// greatestSum returns Σδ/δ₀ for the path that goes up whenever the band allows it. No other path is ever above it.
func greatestSum(band float64) float64 {
	sum, walk := 1.0, 0.0
	for k := range 50_000 { // The later radii add less than 10⁻¹⁵.
		if walk+1 < schedule(float64(k))+band {
			walk++
		} else {
			walk--
		}
		sum += math.Exp2(walk)
	}
	return sum
}

// coinPath has the two quantities that the statement bounds, for one run or as the greatest over many.
type coinPath struct{ offset, radii float64 }

func (w *coinPath) Observe(it *algo.Iteration) {
	w.offset = max(w.offset, math.Abs(float64(it.Walk)-schedule(float64(it.K))))
	w.radii += it.Radius.Float64()
}

func (w *coinPath) Finished() bool { return false }

func checkUnconditionalCoin(e *claim.Env, bounds coinBounds) claim.Finding {
	const flags = "--problem sphere --delta0 1 --iterations 2048 --p 0.5"
	l := newLedger(e, claim.FailsAsPredicted, 0)
	s := suite.Flags(e, flags, "--coin unconditional")
	var greatest coinPath
	var arrived martingale.Tally
	rules := []stepRule{walkCountsTosses(), radiusIsBelowWalk()}
	follow(l, s, 200, rules, func(claim.Constants) *coinPath { return &coinPath{} }, func(w *coinPath, r algo.Result) {
		greatest.offset = max(greatest.offset, w.offset)
		greatest.radii = max(greatest.radii, w.radii/s.Setup.Method.Delta0)
		arrived.Observe(converged(s, r))
	})
	addBound := func(scenario, quantity string, value, bound float64, cases int64) {
		l.finding.Add(claim.Row{
			Scenario:  scenario,
			Predicted: fmt.Sprintf("%s < %g", quantity, bound),
			Measured:  fmt.Sprintf("at most %.4f", value),
			Checked:   cases,
			Verdict:   stats.Judge(!(value < bound), true, l.pass),
		})
	}
	possible := greatestSum(bounds.band)
	addBound(s.Name, "|Wₖ + 2∛k|", greatest.offset, bounds.band, arrived.N())
	addBound(s.Name, "Σδ/δ₀", greatest.radii, bounds.radii, arrived.N())
	addBound("no runs: the highest path within the band", "Σδ/δ₀", possible, bounds.radii, 1)

	tosses := check.Tosses(e, s, 20)
	outcome := fmt.Sprintf("%d of %d", arrived.Heads, arrived.N())
	l.finding.Add(claim.Row{
		Scenario:  s.Name,
		Predicted: "Definition 3.2 is refuted, and no run converges",
		Measured: fmt.Sprintf("the share of heads is %.4f, but no p above %.3f is tenable; %s converged",
			tosses.Total().Share(), tosses.Ceiling(stats.EvidenceAlpha), outcome),
		Checked: arrived.N(),
		Verdict: stats.Judge(arrived.Heads > 0, tosses.Below(0.5).Rejects(stats.EvidenceAlpha), l.pass),
	})
	addControl(l, suite.Flags(e, flags, "--iterations 100000"))

	f := l.finding
	f.Measured = outcome + " runs"
	f.Power = fmt.Sprintf("A band narrower than %.3f, or a bound on Σδ below %.2fδ₀, would have been refuted. So would a "+
		"single step that broke its rule, or one run that converged.", greatest.offset, max(possible, greatest.radii))
	f.Figures = []figure.Figure{twoCoinsFigure(e, bounds.band)}
	return f
}

func twoCoinsFigure(e *claim.Env, band float64) figure.Figure {
	const horizon = 2048
	walk := func(coin string, runs, color int) figure.Series {
		s := suite.Flags(e, "--problem hill --tol 0 --p 0.5 --coin", coin, fmt.Sprint("--iterations ", horizon))
		summary := e.Summarize(s, runs, montecarlo.Options{Bands: true})
		return figure.Band(coin+" coin", color, summary.Bands, montecarlo.Walk, 0.8)
	}
	fair := walk("independent", 600, 1)
	steered := walk("unconditional", 100, 2)
	ceiling := func(k float64) float64 { return schedule(k) + band }
	return figure.Figure{
		Name:  e.ID(),
		Title: "Two coins whose share of heads tends to ½",
		Caption: "Median and middle 80 % of W. The fair walk keeps coming back up, and brings the radius with it. " +
			"The other never does.",
		X:      figure.Axis{Label: "iteration k", Max: horizon},
		Y:      figure.Axis{Label: "good models less bad ones"},
		Series: []figure.Series{fair, steered, figure.Curve("3 − 2∛k", 0, steered.X, ceiling)},
	}
}
