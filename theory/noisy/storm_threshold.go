package noisy

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func stormThreshold() claim.Claim {
	return claim.Claim{
		ID:        "storm-threshold",
		Title:     "With noisy values the threshold is pβ = ½",
		Predicted: "no drift at pβ = ½",
		Statement: `
			Let the model be good with probability $p$ and the estimates with probability $β$, independently, and let
			all that is bad be rejected. A small radius then grows with probability exactly $pβ$ and shrinks otherwise,
			so the drift of $log δ$ changes sign at $pβ = ½$. Below that, a radius climbs $m$ levels with probability
			$(pβ/(1 − pβ))ᵐ$ at most, and most runs from a small radius never converge.`,
		RestsOn: []string{"storm-coupling", "ruin"},
		Method: `
			At tiny radii, the share of the iterations that enlarge the radius is held against $pβ$, at three points of
			the boundary and one on each side. Real runs from $δ₀ = 10⁻⁹$ must then converge at $pβ = 0.56$, and at
			$pβ = 0.44$ no more often than a climb to $10⁻³$ allows. Convergence is worked out from the last iterate.`,
		Check: func(e *claim.Env) claim.Finding {
			return checkThreshold(e, func(p, beta float64) float64 { return p * beta })
		},
	}
}

// growths counts the iterations that enlarge the radius as heads.
type growths struct{ martingale.Tally }

func (g *growths) Observe(it *algo.Iteration) { g.Tally.Observe(it.Radius.Less(it.NextRadius)) }

func checkThreshold(e *claim.Env, formula func(p, beta float64) float64) claim.Finding {
	// No run can climb from this radius to a large one within its horizon.
	walks := scenarios(e, controlled+" --delta0 1e-200 --tol 0 --iterations 500",
		"--p 0.625 --beta 0.8",
		"--p 1 --beta 0.5 --problem rosenbrock --model taylor --estimate-error 1",
		"--p 0.8 --beta 0.625 --problem pendulums --bad zero --algorithm 3.1",
		"--p 0.6 --beta 0.75 --noise 1 --estimate-error 0.01",
		"--p 0.9 --beta 0.7 --problem well --bad worst",
	)
	alpha := e.Alpha(len(walks) + 1)
	var f claim.Finding
	for _, s := range walks {
		c := claim.ConstantsOf(s.Setup)
		var sum martingale.Tally
		claim.Watch(e, s, 600, func(claim.Constants) *growths { return &growths{} }, func(_ int, run *growths, _ algo.Result) {
			sum.Add(run.Tally)
		})
		f.Add(stats.Equality{
			Scenario: s.Name,
			Formula:  "pβ",
			Want:     formula(c.P, c.Estimates.Beta),
			Got:      stats.ShareOf(sum, alpha),
			Cases:    sum.N(),
			Margin:   0.015,
		}.Row(e, claim.Consistent))
	}
	f.Add(aboveThreshold(e))
	f.Add(belowThreshold(e, alpha))
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = stats.EqualityPower(f.Rows)
	f.Figures = []figure.Figure{phaseDiagram(e)}
	return f
}

// converged counts the runs whose last iterate is within the tolerance as heads.
func converged(e *claim.Env, s claim.Scenario, runs int) martingale.Tally {
	var sum martingale.Tally
	e.Summarize(s, runs, montecarlo.Options{Each: func(_ int, r algo.Result) {
		sum.Observe(gradientAt(s, r) <= s.Setup.Stop.Tol)
	}})
	return sum
}

const fromFarBelow = controlled + " --beta 0.8 --delta0 1e-9 --iterations 3000"

// aboveThreshold cannot refute anything, since no horizon is long enough for every run.
func aboveThreshold(e *claim.Env) claim.Row {
	s := suite.Flags(e, fromFarBelow, "--p 0.7")
	sum := converged(e, s, 400)
	got := stats.ShareOf(sum, stats.EvidenceAlpha)
	return claim.Row{
		Scenario:  s.Name,
		Predicted: "every run converges in the end",
		Measured:  got.String(),
		Checked:   sum.N(),
		Verdict:   stats.Judge(false, got.Low > 0.8, claim.Consistent),
	}
}

func belowThreshold(e *claim.Env, alpha float64) claim.Row {
	s := suite.Flags(e, fromFarBelow, "--p 0.55")
	c := claim.ConstantsOf(s.Setup)
	q := c.P * c.Estimates.Beta
	// With radii below 10⁻³ a run travels less than 3 within its horizon, and the minimizer is 14 away.
	levels := math.Ceil(math.Log2(1e-3 / c.Delta0))
	most := math.Pow(q/(1-q), levels)
	sum := converged(e, s, 400)
	got := stats.ShareOf(sum, alpha)
	return claim.Row{
		Scenario:  s.Name,
		Predicted: fmt.Sprintf("a share of at most (pβ/(1 − pβ))ᵐ = %.2g converges", most),
		Measured:  got.String(),
		Checked:   sum.N(),
		Verdict:   stats.Judge(got.Low > most, got.High < 0.3, claim.Consistent),
	}
}
