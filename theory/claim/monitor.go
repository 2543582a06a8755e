package claim

import (
	"cmp"
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// FewestCases is the number of cases below which a monitor's silence means nothing.
const FewestCases = 100

// Monitor checks a statement about steps or paths on the given number of runs of each
// scenario. The finding's figure shows how close the cases came to the bound.
func (e *Env) Monitor(monitor func(Constants) Monitor, runs int, scenarios ...Scenario) Finding {
	var f Finding
	var total Tally
	for _, s := range scenarios {
		sum, violation := e.tally(monitor, runs, s)
		row := Row{Scenario: s.Name, Predicted: "no violation", Measured: sum.summary(), Checked: sum.Checked}
		if sum.Violations > 0 {
			row.Verdict = Violated
		} else if sum.Doubt() != "" {
			row.Verdict = Inconclusive
		} else if sum.Checked > 0 {
			row.Verdict = Holds
		}
		f.Add(row)
		f.Violation = cmp.Or(f.Violation, violation)
		total.add(sum)
	}
	if f.Violation != nil {
		f.Reason = f.Violation.Detail
	} else if total.Doubt() != "" {
		f.Reason = total.Doubt()
	} else if f.Checked < FewestCases {
		f.Verdict = Inconclusive
		f.Reason = fmt.Sprintf("only %d cases met the hypothesis with known constants", f.Checked)
	}
	f.Measured = total.summary()
	f.Power = total.power()
	if total.tightest > 0 {
		f.Figures = []figure.Figure{total.figure(e.claim)}
	}
	return f
}

// tally returns the outcomes of a monitor over the runs of a scenario, and the first violation if there is one.
func (e *Env) tally(monitor func(Constants) Monitor, runs int, s Scenario) (sum *Tally, first *Violation) {
	sum = &Tally{}
	newTally := func(c Constants) *Tally { return NewTally(monitor(c)) }
	Watch(e, s, runs, newTally, func(run int, t *Tally, _ algo.Result) {
		sum.add(t)
		if t.Violations > 0 && first == nil {
			first = &Violation{Flags: s.Flags, Seed: s.Seed, Run: run, Iteration: t.FirstK, Detail: t.First.String()}
		}
	})
	return sum, first
}
