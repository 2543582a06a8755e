package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/theory"
)

func explainCommand() command {
	return command{
		use:          "explain CLAIM",
		short:        "State one claim in full, and say how it is tested",
		ownArguments: true,
		arguments:    claimIDs(),
		example:      "  trustwalk explain theorem-4.2",
		flags:        (*flags).addJSON,
		plan: func(c *call) (func() error, error) {
			if c.on("json"); len(c.args) == 0 {
				return nil, errors.New("name a claim, as in trustwalk explain lemma-3.2; trustwalk list claims shows " +
					"them all")
			}
			id, err := input.Name("claim", strings.Join(c.args, " "), claimIDs())
			if err != nil {
				return nil, err
			}
			claim := theory.Claims()[slices.Index(claimIDs(), id)]
			text := fmt.Sprintf("%s\nStatement\n%s\nHow it is tested\n%s\nTo check it\ntrustwalk verify --claims %s\n",
				c.paragraph(id+": "+claim.Title), c.paragraph(claim.Statement), c.paragraph(claim.Method), id)
			return func() error { return show(c, claim, text) }, nil
		},
	}
}
