package theory

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func walkDrift() Claim {
	return Claim{
		ID: "walk-drift", Title: "The walk W is a submartingale for p ≥ ½", Predicted: "drift ≥ 2p−1",
		Statement: "Wₖ counts the good models up to iteration k, less the bad ones. Given the past, it rises by at least 2p − 1 on average, " +
			"and by exactly that with independent models.",
		Method: "An e-process bets against a drift of 2p − 1 on the recorded increments, on all of them and on those after each kind of toss. " +
			"For the independent coin it also bets against a larger drift. A pass needs enough steps to find a deficit of 0.02 in p.",
		Check: checkWalkDrift,
	}
}

// increments files the steps of W under the step before.
type increments struct {
	walk, last int64
	test       martingale.CoinTest
	jumped     bool
}

func (w *increments) Observe(it *algo.Iteration) {
	step := it.Walk - w.walk
	w.jumped = w.jumped || step != 1 && step != -1
	w.test.Observe(int(min(max(w.last, 0), 1)), step > 0)
	w.walk, w.last = it.Walk, step
}

func checkWalkDrift(e *Env) Finding {
	var f Finding
	scenarios := e.cross("--tol 0 --iterations 1000", []string{
		"--problem hill", "--problem rosenbrock --algorithm 4.1 --bad stale --coin bursty", "--problem quadratic --bad random --coin adaptive",
	}, 0.5, 0.6, 0.8)
	alpha := e.Alpha(2 * len(scenarios))
	for i, s := range scenarios {
		test, jumped := make(martingale.CoinTest, 2), false
		Watch(e, s, 240, func(Constants) *increments { return &increments{test: make(martingale.CoinTest, 2)} },
			func(_ int, w *increments, _ algo.Result) { test.Add(w.test); jumped = jumped || w.jumped })
		p, total, relation := s.Setup.Guarantee().P, test.Total(), "≥"
		refuted := jumped || test.Below(p).Rejects(alpha)
		if c, _ := s.Setup.Models.(model.Controlled); c.Coin == (model.Independent{}) {
			refuted, relation = refuted || total.Above(p).Rejects(alpha), "="
		}
		interval := total.Interval(2 * alpha)
		drift := estimate{2*total.Share() - 1, martingale.Interval{Low: 2*interval.Low - 1, High: 2*interval.High - 1}}
		f.Add(Row{s.Name, fmt.Sprintf("drift %s %.2g", relation, 2*p-1), drift.String(), total.N(),
			judge(refuted, detects(total.N(), p, shortfall, alpha), Consistent)})
		if i == 0 {
			f.Measured = fmt.Sprintf("%+.4f at ½", drift.value)
		}
	}
	f.Figures = []figure.Figure{walkFan(e)}
	return f
}

func walkFan(e *Env) figure.Figure {
	const flags = "--problem hill --tol 0 --iterations 512"
	f := figure.Figure{
		Name: "walk-fan", Title: "The drift of the walk W",
		Caption: "Median and middle 80 % of W over the runs of " + flags + ". At ½ the walk has no drift, and its spread grows as √k.",
		X:       figure.Axis{Label: "iteration k"}, Y: figure.Axis{Label: "good models less bad ones"},
	}
	for i, p := range []float64{0.4, 0.5, 0.6} {
		bands := e.summarize(e.flags(flags, atP(p)), 400, montecarlo.Options{Bands: true}).Bands
		f.Series = append(f.Series, figure.Band(fmt.Sprint("p = ", p), i+1, bands, montecarlo.Walk, 0.8),
			figure.Curve("(2p − 1)k", 0, []float64{0, 512}, func(k float64) float64 { return (2*p - 1) * k }))
	}
	return f
}
