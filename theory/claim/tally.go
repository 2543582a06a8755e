package claim

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// useBins divides the share of the bound that a case uses; one more bin takes the violations.
const useBins = 40

// Tally is an observer that keeps the outcomes of a monitor.
type Tally struct {
	Checked, Violations int64
	// First is the first violated check, made at iteration FirstK.
	First  Check
	FirstK int64

	monitor  Monitor
	doubt    string // It is the first of the tallies that were added to this one.
	tightest float64
	closest  [8]closeness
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
	keepClosest(t.closest[:], c.closeness)
	for _, other := range c.others {
		keepClosest(t.closest[:], other)
	}
	if !c.Violated() {
		t.bins[min(int(c.use*useBins), useBins-1)]++
		return
	}
	t.bins[useBins]++
	t.Violations++
	if t.Violations == 1 {
		t.First = c
		t.FirstK = it.K
	}
}

// Doubt returns the reason why the lack of a violation does not show that the statement holds, or "". See [Doubter].
func (t *Tally) Doubt() string {
	if doubter, ok := t.monitor.(Doubter); ok {
		return doubter.Doubt()
	}
	return t.doubt
}

func (t *Tally) add(u *Tally) {
	t.doubt = cmp.Or(t.doubt, u.Doubt())
	t.Checked += u.Checked
	t.Violations += u.Violations
	t.tightest = max(t.tightest, u.tightest)
	for _, c := range u.closest {
		keepClosest(t.closest[:], c)
	}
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
	return percentUsed(t.tightest) + " of bound"
}

// power says how small an error in each inequality the cases would have shown.
func (t *Tally) power() string {
	if t.Checked == 0 {
		return "With no case, no error could be found."
	}
	var uses []string
	for _, c := range t.closest {
		if c.use > 0 && c.use <= 1+Rounding {
			uses = append(uses, fmt.Sprintf("%s for “%s”", percentUsed(c.use), c.statement))
		}
	}
	if len(uses) == 0 {
		return "A single exception among the cases would have been found."
	}
	return "A bound would have been refuted if it were smaller than the share of it that the closest case used. That was " +
		strings.Join(uses, "; ") + "."
}

// percentUsed rounds down, so that no check looks sharper than it was.
func percentUsed(use float64) string {
	if use < 0.01 {
		return "under 1 %"
	}
	return fmt.Sprintf("%.0f %%", math.Floor(100*use+1e-6))
}

func (t *Tally) figure(id string) figure.Figure {
	cases := figure.Series{Label: "cases", Kind: figure.Bars, Color: 1}
	most := 1.0
	for i, n := range t.bins {
		cases.Add((float64(i)+0.5)/useBins, float64(n))
		most = max(most, float64(n))
	}
	return figure.Figure{
		Name:  id + "-ratios",
		Title: id + ": how close the cases come to the bound",
		Caption: "Each case is an inequality a ≤ b whose hypothesis was true. The claim is that no ratio a/b exceeds 1; " +
			"any that did are gathered just right of the line.",
		X:      figure.Axis{Label: "ratio of the two sides", Max: 1.05},
		Y:      figure.Axis{Label: "cases", Scale: figure.Log, Min: 0.5, Max: 3 * most},
		Series: []figure.Series{cases, figure.Mark("the bound", 1, 0.5, 3*most)},
	}
}
