package run

import (
	"fmt"

	"github.com/trustwalk/trustwalk/theory"
)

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

// judge does not call a claim violated on the strength of estimated constants.
func judge(id string, t *theory.Tally, estimated bool) Check {
	check := Check{ID: id, Verdict: theory.Holds, Checked: t.Checked}
	if t.Violations > 0 {
		check.Verdict = theory.Violated
		check.Iteration = &t.FirstK
		check.Detail = t.First.String()
		if estimated {
			check.Verdict = theory.Inconclusive
			check.Detail = "with estimated constants, " + check.Detail
		}
	} else if t.Checked == 0 {
		check.Verdict = theory.Inconclusive
	}
	return check
}
