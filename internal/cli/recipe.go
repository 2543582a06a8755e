package cli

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

// recipe is what repeats a result, as a command and as an experiment file.
type recipe struct {
	name     string
	settings []setting
}

type setting struct {
	name   string
	values []string
	// usual marks a default, which the file spells out and the command leaves out.
	usual bool
}

func (c *call) recipe() recipe {
	r := recipe{name: c.cmd.Name()}
	for _, f := range c.all {
		if !f.local && f.given || f.name == "seed" || f.name == "preset" {
			r.settings = append(r.settings, setting{name: f.name, values: []string{f.text}})
		}
	}
	return r
}

func recipeOf(p sweep.Plan) recipe {
	r := recipe{name: "sweep"}
	for _, parameter := range experiment.Parameters() {
		text := parameter.Text(p.Base)
		s := setting{parameter.Name, []string{text}, text == parameter.Text(experiment.Default())}
		if i := slices.IndexFunc(p.Axes, func(a sweep.Axis) bool { return a.Name == parameter.Name }); i >= 0 {
			s.values, s.usual = p.Axes[i].Values, false
		} else if parameter.Point != nil {
			s.values = strings.Split(text, ",")
		}
		if !s.usual || !parameter.Derived && parameter.Switch == nil && p.Base.Uses(parameter.Name) {
			r.settings = append(r.settings, s)
		}
	}
	r.settings = append(r.settings, setting{name: "runs", values: []string{fmt.Sprint(p.Runs)}}, setting{name: "seed", values: []string{fmt.Sprint(p.Seed)}})
	if p.Precision > 0 {
		r.settings = append(r.settings, setting{name: "precision", values: []string{fmt.Sprint(p.Precision)}})
	}
	return r
}

func (r recipe) command() string {
	words := []string{"trustwalk", r.name}
	for _, s := range r.settings {
		switch text := strings.Join(s.values, ","); {
		case s.usual:
		case text == "true" || text == "false":
			words = append(words, strings.TrimSuffix("--"+s.name+"="+text, "=true"))
		case s.name != "x0" && len(s.values) > 1 && s.values[0] == "0": // 0,5 would be refused as ambiguous
			words = append(words, "--"+s.name, strings.Join(s.values, ", "))
		default:
			words = append(words, "--"+s.name, text)
		}
	}
	return shell.Join(words...)
}

var bare = regexp.MustCompile(`^(true|false|-?(0|[1-9]\d{0,17})(\.\d+)?(e[-+]?\d+)?)$`)

func (r recipe) write(dir string) error {
	text := "# Repeat with: trustwalk " + r.name + " " + experimentName + "\n"
	for _, s := range r.settings {
		values := slices.Clone(s.values)
		for i, v := range values {
			if s.name == "data" {
				v = dataName
			}
			if !bare.MatchString(v) || s.name == "algorithm" {
				quoted, err := toml.Marshal(map[string]string{"v": v})
				if err != nil {
					return err
				}
				values[i] = strings.TrimSuffix(strings.TrimPrefix(string(quoted), "v = "), "\n")
			}
		}
		if s.name == "label" { // the copy of the data has its label last
			continue
		} else if len(values) == 1 {
			text += s.name + " = " + values[0] + "\n"
		} else {
			text += s.name + " = [" + strings.Join(values, ", ") + "]\n"
		}
	}
	return writeFile(dir, experimentName, []byte(text))
}
