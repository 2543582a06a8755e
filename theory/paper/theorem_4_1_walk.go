package paper

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func walkDrift() claim.Claim {
	return claim.Claim{
		ID:        "walk-drift",
		Title:     "The walk W is a submartingale for p ≥ ½",
		Predicted: "drift ≥ 2p − 1",
		Statement: `
			$Wₖ$ counts the good models up to iteration $k$, less the bad ones. Given the past, it rises by at least
			$2p − 1$ on average, and by exactly that with independent models.`,
		RestsOn: []string{"definition-3.2"},
		Method: `
			An e-process bets against a drift of $2p − 1$ on the recorded increments, on all of them and on those after
			each kind of toss. For the independent coin it also bets against a larger drift. A pass needs enough steps
			to find a deficit of 0.02 in $p$.`,
		Check: checkWalkDrift,
	}
}

func checkWalkDrift(e *claim.Env) claim.Finding {
	var f claim.Finding
	scenarios := suite.Cross(e, "--tol 0 --iterations 1000", []string{
		"--problem hill",
		"--problem rosenbrock --algorithm 4.1 --bad stale --coin bursty",
		"--problem quadratic --bad random --coin adaptive",
	}, 0.5, 0.6, 0.8)
	alpha := e.Alpha(2 * len(scenarios))
	findable := 0.0
	for _, s := range scenarios {
		all := newWalkSteps(claim.Constants{})
		claim.Watch(e, s, 240, newWalkSteps, func(_ int, run *walkSteps, _ algo.Result) {
			all.test.Add(run.test)
			all.jumped = all.jumped || run.jumped
		})
		p := s.Setup.Guarantee().P
		total := all.test.Total()
		relation := "≥"
		refuted := all.jumped || all.test.Below(p).Rejects(alpha)
		if suite.HasIndependentCoin(s) {
			relation = "="
			refuted = refuted || total.Above(p).Rejects(alpha)
		}
		drift := stats.Estimate{Value: total.Share(), Interval: total.Interval(2 * alpha)}.Affine(-1, 2)
		f.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: fmt.Sprintf("drift %s %.2g", relation, 2*p-1),
			Measured:  drift.String(),
			Checked:   total.N(),
			Verdict:   stats.Judge(refuted, stats.Detects(total.N(), p, check.Shortfall, alpha), claim.Consistent),
		})
		findable = max(findable, 2*stats.SmallestShortfall(total.N(), p, alpha))
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = fmt.Sprintf("In each scenario the runs would have shown a drift that was %.2g too low, or one step of W "+
		"that was not the coin's.", findable)
	f.Figures = []figure.Figure{walkFan(e)}
	return f
}

// walkSteps files each step of W under the direction of the step before.
type walkSteps struct {
	walk, last int64
	test       martingale.CoinTest
	// jumped is set if a step was not +1 on heads and −1 on tails.
	jumped bool
}

func newWalkSteps(claim.Constants) *walkSteps { return &walkSteps{test: make(martingale.CoinTest, 2)} }

func (w *walkSteps) Observe(it *algo.Iteration) {
	step := it.Walk - w.walk
	w.jumped = w.jumped || step != int64(it.Coin) || it.Coin == model.NoToss
	situation := 0
	if w.last > 0 {
		situation = 1
	}
	w.test.Observe(situation, step > 0)
	w.walk = it.Walk
	w.last = step
}

func walkFan(e *claim.Env) figure.Figure {
	const flags = "--problem hill --tol 0 --iterations 512"
	f := figure.Figure{
		Name:  "walk-fan",
		Title: "The drift of the walk W",
		Caption: "Median and middle 80 % of W over the runs of " + flags + ". At ½ the walk has no drift, and its " +
			"spread grows as √k.",
		X: figure.Axis{Label: "iteration k"},
		Y: figure.Axis{Label: "good models less bad ones"},
	}
	for i, p := range []float64{0.4, 0.5, 0.6} {
		bands := e.Summarize(suite.Flags(e, flags, suite.AtP(p)), 400, montecarlo.Options{Bands: true}).Bands
		f.Series = append(f.Series,
			figure.Band(fmt.Sprint("p = ", p), i+1, bands, montecarlo.Walk, 0.8),
			figure.Curve("(2p − 1)k", 0, []float64{0, 512}, func(k float64) float64 { return (2*p - 1) * k }))
	}
	return f
}
