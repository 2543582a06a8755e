package own

import (
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/claim"
)

const doesNotApply = "a statement for exact values of f does not apply here"

// weighValues returns the evidence against exact values, or nothing if the setup has them.
func weighValues(s algo.Setup) []Evidence {
	if !s.Noisy() {
		return nil
	}
	detail := "steps are judged by estimates of f"
	if s.Estimates == nil {
		detail = "steps are judged by a relaxed ratio"
	}
	return []Evidence{{Assumption: claim.ExactValues, Statement: "values of f are exact", Standing: Fails, Detail: detail}}
}

// needsExactValues reports whether the claim needs them, on a setup that lacks them.
func needsExactValues(c claim.Claim, evidence []Evidence) bool {
	noisy := slices.ContainsFunc(evidence, func(e Evidence) bool { return e.Assumption == claim.ExactValues })
	return noisy && !c.AllowsNoise
}

// Answers reports whether anything can be said of a claim on a spec: it is [Checkable] with the spec's algorithm, or
// it is one of the paper's and does not apply to STORM with noisy values.
func Answers(c claim.Claim, spec experiment.Spec) bool {
	a := algo.Algorithm(spec.Algorithm)
	if a == algo.Storm && spec.Noisy() && !c.AllowsNoise {
		a = algo.Alg31
	}
	return Checkable(c, a)
}

// Concerning returns those of the claims that fit the experiment; see [claim.Claim.Fits].
func (x *Experiment) Concerning(claims []claim.Claim) ([]claim.Claim, error) {
	setup, err := x.completed.Setup()
	if err != nil {
		return nil, err
	}
	constants := claim.ConstantsOf(setup)
	unfit := func(c claim.Claim) bool { return c.Fits != nil && !c.Fits(&constants) }
	return slices.DeleteFunc(slices.Clone(claims), unfit), nil
}

// inapplicable is the finding on a claim that needs exact values, for which no run is made.
func inapplicable() claim.Finding {
	return claim.Finding{Verdict: claim.Inconclusive, Measured: "does not apply", Power: "Nothing was tested."}
}
