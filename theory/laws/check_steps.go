package laws

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// A stepRule is what every iteration of a scenario must do for a law to be about it. It answers
// only yes or no, which is far cheaper than a monitor over the millions of steps that a law needs.
type stepRule struct {
	statement string
	// start returns the test for one run, which is shown each iteration in turn.
	start func(c claim.Constants) stepTest
}

type stepTest func(it *algo.Iteration) (obeyed bool)

// radiusIsWalk says that log δ is the walk of the coin.
func radiusIsWalk() stepRule {
	return stepRule{
		statement: "δ grows by one level on each good model, and falls by one on each bad one",
		start: func(c claim.Constants) stepTest {
			return radiusGrowsWhen(c, func(it *algo.Iteration) bool { return it.Coin == model.Heads })
		},
	}
}

// radiusGrowsWhen tests that the radius grows by the declared factor where it should, and shrinks by the other elsewhere.
func radiusGrowsWhen(c claim.Constants, grows func(it *algo.Iteration) bool) stepTest {
	radius := wide.Of(c.Delta0)
	return func(it *algo.Iteration) bool {
		factor := c.Shrink
		if grows(it) {
			factor = c.Grow
		}
		want := radius.Scale(factor)
		radius = it.NextRadius
		return radius == want || math.Abs(radius.Div(want).Float64()-1) < claim.Rounding
	}
}

// radiusIsBelowWalk says that the radius does no better than the walk of the coin. That is so at any radius.
func radiusIsBelowWalk() stepRule {
	return stepRule{
		statement: "δ grows by one level at most on a good model, and a bad one is rejected and lowers it by one",
		start: func(c claim.Constants) stepTest {
			radius := wide.Of(c.Delta0)
			return func(it *algo.Iteration) bool {
				factor := it.NextRadius.Div(radius).Float64()
				radius = it.NextRadius
				if it.Coin == model.Heads {
					return factor < c.Grow*(1+claim.Rounding)
				}
				return !it.Accepted && math.Abs(factor/c.Shrink-1) < claim.Rounding
			}
		},
	}
}

// walkCountsTosses says that the recorded W is what it is defined to be.
func walkCountsTosses() stepRule {
	return stepRule{
		statement: "W rises by 1 on each good model and falls by 1 on each bad one",
		start: func(claim.Constants) stepTest {
			var last int64
			return func(it *algo.Iteration) bool {
				want := last - 1
				if it.Coin == model.Heads {
					want = last + 1
				}
				last = it.Walk
				return it.Walk == want
			}
		},
	}
}

// ruleOutcome counts the steps that broke a rule, and has the iteration of the first.
type ruleOutcome struct {
	test          stepTest
	broken, first int64
}

// follower shows a run to the rules and to an observer, and counts its tosses.
type follower[O montecarlo.Finisher] struct {
	observer O
	outcomes []ruleOutcome
	tosses   martingale.Tally
}

func (w *follower[O]) Observe(it *algo.Iteration) {
	w.tosses.Observe(it.Coin == model.Heads)
	for i := range w.outcomes {
		outcome := &w.outcomes[i]
		if outcome.test(it) {
			continue
		}
		if outcome.broken == 0 {
			outcome.first = it.K
		}
		outcome.broken++
	}
	w.observer.Observe(it)
}

func (w *follower[O]) Finished() bool { return w.observer.Finished() }

// follow is [claim.Watch] with rules, each of which gets a row in the ledger. It returns the tosses of all runs.
func follow[O montecarlo.Finisher](
	l *ledger, s claim.Scenario, runs int, rules []stepRule, observer func(claim.Constants) O, collect func(O, algo.Result),
) martingale.Tally {
	newFollower := func(c claim.Constants) *follower[O] {
		w := &follower[O]{observer: observer(c)}
		for _, rule := range rules {
			w.outcomes = append(w.outcomes, ruleOutcome{test: rule.start(c)})
		}
		return w
	}
	var tosses martingale.Tally
	broken := make([]int64, len(rules))
	claim.Watch(l.e, s, runs, newFollower, func(run int, w *follower[O], r algo.Result) {
		tosses.Add(w.tosses)
		for i, outcome := range w.outcomes {
			broken[i] += outcome.broken
			if outcome.broken > 0 && l.finding.Violation == nil {
				l.finding.Violation = &claim.Violation{
					Flags:     s.Flags,
					Seed:      s.Seed,
					Run:       run,
					Iteration: outcome.first,
					Detail:    "expected: " + rules[i].statement,
				}
			}
		}
		collect(w.observer, r)
	})
	for i, rule := range rules {
		row := claim.Row{
			Scenario:  s.Name,
			Predicted: rule.statement,
			Measured:  "no exception",
			Checked:   tosses.N(),
			Verdict:   l.pass,
		}
		if broken[i] > 0 {
			row.Measured = fmt.Sprint(broken[i], " exceptions")
			row.Verdict = claim.Violated
		}
		l.finding.Add(row)
	}
	return tosses
}

// wholeRun is the observer of a run that is only held to rules.
type wholeRun struct{}

func newWholeRun(claim.Constants) wholeRun { return wholeRun{} }
func (wholeRun) Observe(*algo.Iteration)   {}
func (wholeRun) Finished() bool            { return false }
