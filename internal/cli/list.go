package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/internal/sabotage"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
)

func listKinds() []string {
	return []string{"claims", "problems", "algorithms", "solvers", "models", "adversaries", "coins", "sabotages"}
}

type listed struct {
	ID string `json:"id,omitempty"` // for a claim, as verify reports it
	experiment.Choice
}

func listOf(kind string) []listed {
	var all []listed
	switch kind {
	case "claims":
		for _, c := range theory.Claims() {
			all = append(all, listed{c.ID, experiment.Choice{Name: c.ID, Description: c.Title}})
		}
	case "sabotages":
		for _, s := range sabotage.All() {
			all = append(all, listed{Choice: experiment.Choice{Name: s.Name, Description: s.Description}})
		}
	default:
		p, _ := experiment.Lookup(strings.NewReplacer("adversarie", "bad").Replace(strings.TrimSuffix(kind, "s")))
		for _, c := range p.Choices {
			all = append(all, listed{Choice: c})
		}
	}
	return all
}

func listCommand() command {
	return command{
		use: "list [KIND]", short: "Show the claims, problems, models and sabotages that exist", ownArguments: true, arguments: listKinds(),
		long:    "Show what exists. KIND is one of " + strings.Join(listKinds(), ", ") + ".\nAn adversary is a value of --bad.",
		example: "  trustwalk list problems\n  trustwalk list sabotages --json",
		flags:   (*flags).addJSON,
		plan: func(c *call) (func() error, error) {
			kinds, document, text := listKinds(), map[string][]listed{}, ""
			if c.on("json"); len(c.args) > 0 {
				var err error
				if kinds, err = input.Names("kind", strings.Join(c.args, ","), kinds); err != nil {
					return nil, err
				}
			}
			for _, kind := range kinds {
				document[kind] = listOf(kind)
				table := report.Table{Header: []string{strings.ToUpper(kind), ""}}
				for _, entry := range document[kind] {
					if last := len(table.Rows) - 1; last >= 0 && table.Rows[last][1] == entry.Description { // a numbered series
						table.Rows[last][0] = strings.Fields(table.Rows[last][0])[0] + " … " + entry.Name[strings.LastIndex(entry.Name, "-")+1:]
					} else {
						table.Add(entry.Name, entry.Description)
					}
				}
				text += "\n" + table.Text(c.width())
			}
			return func() error { return show(c, document, text[1:]) }, nil
		},
	}
}

func explainCommand() command {
	return command{
		use: "explain CLAIM", short: "State one claim in full, and say how it is tested", ownArguments: true, arguments: claimIDs(),
		example: "  trustwalk explain theorem-4.2",
		flags:   (*flags).addJSON,
		plan: func(c *call) (func() error, error) {
			if c.on("json"); len(c.args) == 0 {
				return nil, errors.New("name a claim, as in trustwalk explain lemma-3.2; trustwalk list claims shows them all")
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
