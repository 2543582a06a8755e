package noisy

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func stormDrift() claim.Claim {
	return claim.Claim{
		ID:        "storm-drift",
		Title:     "The potential is a supermartingale",
		Predicted: "Φ falls by Θδ²",
		Statement: `
			In the setting of the potential $Φ$, let its constants hold everywhere. Let the model be good with
			probability at least $p$, and then the estimates with probability at least $β$, whatever the past. If
			$(1−p)(1−β) ≤ pβ/4$ and $Θ = w(1 − γ⁻²) − (1−β)K > 0$, then $Φ$ falls by at least $Θδ²$ in the conditional
			mean. Hence $Σδₖ² < ∞$ almost surely. This is STORM's supermartingale, with constants of our own.`,
		RestsOn: []string{"storm-potential"},
		Method: `
			Each change of $Φ$, plus $Θδ²$, is divided by $(K + v)δ²$, which is known beforehand and bounds it. An
			e-process bets that the mean is positive, separately where $v = 0$ and where $v > 0$. A pass needs the overall
			mean to be shown negative. The conditions are sufficient and far from necessary, so only a gross error in them
			would show here; the bound on each step, from which they follow, is checked sharply.`,
		Check: checkDrift,
	}
}

// meanFall returns Θ, and whether the conditions of the supermartingale hold.
func meanFall(c *claim.Constants) (theta float64, holds bool) {
	p, exists := potentialOf(c)
	beta := c.Estimates.Beta
	theta = p.fall - (1-beta)*p.harm
	return theta, exists && theta > 0 && (1-c.P)*(1-beta) <= c.P*beta/4
}

// drifts has the scaled changes of Φ + ΘΣδ², where v = 0 and where v > 0.
type drifts struct {
	potential potential
	theta     float64
	near, far martingale.DriftTest
}

func newDrifts(c claim.Constants) *drifts {
	d := &drifts{near: martingale.DriftTest{Bound: 1}, far: martingale.DriftTest{Bound: 1}}
	d.potential, _ = potentialOf(&c)
	d.theta, _ = meanFall(&c)
	return d
}

func (d *drifts) Observe(it *algo.Iteration) {
	area, surplus := square(it.Radius), d.potential.surplus(it)
	ofValue, ofRadius := d.potential.changes(it)
	change := ofValue.Add(ofRadius).Add(area.Scale(d.theta))
	test := &d.near
	if surplus.Positive() {
		test = &d.far
	}
	stats.ObserveClipped(test, change.Div(area.Scale(d.potential.harm).Add(surplus)).Float64())
}

// nearlySure begins the flags of a setup on the sphere that meets the conditions of the supermartingale.
const nearlySure = controlled + " --eta1 0.5 --beta 0.996 --bad-estimates deceive --tol 0"

func checkDrift(e *claim.Env) claim.Finding {
	all := scenarios(e, nearlySure+" --iterations 400",
		"--p 0.5",
		"--p 0.9 --estimate-error 0.02 --noise 0.2 --bad random",
		"--p 0.6 --problem well --beta 0.999 --bad worst",
		// This p is barely above the least that the conditions allow.
		"--p 0.02",
	)
	var f claim.Finding
	alpha := e.Alpha(2 * len(all))
	closest := math.Inf(-1)
	for _, s := range all {
		c := claim.ConstantsOf(s.Setup)
		theta, holds := meanFall(&c)
		sum := newDrifts(c)
		claim.Watch(e, s, 200, newDrifts, func(_ int, run *drifts, _ algo.Result) {
			sum.near.Add(run.near)
			sum.far.Add(run.far)
		})
		refuted := sum.near.Above(0).Rejects(alpha) || sum.far.Above(0).Rejects(alpha)
		overall := sum.near
		overall.Add(sum.far)
		got := stats.DriftOf(&overall, stats.EvidenceAlpha)
		closest = max(closest, got.Value)
		f.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: fmt.Sprintf("a mean of at most 0, with Θ = %.3g", theta),
			Measured:  got.String(),
			Checked:   overall.N(),
			Verdict:   stats.Judge(holds && refuted, holds && got.High < 0, claim.Consistent),
		})
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = fmt.Sprintf("The closest scenario stayed below the bound by %s of the largest possible change, so no "+
		"smaller error could have shown.", stats.Percent(math.Abs(closest)))
	f.Figures = []figure.Figure{potentialFigure(e)}
	return f
}

func potentialFigure(e *claim.Env) figure.Figure {
	s := suite.Flags(e, nearlySure, "--p 0.55 --delta0 16 --iterations 60")
	run := suite.FirstRun(e, s, func(c *claim.Constants, it *algo.Iteration) []float64 {
		p, _ := potentialOf(c)
		ofRadius := square(it.Radius).Scale(p.weight)
		gap := it.At.Value() - c.Lower
		return []float64{math.Log10(gap + ofRadius.Float64()), math.Log10(gap), ofRadius.Log10()}
	})
	return figure.Figure{
		Name:    e.ID(),
		Title:   "The potential and its two terms",
		Caption: "A rejected step lowers the term in δ², and an accepted one pays for its growth. Run 0 of " + s.Name + ".",
		X:       figure.Axis{Label: "iteration k"},
		Y:       figure.Axis{Label: "value", Scale: figure.Exponent},
		Series: []figure.Series{
			run.Series("Φ", figure.Line, 1, 0),
			run.Series("f − min f", figure.Points, 2, 1),
			run.Series("wδ²", figure.Line, 3, 2),
		},
	}
}
