package theory

import (
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// fewestCases is the number of cases below which a monitor's silence means nothing.
const fewestCases = 100

// useBins divides the share of the bound that a case uses; one more bin takes the violations.
const useBins = 40

// Tally is an observer that keeps the outcomes of a monitor.
type Tally struct {
	Checked, Violations int64
	// First is the first violated check, made at iteration FirstK.
	First  Check
	FirstK int64

	monitor  Monitor
	tightest float64
	bins     [useBins + 1]int64
}

// NewTally returns the tally of a monitor for one run.
func NewTally(m Monitor) *Tally { return &Tally{monitor: m} }

// Observe checks one iteration.
func (t *Tally) Observe(it *algo.Iteration) {
	c := t.monitor.Check(it)
	if !c.applies {
		return
	}
	t.Checked++
	t.tightest = max(t.tightest, c.use)
	if !c.Violated() {
		t.bins[min(int(c.use*useBins), useBins-1)]++
		return
	}
	t.bins[useBins]++
	if t.Violations++; t.Violations == 1 {
		t.First, t.FirstK = c, it.K
	}
}

func (t *Tally) add(u *Tally) {
	t.Checked, t.Violations, t.tightest = t.Checked+u.Checked, t.Violations+u.Violations, max(t.tightest, u.tightest)
	for i, n := range u.bins {
		t.bins[i] += n
	}
}

func (t *Tally) summary() string {
	switch {
	case t.Checked == 0:
		return "no case"
	case t.Violations > 0:
		return fmt.Sprintf("%d violated", t.Violations)
	case t.tightest == 0:
		return "no exception"
	}
	return fmt.Sprintf("max ratio %.2f", t.tightest)
}

// Monitor checks a statement about steps or paths on the given number of runs of each
// scenario. The finding's figure shows how close the cases came to the bound.
func (e *Env) Monitor(monitor func(Constants) Monitor, runs int, scenarios ...Scenario) Finding {
	var f Finding
	var total Tally
	for _, s := range scenarios {
		var sum Tally
		Watch(e, s, runs, func(c Constants) *Tally { return NewTally(monitor(c)) }, func(run int, t *Tally, _ algo.Result) {
			if sum.add(t); t.Violations > 0 && f.Violation == nil {
				f.Violation = &Violation{s.Flags, s.Seed, run, t.FirstK, t.First.String()}
			}
		})
		row := Row{Scenario: s.Name, Predicted: "no violation", Measured: sum.summary(), Checked: sum.Checked}
		if sum.Violations > 0 {
			row.Verdict = Violated
		} else if sum.Checked > 0 {
			row.Verdict = Holds
		}
		f.Add(row)
		total.add(&sum)
	}
	if f.Violation != nil {
		f.Reason = f.Violation.Detail
	} else if f.Checked < fewestCases {
		f.Verdict, f.Reason = Inconclusive, fmt.Sprintf("only %d cases met the hypothesis with known constants", f.Checked)
	}
	f.Measured = total.summary()
	if total.tightest > 0 {
		f.Figures = []figure.Figure{total.figure(e.claim)}
	}
	return f
}

func (t *Tally) figure(claim string) figure.Figure {
	cases, most := figure.Series{Label: "cases", Kind: figure.Bars, Color: 1}, 1.0
	for i, n := range t.bins {
		cases.Add((float64(i)+0.5)/useBins, float64(n))
		most = max(most, float64(n))
	}
	return figure.Figure{
		Name: claim + "-ratios", Title: claim + ": how close the cases come to the bound",
		Caption: "Each case is an inequality a ≤ b whose hypothesis was true. The claim is that no ratio a/b exceeds 1; " +
			"any that did are gathered just right of the line.",
		X: figure.Axis{Label: "ratio of the two sides", Max: 1.05}, Y: figure.Axis{Label: "cases", Scale: figure.Log, Min: 0.5, Max: 3 * most},
		Series: []figure.Series{cases, figure.Mark("the bound", 1, 0.5, 3*most)},
	}
}

// monitored completes a claim that is checked by its monitor on a suite of scenarios.
func monitored(c Claim, s suite, figures ...func(*Env) figure.Figure) Claim {
	c.Algorithms = s.algorithms
	c.Check = func(e *Env) Finding {
		f := e.Monitor(c.Monitor, suiteRuns, s.scenarios(e)...)
		for i, draw := range figures {
			f.Figures = slices.Insert(f.Figures, i, draw(e))
		}
		return f
	}
	return c
}
