package trace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/sabotage"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/own"
)

// Checkable reports whether a claim can be checked on one run of the algorithm.
func Checkable(c theory.Claim, a algo.Algorithm) bool {
	return c.Monitor != nil && slices.Contains(c.Algorithms, a)
}

// RefuseUncheckable returns an error that names the claims of which one run of the spec says nothing, if there are any.
func RefuseUncheckable(claims []theory.Claim, spec experiment.Spec) error {
	var unfit []string
	for _, claim := range claims {
		if claim.Monitor == nil || !own.Answers(claim, spec) {
			unfit = append(unfit, claim.ID)
		}
	}
	if unfit == nil {
		return nil
	}
	return fmt.Errorf("%s: not about the steps or paths of Algorithm %s, so not to be checked on a single experiment",
		strings.Join(unfit, ", "), spec.Algorithm)
}

// Tamper returns what the sabotage of that name does to a setup, or nil if the name is empty.
func Tamper(name string) (func(algo.Setup) algo.Setup, error) {
	apply := sabotage.Named(name).Apply
	if apply == nil && name != "" {
		return nil, fmt.Errorf("unknown sabotage %q; see trustwalk list sabotages", name)
	}
	return apply, nil
}
