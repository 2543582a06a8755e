package check

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/audit"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// Shortfall is the deficit in p that the tests of the coin must have the power to find.
const Shortfall = 0.02

// ConditionalProbabilityMethod describes [ConditionalProbability].
const ConditionalProbabilityMethod = `
	A success is heads with a model that an audit does not refute. An e-process bets against the claim, on all
	iterations and separately in eight situations known before the toss: the last toss, whether the walk is ahead of
	its drift, and whether the radius is large. It is valid under any dependence. A pass needs enough tosses to find
	an overall deficit of 0.02 with probability 0.99. A deficit confined to a situation that is not among these can
	go unseen.`

const situations = 8

// tossSorter files each toss of a run under the situation in which it was made.
type tossSorter struct {
	c        claim.Constants
	auditor  *audit.Auditor
	declared model.Accuracy
	last     model.Side
	test     martingale.CoinTest
}

func newTossSorter(c claim.Constants) *tossSorter {
	auditor, declared := auditorFor(c)
	return &tossSorter{c: c, auditor: auditor, declared: declared, test: make(martingale.CoinTest, situations)}
}

func (t *tossSorter) Observe(it *algo.Iteration) {
	if it.Coin == model.NoToss {
		return
	}
	situation := 0
	if t.last == model.Heads {
		situation |= 1
	}
	walkBefore := float64(it.Walk - int64(it.Coin))
	if walkBefore > (2*t.c.P-1)*float64(it.K) {
		situation |= 2
	}
	if it.Radius.Scale(t.c.Eta2).Exceeds(t.c.Measure(it.At)) {
		situation |= 4
	}
	t.last = it.Coin
	t.test.Observe(situation, it.Coin == model.Heads && !t.auditor.Audit(it).Refutes(t.declared))
}

// Tosses counts the accurate models of a scenario's runs in each situation.
func Tosses(e *claim.Env, s claim.Scenario, runs int) martingale.CoinTest {
	test := make(martingale.CoinTest, situations)
	claim.Watch(e, s, runs, newTossSorter, func(_ int, t *tossSorter, _ algo.Result) { test.Add(t.test) })
	return test
}

// ConditionalProbabilityOnSetup is [ConditionalProbability] for a user's scenario.
func ConditionalProbabilityOnSetup(e *claim.Env, s claim.Scenario) claim.Finding {
	if s.Setup.Guarantee().P == 0 {
		return untested("p is not stated", "the models promise no probability above 0; the audit command measures it")
	}
	// Each run is to give many tosses, even where the setup converges at once.
	if deep, known := suite.Deeper(e, s, 500, 1000); known {
		s = deep
	}
	f := ConditionalProbability(e, []claim.Scenario{s})
	_, hasCoin := s.Setup.Models.(model.Controlled)
	_, declared := auditorFor(claim.ConstantsOf(s.Setup))
	switch {
	case f.Checked == 0 && hasCoin:
		return untested("no toss", "the runs ended at x₀, which is stationary or too nearly so for a step")
	case f.Checked == 0:
		return untested("no toss", "the models tossed no coin; the audit command measures how often they are accurate")
	case math.IsInf(declared.Ef, 1) && f.Verdict != claim.Violated:
		// Too few heads refute the claim with any constants. But without constants no audit can refute a model.
		return untested("accuracy is not stated", "the coin kept its p, but the good models have no constants with "+
			"which they are accurate in the sense of this definition")
	}
	return f
}

func untested(measured, reason string) claim.Finding {
	return claim.Finding{Verdict: claim.Inconclusive, Measured: measured, Power: "Nothing was tested.", Reason: reason}
}

// ConditionalProbability checks that models are accurate with probability p or more, whatever the past.
func ConditionalProbability(e *claim.Env, scenarios []claim.Scenario) claim.Finding {
	var f claim.Finding
	alpha := e.Alpha(len(scenarios))
	findable := 0.0
	points := figure.Series{Label: "share of good models, with its confidence sequence", Kind: figure.Points, Color: 1}
	for i, s := range scenarios {
		p := s.Setup.Guarantee().P
		test := Tosses(e, s, 240)
		total := test.Total()
		powerful := stats.Detects(total.N(), p, min(Shortfall, p), alpha)
		f.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: fmt.Sprintf("at least %g in every situation", p),
			Measured:  fmt.Sprintf("share %.4f; no p above %.4f is tenable", total.Share(), test.Ceiling(alpha)),
			Checked:   total.N(),
			Verdict:   stats.Judge(test.Below(p).Rejects(alpha), powerful, claim.Consistent),
		})
		findable = max(findable, stats.SmallestShortfall(total.N(), p, alpha))
		for j, t := range test {
			if t.N() >= 1000 {
				share := stats.Estimate{Value: t.Share(), Interval: t.Interval(0.05)}
				share.Affine(-p, 1).Draw(&points, float64(i+1)+float64(j-situations/2)/14)
			}
		}
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = fmt.Sprintf("In each scenario the runs would have shown a probability that was %.2g too low overall.", findable)
	f.Figures = []figure.Figure{{
		Name:  e.ID(),
		Title: "The share of good models in each situation",
		Caption: "One point for each situation that occurred 1,000 times or more, with a 95 % confidence sequence. " +
			"The bursty and adaptive coins are above p in some situations and exactly at p in the others.",
		X: figure.Axis{Label: "scenario, in the order of the table"},
		Y: figure.Axis{Label: "share of good models, less p"},
		Series: []figure.Series{
			points,
			figure.Level("the least that the definition allows", 0, 0.5, float64(len(scenarios))+0.5),
		},
	}}
	return f
}
