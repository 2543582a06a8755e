// Package recipe writes what repeats a result, as a command and as an experiment file.
package recipe

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

// The names of the experiment file in an output folder, and of the copy of the examples that it reads.
const (
	FileName = "experiment.toml"
	DataName = "data.csv"
)

// Recipe is a command with its settings.
type Recipe struct {
	Name     string
	Settings []setting
}

type setting struct {
	name   string
	values []string
	// usual marks a default, which the file spells out and the command leaves out.
	usual bool
	// text marks a value that is no switch or number, whatever it looks like.
	text bool
}

// isText reports whether a value such as true or 3.1 is meant as a word.
func (s setting) isText() bool {
	parameter, _ := experiment.Lookup(s.name)
	return s.text || parameter.Word != nil
}

// AddText appends a setting whose value is free text.
func (r *Recipe) AddText(name, text string) {
	r.Settings = append(r.Settings, setting{name: name, values: []string{text}, text: true})
}

// Add appends a setting, as it is typed.
func (r *Recipe) Add(name, text string) {
	r.Settings = append(r.Settings, setting{name: name, values: []string{text}})
}

// OfSweep returns the recipe that carries out a plan.
func OfSweep(p sweep.Plan) Recipe {
	r := Recipe{Name: "sweep"}
	for _, parameter := range experiment.Parameters() {
		text := parameter.Text(p.Base)
		s := setting{name: parameter.Name, values: []string{text}, usual: text == parameter.Text(experiment.Default())}
		axis := slices.IndexFunc(p.Axes, func(a sweep.Axis) bool { return a.Name == parameter.Name })
		if axis >= 0 {
			s.values = p.Axes[axis].Values
			s.usual = false
		} else if parameter.Point != nil {
			s.values = strings.Split(text, ",")
		}
		matters := p.Base.Uses(parameter.Name) && (parameter.Group != experiment.OfEstimates || p.Base.Noisy())
		if !s.usual || !parameter.Derived && parameter.Switch == nil && matters {
			r.Settings = append(r.Settings, s)
		}
	}
	r.Add("runs", fmt.Sprint(p.Runs))
	r.Add("seed", fmt.Sprint(p.Seed))
	if p.Precision > 0 {
		r.Add("precision", fmt.Sprint(p.Precision))
	}
	if p.Rare != "" {
		r.Add("rare", string(p.Rare))
	}
	return r
}

// Flags returns the words of the command that follow its name, without the settings of the given names.
func (r Recipe) Flags(without ...string) []string {
	var words []string
	for _, s := range r.Settings {
		text := strings.Join(s.values, ",")
		parameter, _ := experiment.Lookup(s.name)
		switch {
		case s.usual || slices.Contains(without, s.name):
		case (text == "true" || text == "false") && !s.isText():
			words = append(words, strings.TrimSuffix("--"+s.name+"="+text, "=true"))
		case parameter.Point == nil && len(s.values) > 1 && s.values[0] == "0": // 0,5 would be refused as ambiguous.
			words = append(words, "--"+s.name, strings.Join(s.values, ", "))
		default:
			words = append(words, "--"+s.name, text)
		}
	}
	return words
}

// Command returns the command line.
func (r Recipe) Command() string {
	return shell.Command(append([]string{r.Name}, r.Flags()...)...)
}

var bare = regexp.MustCompile(`^(true|false|-?(0|[1-9]\d{0,17})(\.\d+)?(e[-+]?\d+)?)$`)

// OfCopy returns the recipe for the stored copy of the examples, which has no columns to leave out,
// and whose label has the given name.
func (r Recipe) OfCopy(label string) Recipe {
	copied := Recipe{Name: r.Name}
	for _, s := range r.Settings {
		switch s.name {
		case "label", "ignore":
		case "data":
			copied.Add("data", DataName)
			copied.Add("label", label)
		default:
			copied.Settings = append(copied.Settings, s)
		}
	}
	return copied
}

// File returns the experiment file.
func (r Recipe) File() ([]byte, error) {
	text := "# Repeat with: " + shell.Command(r.Name, FileName) + "\n"
	for _, s := range r.Settings {
		values := slices.Clone(s.values)
		for i, v := range values {
			// A name such as 3.1 is quoted, although it looks like a number.
			if bare.MatchString(v) && !s.isText() {
				continue
			}
			quoted, err := toml.Marshal(map[string]string{"v": v})
			if err != nil {
				return nil, err
			}
			values[i] = strings.TrimSuffix(strings.TrimPrefix(string(quoted), "v = "), "\n")
		}
		if len(values) == 1 {
			text += s.name + " = " + values[0] + "\n"
		} else {
			text += s.name + " = [" + strings.Join(values, ", ") + "]\n"
		}
	}
	return []byte(text), nil
}
