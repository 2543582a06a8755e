package cli

import (
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/internal/sabotage"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
)

func listKinds() []string {
	kinds := []string{"claims"}
	for _, p := range experiment.Parameters() {
		if p.Plural != "" {
			kinds = append(kinds, p.Plural)
		}
	}
	return append(kinds, "sabotages")
}

type listed struct {
	ID string `json:"id,omitempty"` // for a claim, as verify reports it
	experiment.Choice
}

func listOf(kind string) []listed {
	var all []listed
	switch kind {
	case "claims":
		for _, c := range knownClaims() {
			all = append(all, listed{c.ID, experiment.Choice{Name: c.ID, Description: c.Title}})
		}
	case "sabotages":
		for _, s := range sabotage.All() {
			all = append(all, listed{Choice: experiment.Choice{Name: s.Name, Description: s.Description}})
		}
	default:
		parameters := experiment.Parameters()
		i := slices.IndexFunc(parameters, func(p experiment.Parameter) bool { return p.Plural == kind })
		for _, c := range parameters[i].Choices {
			all = append(all, listed{Choice: c})
		}
	}
	return all
}

// sameSeries reports whether a choice goes on with the numbered series of a row.
func sameSeries(row []string, next experiment.Choice) bool {
	stem := strings.TrimRight(next.Name, "0123456789")
	return row[1] == next.Description && stem != next.Name && strings.HasSuffix(stem, "-") && strings.HasPrefix(row[0], stem)
}

func listCommand() command {
	return command{
		use:          "list [KIND]",
		short:        "Show the claims, problems, models and sabotages that exist",
		ownArguments: true,
		arguments:    listKinds(),
		long:         "Show what exists. KIND is one of " + strings.Join(listKinds(), ", ") + ".\nAn adversary is a value of --bad.",
		example:      "  trustwalk list problems\n  trustwalk list sabotages --json",
		flags:        (*flags).addJSON,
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
				table := study.Table{Header: []string{strings.ToUpper(kind), ""}}
				for _, entry := range document[kind] {
					if last := len(table.Rows) - 1; last >= 0 && sameSeries(table.Rows[last], entry.Choice) {
						table.Rows[last][0] = strings.Fields(table.Rows[last][0])[0] + " … " + entry.Name[strings.LastIndex(entry.Name, "-")+1:]
					} else {
						table.Add(entry.Name, entry.Description)
					}
				}
				text += "\n" + plain.Table(table, c.width())
			}
			return func() error { return show(c, document, text[1:]) }, nil
		},
	}
}
