package lab

import (
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/internal/sabotage"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
)

type view string

const (
	runView       view = "run"
	manyView      view = "many"
	adversaryView view = "adversary"
)

// control is one key of the page's address. Where a flag does the same, it has that flag's name.
type control struct {
	Name string `json:"name"`
	// Label is empty for a key that the page sets by other means than a field.
	Label string `json:"label,omitempty"`
	Hint  string `json:"hint,omitempty"`
	// Defaults has an entry for each view that takes the key.
	Defaults map[view]string     `json:"defaults"`
	Choices  []experiment.Choice `json:"choices,omitempty"`
	// More keeps the field folded away at first.
	More bool `json:"more,omitempty"`
}

func in(value string, views ...view) map[view]string {
	defaults := map[view]string{}
	for _, v := range views {
		defaults[v] = value
	}
	return defaults
}

// parameter returns the control for a parameter of an experiment, in every view.
func parameter(name, label string) control {
	p, _ := experiment.Lookup(name)
	return control{Name: name, Label: label, Hint: p.Usage, Choices: p.Choices, Defaults: in(p.Text(experiment.Default()), runView, manyView, adversaryView)}
}

func (c control) folded() control {
	c.More = true
	return c
}

func controls() []control {
	problem, formula, good, bad := parameter("problem", "problem"), parameter("objective", "or a formula"), parameter("model", "good model"), parameter("bad", "adversary")
	problem.Choices = slices.DeleteFunc(problem.Choices, func(c experiment.Choice) bool { return c.Name == "logistic" || strings.HasPrefix(c.Name, "more-wild") })
	formula.Hint = "such as (x-1)^2 + 5*(y-x^2)^2"
	good.Choices = slices.DeleteFunc(good.Choices, func(c experiment.Choice) bool {
		return !experiment.Spec{Model: c.Name}.Uses("p")
	})
	good.Choices = slices.Insert(good.Choices, 0, experiment.Choice{Description: "linear, and taylor for Algorithm 5.1"})
	delete(bad.Defaults, adversaryView)
	horizon := parameter("iterations", "horizon")
	horizon.Defaults = map[view]string{runView: "300", manyView: "2000", adversaryView: "4000"}

	sabotages, claims := []experiment.Choice{{Description: "a sound method"}}, []experiment.Choice{{Description: "no claim"}}
	for _, s := range sabotage.All() {
		sabotages = append(sabotages, experiment.Choice{Name: s.Name, Description: s.Description})
	}
	for _, c := range theory.Claims() {
		if c.Monitor != nil {
			claims = append(claims, experiment.Choice{Name: c.ID, Description: c.Title})
		}
	}
	return []control{
		parameter("p", ""), problem, formula, parameter("x0", "start"), parameter("algorithm", "algorithm"), bad,
		parameter("gamma", "γ"), parameter("eta1", "η₁"), parameter("eta2", "η₂"),
		{Name: "seed", Label: "seed", Hint: "the seed of all randomness", Defaults: in("1", runView, manyView, adversaryView)},
		good.folded(), parameter("solver", "step").folded(), parameter("delta0", "first radius δ₀").folded(), parameter("delta-max", "largest radius").folded(),
		parameter("tol", "tolerance").folded(), horizon.folded(),
		{Name: "runs", Label: "runs", Defaults: in("1000", manyView), More: true},
		{Name: "sabotage", Label: "sabotage", Hint: "break the method on purpose", Defaults: in("", runView), Choices: sabotages, More: true},
		{Name: "check", Label: "check a claim", Hint: "at every step of this run", Defaults: in("", runView), Choices: claims, More: true},
		{Name: "epsilon", Label: "mark ε and 2ε", Hint: "a value of ε", Defaults: in("", runView), More: true},
		{Name: "tails", Label: "liminf and lim", Defaults: in("false", runView), More: true, Choices: []experiment.Choice{
			{Name: "false", Description: "draw the measure alone"}, {Name: "true", Description: "add its least value so far and its greatest from here on"},
		}},
		{Name: "picture", Defaults: in("", runView, manyView)},
		{Name: "window", Defaults: in("", runView, adversaryView)},
		{Name: "aims", Defaults: in("", adversaryView)},
		{Name: "finish", Defaults: in("false", adversaryView)},
	}
}

// catalog is what the page builds itself from.
type catalog struct {
	Controls []control `json:"controls"`
	Scenes   []scene   `json:"scenes"`
}

func newCatalog() catalog {
	return catalog{Controls: controls(), Scenes: append(openingScenes(), scenes()...)}
}
