package laws

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// climbTimeFormula gives the mean time in which a walk with p > ½ climbs m levels.
type climbTimeFormula func(p float64, m int) float64

// climbLaw is the exact law of the time T to climb some levels, for p > ½: P(T > k) for each k until that is negligible.
type climbLaw []float64

func newClimbLaw(p float64, levels int) climbLaw {
	// P(T > k) is at most the chance that the walk is below the level at k, which Azuma's inequality bounds.
	return martingale.ClimbSurvival(p, levels, int(martingale.ClimbDeadline(p, float64(levels), 1e-13)))
}

// quantile returns the first k with P(T > k) below the risk.
func (law climbLaw) quantile(risk float64) int {
	return slices.IndexFunc(law, func(survival float64) bool { return survival < risk })
}

// excess returns E[max{T − cut, 0}], which is what a horizon takes off the mean.
func (law climbLaw) excess(cut int) float64 { return floats.Sum(law[cut:]) }

func (law climbLaw) mean() float64 { return law.excess(0) }

func addExactClimbTimes(l *ledger, formula climbTimeFormula, ps []float64, levels ...int) {
	var values []exactValue
	for _, p := range ps {
		for _, m := range levels {
			values = append(values, exactValue{
				where:   fmt.Sprintf("p = %g, m = %d", p, m),
				formula: formula(p, m),
				truth:   stats.Exactly(newClimbLaw(p, m).mean()),
			})
		}
	}
	l.addExact("the mean of the law of the first passage", "m/(2p − 1)", values)
}

// climbTimeEquality holds the formula against the times that the runs of a scenario took, cut at its horizon.
func climbTimeEquality(
	s claim.Scenario, formula climbTimeFormula, levels int, times *stats.BoundedMean, alpha float64,
) stats.Equality {
	p := s.Setup.Guarantee().P
	return stats.Equality{
		Scenario:   s.Name,
		Formula:    fmt.Sprintf("the mean time to climb, %d/(2p − 1)", levels),
		Want:       formula(p, levels),
		Correction: stats.Exactly(-newClimbLaw(p, levels).excess(int(s.Setup.Stop.Iterations))),
		Got:        times.Estimate(alpha),
		Cases:      times.N(),
		Margin:     0.1,
	}
}
