package trace

import (
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory"
)

// Checkable reports whether a claim can be checked on one run of the algorithm.
func Checkable(c theory.Claim, a algo.Algorithm) bool {
	return c.Monitor != nil && slices.Contains(c.Algorithms, a)
}

// Check is the verdict on a claim for one run.
type Check struct {
	ID        string         `json:"id"`
	Verdict   theory.Verdict `json:"verdict"`
	Checked   int64          `json:"checked"`
	Iteration *int64         `json:"iteration,omitempty"` // of the first violation
	Detail    string         `json:"detail,omitempty"`
}

func (c Check) String() string {
	if c.Iteration != nil {
		return fmt.Sprintf("%s at iteration %d: %s", c.Verdict, *c.Iteration, c.Detail)
	}
	return fmt.Sprintf("%s, on %d cases", c.Verdict, c.Checked)
}

// Observe checks the claims on an iteration.
func (p *Prepared) Observe(it *algo.Iteration) {
	for _, t := range p.tallies {
		t.Observe(it)
	}
}

// Checks returns the verdicts on the iterations so far.
func (p *Prepared) Checks() []Check {
	var checks []Check
	for i, t := range p.tallies {
		check := Check{ID: p.claims[i].ID, Verdict: theory.Holds, Checked: t.Checked}
		switch {
		case t.Violations > 0 && p.estimated:
			check.Verdict, check.Iteration, check.Detail = theory.Inconclusive, &t.FirstK, "with estimated constants, "+t.First.String()
		case t.Violations > 0:
			check.Verdict, check.Iteration, check.Detail = theory.Violated, &t.FirstK, t.First.String()
		case t.Checked == 0:
			check.Verdict = theory.Inconclusive
		}
		checks = append(checks, check)
	}
	return checks
}
