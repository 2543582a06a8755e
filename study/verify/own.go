package verify

import (
	"context"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
)

// ownExperiment is an experiment of the user's, on which the claims about steps and paths are checked.
type ownExperiment struct {
	// stated has the constants that are known, and completed has estimates for the others.
	stated, completed experiment.Spec
	constants         string
	estimated         bool
}

func newOwnExperiment(spec experiment.Spec) (*ownExperiment, error) {
	completed, constants, estimated, err := spec.Completed()
	return &ownExperiment{stated: spec, completed: completed, constants: constants, estimated: estimated}, err
}

// verify does not call a claim violated that is violated only with estimated constants.
func (own *ownExperiment) verify(ctx context.Context, claims []theory.Claim, o theory.Options) ([]theory.Report, error) {
	reports, err := monitor(ctx, own.completed, claims, o)
	if err != nil || !own.estimated {
		return reports, err
	}
	o.Progress = nil
	for i, found := range reports {
		if found.Verdict != theory.Violated {
			continue
		}
		again, err := monitor(ctx, own.stated, claims[i:i+1], o)
		if err != nil {
			return nil, err
		}
		if again[0].Verdict != theory.Violated {
			reports[i].Verdict = theory.Inconclusive
			reports[i].Reason = "it fails with estimated constants, which may be too small: " + found.Reason
		}
	}
	return reports, nil
}

// monitor turns the monitor of each claim on runs of one experiment.
func monitor(ctx context.Context, spec experiment.Spec, claims []theory.Claim, o theory.Options) ([]theory.Report, error) {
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
	return theory.Verify(ctx, claims, o)
}
