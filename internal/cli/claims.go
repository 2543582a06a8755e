package cli

import (
	"slices"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/sabotage"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// ownClaims are those of a user's program.
var ownClaims []theory.Claim

func knownClaims() []theory.Claim { return append(theory.Claims(), ownClaims...) }

// ClaimIDs returns those of the built-in claims, and of the added ones.
func ClaimIDs() []string { return claimIDs() }

// AddClaim adds a claim that has Algorithms, and a Check or a Monitor. Call it before [Main].
func AddClaim(own theory.Claim) {
	if own.Check == nil {
		own.Check = func(e *theory.Env) theory.Finding {
			spec := experiment.Default()
			spec.Algorithm = string(own.Algorithms[0])
			setup, _ := spec.Setup() // An invalid setup is reported when it is run.
			scenario := e.Scenario("the default experiment", setup)
			scenario.Flags = append([]string{}, spec.Flags()...)
			return e.Monitor(own.Monitor, 100, scenario)
		}
	}
	ownClaims = append(ownClaims, claim.NewGroup("own", "Your own claims", own).Claims...)
}

func claimIDs() []string {
	var ids []string
	for _, c := range knownClaims() {
		ids = append(ids, c.ID)
	}
	return ids
}

func sabotageNames() []string {
	var names []string
	for _, s := range sabotage.All() {
		names = append(names, s.Name)
	}
	return names
}

// claims returns those that a flag names, in the order of the paper, or nil if it is not given.
func (c *call) claims(name string) []theory.Claim {
	ids := read(c.flags, name, func(text string) ([]string, error) {
		if id := input.Key(text); slices.Contains(claimIDs(), id) {
			return []string{id}, nil
		}
		return input.Names("claim", text, claimIDs())
	})
	if ids == nil {
		return nil
	}
	return slices.DeleteFunc(knownClaims(), func(claim theory.Claim) bool { return !slices.Contains(ids, claim.ID) })
}
