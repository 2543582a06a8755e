// Package setting puts the setup of a study into words, for the title and the opening of its report.
package setting

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
)

// Label is that of the paragraph with which a report opens.
const Label = "Setting"

// Setting is the specs of a study: one, or the cells of a grid.
type Setting struct {
	specs      []experiment.Spec
	parameters []experiment.Parameter
	// told has the names of the parameters that a sentence has dealt with.
	told map[string]bool
}

// Of returns the setting of specs that have their defaults written out, as [experiment.Spec.Resolved] gives them.
// Stored specs cannot be resolved if this program lacks one of their parts, and less is then said of them.
func Of(specs ...experiment.Spec) Setting {
	specs = slices.Clone(specs)
	for i, spec := range specs {
		specs[i].GammaInc = cmp.Or(spec.GammaInc, spec.Gamma)
		specs[i].GammaDec = cmp.Or(spec.GammaDec, 1/spec.Gamma)
		specs[i].Eta0 = cmp.Or(spec.Eta0, spec.Eta1)
	}
	return Setting{specs: specs, parameters: experiment.Parameters(), told: map[string]bool{}}
}

// Only leaves out the parameters that mean nothing to a study.
func (s Setting) Only(takes func(experiment.Parameter) bool) Setting {
	s.parameters = slices.DeleteFunc(slices.Clone(s.parameters), func(p experiment.Parameter) bool { return !takes(p) })
	return s
}

// Subject names the algorithm and the function for a title, as in "Algorithm 3.1 on the problem sphere".
func (s Setting) Subject() string {
	if s.given("accept") || s.given("next-radius") || s.given("rule") {
		return "a rule of one's own on " + s.Function()
	}
	return s.algorithm() + " on " + s.Function()
}

// Function names the function for a title.
func (s Setting) Function() string {
	const longest = 40
	formulas, problems := s.values("objective"), s.values("problem")
	switch {
	case len(formulas) == 1 && len(formulas[0]) <= longest:
		return "f = " + formulas[0]
	case len(formulas) > 0:
		return "a formula"
	case len(problems) > 3:
		return fmt.Sprint(len(problems), " problems")
	case len(problems) > 1:
		return "the problems " + List(problems, "and")
	case s.given("data"):
		return "a logistic regression"
	}
	return "the problem " + s.value("problem")
}

// Paragraphs returns the opening of a report. Its first sentence, which says what was done, is given.
// A parameter that is not at its default is always named, by its flag if it has no sentence.
func (s Setting) Paragraphs(done string) []study.Paragraph {
	s.told = map[string]bool{}
	all := []study.Paragraph{
		{Label: Label, Text: sentences(done, s.function()), Verbatim: s.given("objective") || s.given("data")},
		{Label: "Method", Text: s.method()},
		{Label: "Rule", Text: s.rule(), Verbatim: true},
		{Label: "Models", Text: s.models(), Verbatim: s.given("model-command")},
		{Label: "Values of f", Text: s.estimates()},
		{Label: "End of a run", Text: s.stopping()},
	}
	all = append(all, study.Paragraph{Label: "Also set", Text: s.rest(), Verbatim: true})
	return slices.DeleteFunc(all, func(p study.Paragraph) bool { return p.Text == "" })
}

// rest lists the flags that no sentence has told of.
func (s Setting) rest() string {
	usual, _ := experiment.Default().Resolved() // The default is valid.
	var flags []string
	for _, p := range s.parameters {
		if s.told[p.Name] {
			continue
		}
		unusual := func(text string) bool { return text != p.Text(usual) && text != p.Text(experiment.Default()) }
		switch {
		case !slices.ContainsFunc(s.values(p.Name), unusual):
		case p.Switch != nil:
			flags = append(flags, "--"+p.Name)
		default:
			flags = append(flags, "--"+p.Name+" "+s.value(p.Name))
		}
	}
	if flags == nil {
		return ""
	}
	return strings.Join(flags, "; ") + "."
}

func (s Setting) lookUp(name string) (experiment.Parameter, bool) {
	i := slices.IndexFunc(s.parameters, func(p experiment.Parameter) bool { return p.Name == name })
	if i < 0 {
		return experiment.Parameter{}, false
	}
	return s.parameters[i], true
}

// values returns the distinct values that a parameter has where it is used, and marks it as told.
func (s Setting) values(name string) []string {
	s.told[name] = true
	p, taken := s.lookUp(name)
	if !taken {
		return nil
	}
	var all []string
	seen := map[string]bool{"": true}
	for _, spec := range s.specs {
		text := p.Text(spec)
		if !seen[text] && spec.Uses(name) {
			seen[text] = true
			all = append(all, text)
		}
	}
	return all
}

// given reports whether a parameter is used with a value that is not zero, empty or false.
func (s Setting) given(name string) bool {
	return slices.ContainsFunc(s.values(name), func(text string) bool { return text != "0" && text != "false" })
}

// value writes the values of a parameter as one phrase.
func (s Setting) value(name string) string {
	values := s.values(name)
	if p, _ := s.lookUp(name); p.Number == nil && p.Count == nil {
		return List(values, "or")
	}
	for i, text := range values {
		x, _ := strconv.ParseFloat(text, 64) // It is the text of a number.
		values[i] = Number(x)
	}
	if len(values) > 6 {
		return fmt.Sprintf("%s, …, %s (%d values)", values[0], values[len(values)-1], len(values))
	}
	return List(values, "or")
}

// choice is [Setting.value] for a name from a list. It explains each, unless there are many.
func (s Setting) choice(name string) string {
	values := s.values(name)
	p, _ := s.lookUp(name)
	for _, c := range p.Choices {
		i := slices.Index(values, c.Name)
		if i >= 0 && len(values) <= 4 && c.Description != "" {
			values[i] += " (" + c.Description + ")"
		}
	}
	return List(values, "or")
}

// say puts the value of a parameter in a sentence, or returns nothing if the parameter is not used.
func (s Setting) say(format, name string) string {
	if s.values(name) == nil {
		return ""
	}
	return fmt.Sprintf(format, s.choiceOrValue(name))
}

// sayIfGiven is [Setting.say] for a parameter that does nothing at zero.
func (s Setting) sayIfGiven(format, name string) string {
	if !s.given(name) {
		return ""
	}
	return s.say(format, name)
}

func (s Setting) choiceOrValue(name string) string {
	if p, _ := s.lookUp(name); p.Choices != nil {
		return s.choice(name)
	}
	return s.value(name)
}

func sentences(all ...string) string {
	return strings.Join(slices.DeleteFunc(all, func(s string) bool { return s == "" }), " ")
}
