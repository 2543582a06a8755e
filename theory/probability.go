package theory

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// shortfall is the deficit in p that the tests of the coin must have the power to find.
const shortfall = 0.02

const probabilityMethod = "A success is heads with a model that an audit does not refute. An e-process bets against the claim, on all " +
	"iterations and separately in eight situations known before the toss: the last toss, whether the walk is ahead of its drift, and " +
	"whether the radius is large. It is valid under any dependence. A pass needs enough tosses to find an overall deficit of 0.02 " +
	"with probability 0.99. A deficit confined to a situation that is not among these can go unseen."

func definition32() Claim {
	return Claim{
		ID: "definition-3.2", Title: "Models are fully linear with conditional probability p", Predicted: "P(good|past)≥p",
		Statement: "Whatever the earlier models were, model k is fully linear with probability at least p. Independence is not assumed.",
		Method:    probabilityMethod,
		Check: func(e *Env) Finding {
			return conditionalProbability(e, e.cross("--tol 0 --iterations 1000", []string{
				"--problem quadratic --noise 1 --bad worst",
				"--problem rosenbrock --algorithm 4.1 --model taylor --bad random --coin bursty",
				"--problem hill --coin adaptive",
			}, 0.5, 0.8))
		},
	}
}

func definition52() Claim {
	return Claim{
		ID: "definition-5.2", Title: "Models are fully quadratic with conditional probability p", Predicted: "P(good|past)≥p",
		Statement: "Whatever the earlier models were, model k is fully quadratic with probability at least p.",
		Method:    probabilityMethod,
		Check: func(e *Env) Finding {
			return conditionalProbability(e, e.cross("--algorithm 5.1 --tol 0 --iterations 1000", []string{
				"--problem hill --noise 0.5 --bad hide",
				"--problem rosenbrock --bad huge --coin adaptive",
			}, 0.5, 0.8))
		},
	}
}

const situations = 8

// tosses files each toss of a run under the situation in which it was made.
type tosses struct {
	c        Constants
	auditor  *Auditor
	declared model.Accuracy
	last     model.Side
	test     martingale.CoinTest
}

func newTosses(c Constants) *tosses {
	t := &tosses{c: c, test: make(martingale.CoinTest, situations)}
	t.auditor, t.declared = c.auditor()
	return t
}

func (t *tosses) Observe(it *algo.Iteration) {
	situation := 0
	for bit, set := range [...]bool{
		t.last == model.Heads,
		float64(it.Walk-int64(it.Coin)) > (2*t.c.P-1)*float64(it.K),
		it.Radius.Scale(t.c.Eta2).Exceeds(t.c.measure(it.At)),
	} {
		if set {
			situation |= 1 << bit
		}
	}
	t.last = it.Coin
	t.test.Observe(situation, it.Coin == model.Heads && !t.auditor.Audit(it).Refutes(t.declared))
}

func (e *Env) tosses(s Scenario, runs int) martingale.CoinTest {
	test := make(martingale.CoinTest, situations)
	Watch(e, s, runs, newTosses, func(_ int, t *tosses, _ algo.Result) { test.Add(t.test) })
	return test
}

func conditionalProbability(e *Env, scenarios []Scenario) Finding {
	var f Finding
	alpha, least := e.Alpha(len(scenarios)), 1.0
	points := figure.Series{Label: "share of good models, with its confidence sequence", Kind: figure.Points, Color: 1}
	for i, s := range scenarios {
		p, test := s.Setup.Guarantee().P, e.tosses(s, 240)
		total := test.Total()
		f.Add(Row{
			Scenario: s.Name, Predicted: fmt.Sprintf("at least %g in every situation", p), Checked: total.N(),
			Measured: fmt.Sprintf("share %.4f; no p above %.4f is tenable", total.Share(), test.Ceiling(alpha)),
			Verdict:  judge(test.Below(p).Rejects(alpha), detects(total.N(), p, shortfall, alpha), Consistent),
		})
		least = min(least, total.Share()-p)
		for j, t := range test {
			if interval := t.Interval(0.05); t.N() >= 1000 {
				points.AddRange(float64(i+1)+float64(j-situations/2)/14, t.Share()-p, interval.Low-p, interval.High-p)
			}
		}
	}
	f.Measured = fmt.Sprintf("min p%+.4f", least)
	f.Figures = []figure.Figure{{
		Name: e.claim, Title: "The share of good models in each situation",
		Caption: "One point for each situation that occurred 1,000 times or more, with a 95 % confidence sequence. The bursty and " +
			"adaptive coins are above p in some situations and exactly at p in the others.",
		X: figure.Axis{Label: "scenario, in the order of the table"}, Y: figure.Axis{Label: "share of good models, less p"},
		Series: []figure.Series{points, figure.Level("the least that the definition allows", 0, 0.5, float64(len(scenarios))+0.5)},
	}}
	return f
}
