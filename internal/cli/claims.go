package cli

import (
	"slices"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/sabotage"
	"github.com/trustwalk/trustwalk/theory"
)

func claimIDs() []string {
	var ids []string
	for _, c := range theory.Claims() {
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
	return slices.DeleteFunc(theory.Claims(), func(claim theory.Claim) bool { return !slices.Contains(ids, claim.ID) })
}
