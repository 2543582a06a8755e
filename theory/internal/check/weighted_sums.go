package check

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// The bet behind Lemma 4.1: the product of 1 − stake·BZ reaches 1/risk with probability at most risk.
const (
	sumStake = 0.2
	LeadRisk = 0.2
)

// WeightedSumFlags are common to the scenarios of [WeighTosses].
const WeightedSumFlags = "--tol 0 --iterations 300"

// WeightedSums follows the two sums of Lemma 4.1, for one run or for many together.
type WeightedSums struct {
	// Good and Bad are the sums of Z over the two kinds of toss.
	Good, Bad float64
	// Difference has the increments B·Z, and Surplus has (1{heads} − p)·Z.
	Difference, Surplus martingale.DriftTest
	// Led counts as heads the runs in which the bet on the bad sum was won.
	Led martingale.Tally

	p    float64
	lead bool
	ends figure.Series
}

func newWeightedSums(c claim.Constants) *WeightedSums {
	return &WeightedSums{p: c.P, Difference: martingale.DriftTest{Bound: 1}, Surplus: martingale.DriftTest{Bound: 1}}
}

// Observe adds one toss, weighted by Z = ‖∇f‖/(2 + ‖∇f‖).
func (w *WeightedSums) Observe(it *algo.Iteration) {
	z := it.At.GradNorm / (2 + it.At.GradNorm)
	if it.Coin == model.Heads {
		w.Good += z
	} else {
		w.Bad += z
	}
	stats.ObserveClipped(&w.Difference, float64(it.Coin)*z)
	stats.ObserveClipped(&w.Surplus, (float64(it.Coin+1)/2-w.p)*z)
	logWealth := math.Log1p(sumStake)*w.Bad + math.Log1p(-sumStake)*w.Good
	w.lead = w.lead || logWealth > -math.Log(LeadRisk)
}

// WeighTosses returns the sums over the runs of a scenario.
func WeighTosses(e *claim.Env, s claim.Scenario) *WeightedSums {
	all := newWeightedSums(claim.ConstantsOf(s.Setup))
	claim.Watch(e, s, 1400, newWeightedSums, func(run int, w *WeightedSums, _ algo.Result) {
		all.Good += w.Good
		all.Bad += w.Bad
		all.Difference.Add(w.Difference)
		all.Surplus.Add(w.Surplus)
		all.Led.Observe(w.lead)
		if run < 60 {
			all.ends.Add(w.Good, w.Bad)
		}
	})
	return all
}

// SumFigure returns an empty figure for [WeightedSums.Draw].
func SumFigure(e *claim.Env, title string) figure.Figure {
	return figure.Figure{
		Name:    e.ID(),
		Title:   title,
		Caption: "The two sums at the end of each of the first 60 runs on Rosenbrock's function.",
		X:       figure.Axis{Label: "Σ₊, over good iterations", Min: -5, Max: 220},
		Y:       figure.Axis{Label: "Σ₋, over bad iterations", Max: 310},
	}
}

// Draw adds the sums at the ends of the first runs to a figure, with the line that they should follow.
func (w *WeightedSums) Draw(f *figure.Figure) {
	points := figure.Series{
		Label: fmt.Sprint("p = ", w.p),
		Kind:  figure.Points,
		Color: 1 + len(f.Series)/2,
		X:     w.ends.X,
		Y:     w.ends.Y,
	}
	line := figure.Series{
		Label: "Σ₋/Σ₊ = q/p",
		Kind:  figure.Theory,
		X:     []float64{0, 330 * w.p},
		Y:     []float64{0, 330 * (1 - w.p)},
	}
	f.Series = append(f.Series, points, line)
}

// GoodShare tests that the good iterations carry a share p of a sum, or at least that if the coin is
// not independent. surplus has the increments (1{heads} − p)·Z, and total is ΣZ.
func GoodShare(
	e *claim.Env, s claim.Scenario, sum string, surplus *martingale.DriftTest, total, alpha float64,
) claim.Row {
	p := s.Setup.Guarantee().P
	share := stats.Equality{
		Scenario: s.Name,
		Formula:  "the good iterations' share of " + sum,
		Want:     p,
		Got:      stats.DriftOf(surplus, alpha).Affine(p, float64(surplus.N())/total),
		Cases:    surplus.N(),
		Margin:   0.08,
	}
	if suite.HasIndependentCoin(s) {
		return share.Row(e, claim.Consistent)
	}
	return share.AtLeast(e, claim.Consistent)
}
