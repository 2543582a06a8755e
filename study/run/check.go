package run

import (
	"cmp"
	"context"
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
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

// tally follows one claim along the run.
type tally struct {
	// completed has the estimated constants too. stated has only the others, and is nil if none is estimated.
	completed, stated *theory.Tally
}

func (p *Prepared) newTallies() ([]tally, error) {
	var tallies []tally
	for _, claim := range p.request.Claims {
		t := tally{completed: theory.NewTally(claim.Monitor(theory.ConstantsOf(p.Declared)))}
		if p.estimated {
			stated, err := p.request.Spec.Setup()
			if err != nil {
				return nil, err
			}
			t.stated = theory.NewTally(claim.Monitor(theory.ConstantsOf(stated)))
		}
		tallies = append(tallies, t)
	}
	return tallies, nil
}

func (t tally) observe(it *algo.Iteration) {
	t.completed.Observe(it)
	if t.stated != nil {
		t.stated.Observe(it)
	}
}

// judge gives the verdict. A violation that needs no estimate stands.
func (t tally) judge(id string) Check {
	if t.stated != nil && t.stated.Violations > 0 {
		return judge(id, t.stated, false)
	}
	return judge(id, t.completed, t.stated != nil)
}

// judgeAll gives the verdict on each claim of the request, in the light of the assumptions that its setup meets.
func (p *Prepared) judgeAll(ctx context.Context, tallies []tally) ([]Check, error) {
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
		check := tallies[i].judge(c.ID)
		known := evidence
		if check.Verdict == theory.Violated {
			again := p.Setup
			again.Stop.Iterations = *check.Iteration + 1
			known = own.Reweigh(ctx, evidence, stated.Constants(), again, p.request.Seed, p.request.Run)
		}
		verdict, reason := own.Qualify(c, check.Verdict, known)
		check.Verdict = verdict
		if reason != "" {
			check.Iteration = nil
			check.Detail = reason
		}
		checks = append(checks, check)
	}
	return checks, cmp.Or(err, ctx.Err())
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
	} else if t.Checked == 0 || t.Doubt() != "" {
		check.Verdict = theory.Inconclusive
		check.Detail = t.Doubt()
	}
	return check
}
