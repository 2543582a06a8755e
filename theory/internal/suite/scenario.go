// Package suite has the scenarios on which the built-in claims are checked.
package suite

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// Flags returns the scenario that the run command would build from these flags. Each argument
// may hold several of them. It panics if they are invalid, since they are built in.
func Flags(e *claim.Env, flags ...string) claim.Scenario {
	spec, err := experiment.Parse(strings.Fields(strings.Join(flags, " "))...)
	setup, errSetup := spec.Setup()
	if err := cmp.Or(err, errSetup); err != nil {
		panic(fmt.Sprintf("theory: built-in scenario %q: %v", flags, err))
	}
	return Named(e, spec, setup)
}

// Named returns the scenario of a spec, given the setup that the spec describes.
func Named(e *claim.Env, spec experiment.Spec, setup algo.Setup) claim.Scenario {
	s := e.Scenario(cmp.Or(strings.Join(spec.Flags(), " "), "(the defaults)"), setup)
	s.Flags = append([]string{}, spec.Flags()...)
	return s
}

// AtP returns the flag that sets the probability of a good model.
func AtP(p float64) string { return fmt.Sprint("--p ", p) }

// Cross returns each setup at each p, with common flags first.
func Cross(e *claim.Env, common string, setups []string, ps ...float64) []claim.Scenario {
	var all []claim.Scenario
	for _, setup := range setups {
		for _, p := range ps {
			all = append(all, Flags(e, common, setup, AtP(p)))
		}
	}
	return all
}

// HasIndependentCoin reports whether the scenario's models are good with probability p exactly.
func HasIndependentCoin(s claim.Scenario) bool {
	models, controlled := s.Setup.Models.(model.Controlled)
	return controlled && (models.Coin == nil || models.Coin == model.Independent{})
}
