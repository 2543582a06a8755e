package laws

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func climbTail() claim.Claim {
	return claim.Claim{
		ID:        "climb-tail",
		Title:     "At p = ½ the time to climb has no mean",
		Predicted: "tail m·√(2/πk)",
		Statement: walkSetting + `
			At $p = ½$ the radius climbs $m$ levels for certain, but the chance that it takes more than $k$ iterations
			lies between $m·√(2/(πk))$ and $1 − m²/k$ times that. No finite horizon can therefore show every run
			converging.`,
		RestsOn: []string{"coupling"},
		Method: `
			Both bounds are compared with the exact law of the first passage, up to $k = 2¹⁹$. The formula is also
			compared with the share of runs at $k = 128$ and 512, allowing for how far the exact law is from its own
			asymptote there.` + passagesMethod,
		Check: func(e *claim.Env) claim.Finding { return checkClimbTail(e, martingale.FairClimbTail) },
	}
}

// climbTailFormula gives the asymptote of the chance that a fair walk has not climbed m levels in k steps.
type climbTailFormula func(m int, k float64) float64

// fairLaw is the exact chance that a fair walk has not climbed some levels, for each k up to fairHorizon.
type fairLaw struct {
	levels   int
	survival []float64
}

const fairHorizon = 1 << 19

// asymptote encloses the value at k of the asymptote, from the law at the iteration from, which exceeds m².
func (law fairLaw) asymptote(k, from int) martingale.Interval {
	low := law.survival[from] * math.Sqrt(float64(from)/float64(k))
	return martingale.Interval{Low: low, High: low / (1 - float64(law.levels*law.levels)/float64(from))}
}

// equality holds the formula against the runs of a scenario. Heads are those that took more than k iterations.
func (law fairLaw) equality(
	s claim.Scenario, formula climbTailFormula, k int, slower martingale.Tally, alpha float64,
) stats.Equality {
	asymptote := law.asymptote(k, fairHorizon)
	return stats.Equality{
		Scenario:   s.Name,
		Formula:    fmt.Sprintf("%d·√(2/(π·%d))", law.levels, k),
		Want:       formula(law.levels, float64(k)),
		Correction: martingale.Interval{Low: law.survival[k] - asymptote.High, High: law.survival[k] - asymptote.Low},
		Got:        stats.ShareOf(slower, alpha),
		Cases:      slower.N(),
		Margin:     0.11,
	}
}

func addExactTails(l *ledger, formula climbTailFormula, laws []fairLaw, ks ...int) {
	var values []exactValue
	for _, law := range laws {
		for _, k := range ks {
			values = append(values, exactValue{
				where:   fmt.Sprintf("m = %d, k = %d", law.levels, k),
				formula: formula(law.levels, float64(k)),
				truth:   law.asymptote(k, k),
			})
		}
	}
	l.addExact(fmt.Sprint("the law of the first passage, from k = ", ks[0]), "m·√(2/πk)", values)
}

func checkClimbTail(e *claim.Env, formula climbTailFormula) claim.Finding {
	// Runs are looked at after 2ʲ iterations, for j up to last.
	const last = 9
	judged := []int{7, last}
	var laws []fairLaw
	for _, m := range []int{3, 6} {
		laws = append(laws, fairLaw{levels: m, survival: martingale.ClimbSurvival(0.5, m, fairHorizon)})
	}
	l := newLedger(e, claim.Consistent, len(laws)*(len(judged)+1))
	addExactTails(l, formula, laws, 400, 401, 4000, 4001, 40_000, 40_001)
	addExactTails(l, formula, laws, fairHorizon-1, fairHorizon)
	plot := figure.Figure{
		Name:    e.ID(),
		Title:   "The time to climb m levels at p = ½",
		Caption: "Shares with exact 95 % intervals, over the asymptote.",
		X:       figure.Axis{Label: "iteration k", Scale: figure.Log},
		Y:       figure.Axis{Label: "share still climbing", Scale: figure.Log},
	}
	for i, law := range laws {
		m := law.levels
		s := walkScenario(e, i, 0.5, 1<<last)
		// slower[j] counts as heads the runs that take more than 2ʲ iterations.
		var slower [last + 1]martingale.Tally
		watchPassages(l, s, 90_000/m, m, func(w *passages) {
			for j := range slower {
				slower[j].Observe(!w.Finished() || w.times[m-1] > 1<<j)
			}
		})
		for _, j := range judged {
			l.addEquality(law.equality(s, formula, 1<<j, slower[j], l.nextAlpha()))
		}
		points := figure.Series{Label: fmt.Sprint("m = ", m), Kind: figure.Points, Color: i + 1}
		for j := 2; j <= last; j++ {
			stats.ShareOf(slower[j], 0.05).Draw(&points, math.Exp2(float64(j)))
		}
		curve := func(k float64) float64 { return formula(m, k) }
		plot.Series = append(plot.Series, points, figure.Curve("m·√(2/πk)", 0, []float64{float64(m * m), 1 << last}, curve))
	}
	return l.lawFinding(plot)
}
