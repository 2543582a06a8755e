// Package own turns the claims on a setup of your own.
//
// The built-in scenarios are known to meet the paper's assumptions; yours may not. So [Weigh] first
// says which assumptions the evidence supports, and [Qualify] keeps a claim from passing, or from being
// called violated, where one of its assumptions fails. [Experiment.Verify] does all of that.
package own

import (
	"cmp"
	"context"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// Checkable reports whether a claim can be checked on a user's setup with this algorithm.
func Checkable(c claim.Claim, a algo.Algorithm) bool {
	return (c.Monitor != nil || c.OnSetup != nil) && slices.Contains(c.Algorithms, a)
}

// Experiment is a user's setup, with estimates for the constants that it does not state.
type Experiment struct {
	// Constants says, in a sentence, which constants are given and which are estimated.
	Constants string

	stated, completed experiment.Spec
	estimated         bool
}

// New validates a spec and estimates its missing constants.
func New(spec experiment.Spec) (*Experiment, error) {
	completed, constants, estimated, err := spec.Completed()
	if err != nil {
		return nil, err
	}
	return &Experiment{Constants: constants, stated: spec, completed: completed, estimated: estimated}, nil
}

// Weigh returns the evidence on the assumptions of the claims; see [Weigh].
func (x *Experiment) Weigh(ctx context.Context, claims []claim.Claim) ([]Evidence, error) {
	setup, err := x.stated.Setup()
	if err != nil {
		return nil, err
	}
	return Weigh(ctx, setup, claims)
}

// Verify checks the claims, each of which must be [Checkable], in the light of the evidence. A claim that
// is violated only with estimated constants is inconclusive.
func (x *Experiment) Verify(
	ctx context.Context, claims []claim.Claim, evidence []Evidence, o claim.Options,
) ([]claim.Report, error) {
	completed, errCompleted := x.completed.Setup()
	stated, errStated := x.stated.Setup()
	if err := cmp.Or(errCompleted, errStated); err != nil {
		return nil, err
	}
	walking := completed
	if completed.Method.Rule != nil {
		rule, err := habitsOf(ctx, stated)
		if err != nil {
			return nil, err
		}
		if measured, ok := rule.withWalk(completed); ok {
			walking = measured
		}
	}
	turned := slices.Clone(claims)
	for i, c := range claims {
		turned[i].Check = func(e *claim.Env) claim.Finding {
			s := suite.Named(e, x.completed, completed)
			if slices.Contains(c.Assumes, claim.ProbablyAccurate) {
				s.Setup = walking
			}
			f := checkOn(e, c, s)
			if f.Verdict == claim.Violated && x.estimated {
				// The same runs again, judged without the estimates.
				plain := s
				plain.Setup = stated
				plain.Flags = x.stated.Flags()
				if checkOn(e, c, plain).Verdict != claim.Violated {
					f.Verdict = claim.Inconclusive
					f.Reason = "it fails with estimated constants, which may be too small: " + f.Reason
				}
			}
			if f.Verdict == claim.Violated {
				return qualified(c, f, reweighAfter(ctx, evidence, stated.Constants(), s, f.Violation))
			}
			return qualified(c, f, evidence)
		}
	}
	return theory.Verify(ctx, turned, o)
}

// runsOnSetup is the number of runs that a claim makes of a user's scenario, at the standard effort.
const runsOnSetup = 100

// reweighAfter applies [Reweigh] to the run of a violation. Where no single run is to blame, it takes each of the
// scenario's runs.
func reweighAfter(
	ctx context.Context, evidence []Evidence, given problem.Constants, s claim.Scenario, v *claim.Violation,
) []Evidence {
	if v == nil {
		for run := range runsOnSetup {
			evidence = Reweigh(ctx, evidence, given, s.Setup, s.Seed, run)
		}
		return evidence
	}
	// The run may be one of those from a deeper radius.
	if spec, err := experiment.Parse(v.Flags...); err == nil {
		s.Setup.Method.Delta0 = spec.Delta0
	}
	s.Setup.Stop = algo.Stop{Iterations: v.Iteration + 1, NoStall: true, PastFloor: true}
	return Reweigh(ctx, evidence, given, s.Setup, v.Seed, v.Run)
}

// checkOn checks one claim on a scenario. A monitor also gets runs from a radius that is small enough for
// every hypothesis of the paper, which the user's own runs may never reach.
func checkOn(e *claim.Env, c claim.Claim, s claim.Scenario) claim.Finding {
	if s.Setup.Noisy() && !c.AllowsNoise {
		return inapplicable()
	}
	if c.OnSetup != nil {
		return c.OnSetup(e, s)
	}
	scenarios := []claim.Scenario{s}
	if deep, known := suite.Deeper(e, s, 12, 200); known {
		scenarios = append(scenarios, deep)
	}
	return e.Monitor(c.Monitor, runsOnSetup, scenarios...)
}

// qualified applies [Qualify] to a finding. Of a theorem whose hypothesis is not met it says what the runs did.
func qualified(c claim.Claim, f claim.Finding, evidence []Evidence) claim.Finding {
	verdict, reason := Qualify(c, f.Verdict, evidence)
	f.Verdict = verdict
	if reason == "" {
		_, ownRule := onEvidence(evidence, ruleDescends)
		if ownRule && isBuiltIn(c) && verdict == claim.Violated {
			f.Reason = doesNotSurvive + f.Reason
		}
		return f
	}
	f.Reason = reason
	f.Violation = nil
	if reason == anotherRule {
		f.Measured = "another rule"
		f.Rows = []claim.Row{}
	}
	if slices.Contains(c.Assumes, claim.ProbablyAccurate) && len(f.Rows) > 0 {
		f.Reason += ". As it is, " + f.Rows[0].Measured
	}
	return f
}
