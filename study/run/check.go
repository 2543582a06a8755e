package run

import (
	"context"
	"fmt"

	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/own"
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
	if c.Detail != "" {
		return fmt.Sprintf("%s: %s", c.Verdict, c.Detail)
	}
	return fmt.Sprintf("%s, on %d cases", c.Verdict, c.Checked)
}

// judgeAll gives the verdict on each claim of the request, in the light of the assumptions that its setup meets.
func (p *Prepared) judgeAll(ctx context.Context, tallies []*theory.Tally) ([]Check, error) {
	if len(tallies) == 0 {
		return nil, nil
	}
	stated, err := p.request.Spec.Setup()
	if err != nil {
		return nil, err
	}
	evidence, err := own.Weigh(ctx, stated, p.request.Claims)
	var checks []Check
	for i, c := range p.request.Claims {
		check := judge(c.ID, tallies[i], p.estimated)
		verdict, reason := own.Qualify(c, check.Verdict, evidence)
		check.Verdict = verdict
		if reason != "" {
			check.Iteration = nil
			check.Detail = reason
		}
		checks = append(checks, check)
	}
	return checks, err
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
