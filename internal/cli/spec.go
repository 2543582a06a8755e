package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

// addSpec adds a flag for each parameter of an experiment that is wanted, with base's value as its default.
func (fs *flags) addSpec(base experiment.Spec, wanted func(experiment.Parameter) bool) {
	for _, p := range experiment.Parameters() {
		if !wanted(p) {
			continue
		}
		kind, initial := kindNumber, p.Text(base)
		switch {
		case p.Count != nil:
			kind = kindCount
		case p.Switch != nil:
			kind = kindSwitch
		case p.Point != nil:
			kind = kindPoint
		case p.Choices != nil:
			kind = kindName
		case p.Word != nil:
			kind = kindText
		}
		if p.Derived && initial == "0" {
			initial = ""
		}
		fs.add(p.Name, kind, initial, p.Usage, input.Choices(p)...)
		if p.Name == "model-command" {
			fs.addModelTimeout()
		}
	}
}

func everything(experiment.Parameter) bool { return true }

// parameterNames returns the names of the parameters that are wanted.
func parameterNames(wanted func(experiment.Parameter) bool) []string {
	var names []string
	for _, p := range experiment.Parameters() {
		if wanted(p) {
			names = append(names, p.Name)
		}
	}
	return names
}

// namesObjective reports whether a problem or a formula is given.
func (c *call) namesObjective() bool { return c.given("problem") || c.given("objective") }

// hasSpec reports whether any parameter of an experiment is given.
func (c *call) hasSpec() bool {
	return slices.ContainsFunc(experiment.Parameters(), func(p experiment.Parameter) bool { return c.given(p.Name) })
}

// grid reads the parameters of an experiment. One with several values becomes an axis.
func (c *call) grid() (experiment.Spec, []sweep.Axis) {
	spec := experiment.Default()
	var axes []sweep.Axis
	c.implyProblem()
	c.implyModel()
	for _, p := range experiment.Parameters() {
		values := read(c.flags, p.Name, func(text string) ([]string, error) { return c.values(p, text) })
		if c.err != nil || values == nil {
			continue
		}
		if c.check(p.Name, p.Set(&spec, values[0])); len(values) > 1 {
			axes = append(axes, sweep.Axis{Name: p.Name, Values: values})
		}
	}
	if c.err == nil {
		c.implyToss(&spec, axes)
		c.refuseUnused(spec, axes)
		c.attachProgram(&spec)
		c.readTable(&spec)
	}
	return spec, axes
}

// usedInGrid reports whether a parameter has an effect in the spec, or with any one name along an axis.
func usedInGrid(name string, spec experiment.Spec, axes []sweep.Axis) bool {
	used := spec.Uses(name)
	for _, axis := range axes {
		other, _ := experiment.Lookup(axis.Name)
		for i := 0; other.Word != nil && i < len(axis.Values); i++ {
			cell := spec
			*other.Word(&cell) = axis.Values[i]
			used = used || cell.Uses(name)
		}
	}
	return used
}

// implyToss puts a model under the coin if the command is about a coin, and would otherwise have none.
func (c *call) implyToss(spec *experiment.Spec, axes []sweep.Axis) {
	wanted := c.given("p") || c.given("bad") || c.given("coin") || c.cmd.Name() == "threshold"
	if wanted && !c.given("toss") && usedInGrid("toss", *spec, axes) && !usedInGrid("p", *spec, axes) {
		spec.Toss = true
	}
}

// refuseUnused refuses a parameter that is set to something but would have no effect.
func (c *call) refuseUnused(spec experiment.Spec, axes []sweep.Axis) {
	for _, p := range experiment.Parameters() {
		used := usedInGrid(p.Name, spec, axes)
		if !used && (p.Text(spec) != p.Text(experiment.Default()) || slices.ContainsFunc(axes, func(a sweep.Axis) bool { return a.Name == p.Name })) {
			c.refuse("it has no effect with this objective, algorithm and model; leave it out", p.Name)
		}
	}
}

func (c *call) values(p experiment.Parameter, text string) ([]string, error) {
	values, note, err := input.Values(p, text)
	if note != "" && c.cmd.Name() == "sweep" {
		c.warn("--" + p.Name + " " + note)
	}
	return values, err
}

// spec reads the parameters of one experiment.
func (c *call) spec() experiment.Spec {
	spec, axes := c.grid()
	for _, axis := range axes {
		hint := "only sweep takes a list"
		if !strings.ContainsAny(c.text(axis.Name), ".: ") && c.get(axis.Name).kind == kindNumber {
			hint += ", and a number has a decimal point"
		}
		c.check(axis.Name, fmt.Errorf("takes one value here, not %d; %s", len(axis.Values), hint))
	}
	return spec
}
