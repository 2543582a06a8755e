package cli

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/theory"
)

func explainCommand() command {
	return command{
		use:          "explain CLAIM",
		short:        "State a claim in full, and say how it is tested",
		long:         "State a claim in full, and say how it is tested. A number alone finds all the paper's results that carry it.",
		ownArguments: true,
		arguments:    claimIDs(),
		example:      "  trustwalk explain theorem-4.2\n  trustwalk explain 4.2",
		flags:        (*flags).addJSON,
		plan:         planExplain,
	}
}

func planExplain(c *call) (func() error, error) {
	c.on("json") // A value that cannot be read is refused before the work.
	if len(c.args) == 0 {
		return nil, errors.New("name a claim, as in trustwalk explain lemma-3.2; trustwalk list claims shows them all")
	}
	name := strings.Join(c.args, " ")
	numbered := regexp.MustCompile(`^[a-z]+-` + regexp.QuoteMeta(input.Key(name)) + `$`)
	found := slices.DeleteFunc(knownClaims(), func(claim theory.Claim) bool { return !numbered.MatchString(claim.ID) })
	if len(found) > 0 && strings.Trim(input.Key(name), "0123456789.") == "" {
		var texts []string
		for _, claim := range found {
			texts = append(texts, c.explanation(claim))
		}
		document := map[string][]theory.Claim{"claims": found}
		return func() error { return show(c, document, strings.Join(texts, "\n\n")) }, nil
	}
	id, err := input.Name("claim", name, claimIDs())
	if err != nil {
		return nil, err
	}
	claim := knownClaims()[slices.Index(claimIDs(), id)]
	return func() error { return show(c, claim, c.explanation(claim)) }, nil
}

func (c *call) explanation(claim theory.Claim) string {
	statement := claim.Statement
	if claim.RestsOn != nil {
		statement += " It rests on " + strings.Join(claim.RestsOn, ", ") + "."
	}
	return fmt.Sprintf("%s\nStatement\n%s\nHow it is tested\n%s\nTo check it\n%s\n",
		c.paragraph(claim.ID+": "+claim.Title), c.paragraph(statement), c.paragraph(claim.Method),
		shell.Command("verify", "--claims", claim.ID))
}
