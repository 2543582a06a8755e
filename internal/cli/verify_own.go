package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
)

// ownExperiment is the claims about steps and paths, turned on an experiment of the user's.
type ownExperiment struct {
	// stated has the constants that are known, and completed has estimates for the others.
	stated, completed experiment.Spec
	constants         string
	estimated         bool
	claims            []theory.Claim
}

// monitored keeps the claims that can be checked on one run of the algorithm.
func (c *call) monitored(flag string, claims []theory.Claim, a algo.Algorithm) ([]theory.Claim, error) {
	var unfit []string
	claims = slices.DeleteFunc(claims, func(claim theory.Claim) bool {
		fits := trace.Checkable(claim, a)
		if !fits {
			unfit = append(unfit, claim.ID)
		}
		return !fits
	})
	if unfit != nil && c.given(flag) {
		return nil, fmt.Errorf("%s: not about the steps or paths of Algorithm %s, so not to be checked on a single experiment", strings.Join(unfit, ", "), a)
	}
	return claims, nil
}

func (c *call) ownExperiment(claims []theory.Claim) (own ownExperiment, err error) {
	if own.stated = c.spec(); c.err != nil {
		return own, c.err
	}
	if own.completed, own.constants, own.estimated, err = own.stated.Completed(); err != nil {
		return own, err
	}
	own.claims, err = c.monitored("claims", claims, algo.Algorithm(own.stated.Algorithm))
	return own, err
}

// verify does not call a claim violated that is violated only with estimated constants.
func (own ownExperiment) verify(c *call, o theory.Options) ([]theory.Report, error) {
	check := func(spec experiment.Spec, claims ...theory.Claim) ([]theory.Report, error) {
		setup, err := spec.Setup()
		if err != nil {
			return nil, err
		}
		claims = slices.Clone(claims)
		for i, claim := range claims {
			claims[i].Check = func(e *theory.Env) theory.Finding {
				s := e.Scenario(strings.Join(spec.Flags(), " "), setup)
				s.Flags = spec.Flags()
				return e.Monitor(claim.Monitor, 100, s)
			}
		}
		return theory.Verify(c.ctx, claims, o)
	}
	reports, err := check(own.completed, own.claims...)
	o.Progress = nil
	for i := 0; i < len(reports) && own.estimated && err == nil; i++ {
		if r := &reports[i]; r.Verdict == theory.Violated {
			var again []theory.Report
			if again, err = check(own.stated, own.claims[i]); err == nil && again[0].Verdict != theory.Violated {
				r.Verdict, r.Reason = theory.Inconclusive, "it fails with estimated constants, which may be too small: "+r.Reason
			}
		}
	}
	return reports, err
}
