package experiment

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Group says which part of an experiment a parameter describes. A study takes parameters by their group, so a
// new one reaches the commands without further edits.
type Group string

// The groups.
const (
	OfObjective Group = "objective" // the function and the start
	OfConstants Group = "constants" // bounds on the function's derivatives
	OfMethod    Group = "method"    // the algorithm, its steps and its radius
	OfModels    Group = "models"    // where the models come from
	OfEstimates Group = "estimates" // where the values of f come from
	OfStopping  Group = "stopping"  // when a run ends, and what it may skip
)

// Title returns the heading of the group in a list of flags.
func (g Group) Title() string {
	switch g {
	case OfObjective:
		return "More on the objective"
	case OfStopping:
		return "When a run ends"
	}
	return "The " + string(g)
}

// Parameter gives access to one field of a [Spec] by the name of its flag. Exactly one of
// the accessors is set.
type Parameter struct {
	Name, Usage string
	Group       Group

	Number func(*Spec) *float64
	Count  func(*Spec) *int64
	Word   func(*Spec) *string
	Point  func(*Spec) *[]float64
	Switch func(*Spec) *bool

	// Choices lists the values of a Word, unless it is free text.
	Choices []Choice
	// Plural, if not empty, is the heading under which the choices are listed.
	Plural string
	// Common marks a parameter that most users need, and that a list of flags shows first.
	Common bool
	// Derived marks a parameter whose zero value stands for a default that depends on others.
	Derived bool
}

// Text returns the parameter's value in s as it is typed, without loss.
func (p Parameter) Text(s Spec) string {
	switch {
	case p.Number != nil:
		return formatNumber(*p.Number(&s))
	case p.Count != nil:
		return strconv.FormatInt(*p.Count(&s), 10)
	case p.Word != nil:
		return *p.Word(&s)
	case p.Switch != nil:
		return strconv.FormatBool(*p.Switch(&s))
	}
	var coordinates []string
	for _, x := range *p.Point(&s) {
		coordinates = append(coordinates, formatNumber(x))
	}
	return strings.Join(coordinates, ",")
}

// Set gives the parameter the value that [Parameter.Text] writes as text.
func (p Parameter) Set(s *Spec, text string) (err error) {
	switch {
	case p.Number != nil:
		if text != p.Text(*s) { // A default that is stored as nothing stays so.
			*p.Number(s), err = strconv.ParseFloat(text, 64)
		}
	case p.Count != nil:
		*p.Count(s), err = strconv.ParseInt(text, 10, 64)
	case p.Word != nil:
		*p.Word(s) = text
	case p.Switch != nil:
		*p.Switch(s), err = strconv.ParseBool(text)
	default:
		coordinates := strings.Split(text, ",")
		x := make([]float64, len(coordinates))
		for i := 0; i < len(x) && err == nil; i++ {
			x[i], err = strconv.ParseFloat(coordinates[i], 64)
		}
		*p.Point(s) = x
	}
	if err != nil {
		return fmt.Errorf("%s cannot be %q", p.Name, text)
	}
	return nil
}

// Lookup returns the parameter with the given name.
func Lookup(name string) (Parameter, bool) {
	all := Parameters()
	if i := slices.IndexFunc(all, func(p Parameter) bool { return p.Name == name }); i >= 0 {
		return all[i], true
	}
	return Parameter{}, false
}

// Parse is the inverse of [Spec.Flags]. Of two values for one flag, the later wins.
func Parse(flags ...string) (Spec, error) {
	s := Default()
	for len(flags) > 0 {
		p, known := Lookup(strings.TrimPrefix(flags[0], "--"))
		text := "true"
		switch {
		case !known:
			return s, fmt.Errorf("unknown flag %q", flags[0])
		case p.Switch != nil:
			flags = flags[1:]
		case len(flags) == 1:
			return s, fmt.Errorf("%s needs a value", flags[0])
		default:
			text, flags = flags[1], flags[2:]
		}
		if err := p.Set(&s, text); err != nil {
			return s, err
		}
	}
	return s, nil
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// Flags returns the command-line arguments that turn [Default] into s.
func (s Spec) Flags() []string {
	var flags []string
	for _, p := range Parameters() {
		switch text := p.Text(s); {
		case text == p.Text(Default()):
		case p.Switch != nil:
			flags = append(flags, "--"+p.Name)
		default:
			flags = append(flags, "--"+p.Name, text)
		}
	}
	return flags
}
