package laws

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func blowUp() claim.Claim {
	return claim.Claim{
		ID:        "blow-up",
		Title:     "The cost grows as 1/(2p − 1) when p falls to ½",
		Predicted: "cost ∝ 1/(2p−1)",
		Statement: walkSetting + `
			Let $p > ½$. If a run can reach its tolerance only after the radius has climbed $m$ levels, and must have reached
			it when that has climbed $m′$, then the mean number of iterations lies between $m/(2p − 1)$ and $m′/(2p − 1)$.`,
		RestsOn: []string{"climb-time"},
		Method: `
			Runs on the sphere start at a tiny radius and must halve $‖∇f‖$, so that $m = 60$ and $m′ = 76$; each run is
			checked for both. Their mean length is held against the two bounds, allowing for the exact effect of the
			horizon. The formula is also compared with the exact law down to $p = 0.51$, and with the mean time of the
			first 60 levels.` + passagesMethod,
		Check: func(e *claim.Env) claim.Finding { return checkBlowUp(e, martingale.MeanClimbTime) },
	}
}

// These runs have 7.14 to go. Before the radius has climbed fewestLevels, the steps are shorter than
// 1.2·10⁻⁴, and no horizon here has the 60,000 that it would take. A climb of mostLevels covers 7.56.
const (
	blowUpFlags  = "--problem sphere --delta0 1e-22 --tol 7"
	fewestLevels = 60
	mostLevels   = 76
)

// endsBetweenLevels says that the tolerance is reached after the one climb and no later than the other.
func endsBetweenLevels(tol float64) stepRule {
	return stepRule{
		statement: fmt.Sprintf("the tolerance is not reached before level %d, and is by level %d", fewestLevels, mostLevels),
		start: func(claim.Constants) stepTest {
			var highest int64
			return func(it *algo.Iteration) bool {
				highest = max(highest, it.Walk)
				if it.Next.GradNorm <= tol {
					return highest >= fewestLevels
				}
				return highest < mostLevels
			}
		},
	}
}

// wholeClimb notes the first passages of a run, and lets it go on to its end.
type wholeClimb struct{ *passages }

func (wholeClimb) Finished() bool { return false }

// measureCost judges the runs at one p, and returns their mean length. It makes three statistical tests.
func measureCost(l *ledger, formula climbTimeFormula, p float64, runs int) *stats.BoundedMean {
	shortest, longest := newClimbLaw(p, fewestLevels), newClimbLaw(p, mostLevels)
	horizon := longest.quantile(1e-2)
	s := suite.Flags(l.e, blowUpFlags, fmt.Sprint("--iterations ", horizon), suite.AtP(p))
	climbs := stats.NewBoundedMean(shortest.mean(), float64(horizon))
	costs := stats.NewBoundedMean(longest.mean(), float64(horizon))
	rules := []stepRule{radiusIsWalk(), walkCountsTosses(), endsBetweenLevels(s.Setup.Stop.Tol)}
	newObserver := func(c claim.Constants) wholeClimb { return wholeClimb{newPassages(c, fewestLevels)} }
	tosses := follow(l, s, runs, rules, newObserver, func(w wholeClimb, r algo.Result) {
		climbs.Observe(w.timeTo(fewestLevels, horizon))
		if converged(s, r) {
			costs.Observe(float64(r.Iterations))
		} else {
			costs.Observe(float64(horizon))
		}
	})
	l.addCoin(s, tosses)
	l.addEquality(climbTimeEquality(s, formula, fewestLevels, climbs, l.nextAlpha()))
	least := formula(p, fewestLevels) - shortest.excess(horizon)
	most := formula(p, mostLevels) - longest.excess(horizon)
	addCost(l, s, least, most, costs.Estimate(l.nextAlpha()), costs.N())
	return costs
}

// addCost holds the mean length of the runs of a scenario between two bounds.
func addCost(l *ledger, s claim.Scenario, least, most float64, got stats.Estimate, cases int64) {
	l.finding.Add(claim.Row{
		Scenario:  s.Name,
		Predicted: fmt.Sprintf("a mean of %.4g to %.4g iterations", least, most),
		Measured:  got.String(),
		Checked:   cases,
		Verdict:   stats.Judge(got.High < least || got.Low > most, got.Width() < least/2, l.pass),
	})
}

func checkBlowUp(e *claim.Env, formula climbTimeFormula) claim.Finding {
	series := []struct {
		p    float64
		runs int
	}{
		{p: 0.53, runs: 2800},
		{p: 0.56, runs: 1600},
		{p: 0.62, runs: 1200},
		{p: 0.8, runs: 1200},
	}
	l := newLedger(e, claim.Consistent, 3*len(series))
	addExactClimbTimes(l, formula, []float64{0.51, 0.53, 0.8}, fewestLevels, mostLevels)
	points := figure.Series{Label: "iterations to halve ‖∇f‖", Kind: figure.Points, Color: 1}
	for _, at := range series {
		measureCost(l, formula, at.p, at.runs).Estimate(0.05).Draw(&points, 2*at.p-1)
	}
	bound := func(levels, color int) figure.Series {
		curve := func(drift float64) float64 { return formula((1+drift)/2, levels) }
		return figure.Curve(fmt.Sprintf("%d/(2p − 1)", levels), color, points.X, curve)
	}
	return l.lawFinding(figure.Figure{
		Name:    e.ID(),
		Title:   "The cost of a run as p falls to ½",
		Caption: "Means with 95 % confidence sequences, for " + blowUpFlags + ", between the two bounds.",
		X:       figure.Axis{Label: "drift 2p − 1", Scale: figure.Log},
		Y:       figure.Axis{Label: "iterations", Scale: figure.Log},
		Series:  []figure.Series{points, bound(fewestLevels, 0), bound(mostLevels, 2)},
	})
}
