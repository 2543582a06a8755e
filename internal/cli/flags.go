package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/study"
)

// flag holds a value as it was typed, on the command line or in an experiment file. All
// values are read by package input, so both accept the same spellings.
type flag struct {
	name, kind, text string
	given            bool
	// local marks a flag that says where or how to work, and does not change the results.
	local   bool
	choices []string
	// file and line say where the value came from, if not from the command line.
	file string
	line int
}

// The kinds of flag, as --help shows them.
const (
	kindSwitch = "bool"
	kindNumber = "number"
	kindCount  = "count"
	kindName   = "name"
	kindText   = "text"
	kindPath   = "path"
	kindPoint  = "point"
)

func (f *flag) String() string { return f.text }
func (f *flag) Type() string   { return f.kind }

func (f *flag) Set(text string) error {
	if f.given && text != f.text {
		return fmt.Errorf("it is already given as %q", f.text)
	}
	f.text, f.given = text, true
	return nil
}

// flags is those of one command. Its readers keep the first error, so that a plan can read
// all its values and look once.
type flags struct {
	cmd *cobra.Command
	all []*flag
	err error
}

func (fs *flags) add(name, kind, initial, usage string, choices ...string) *flag {
	if kind == kindSwitch {
		initial = "false"
	}
	f := &flag{name: name, kind: kind, text: initial, choices: choices}
	if n := len(choices); n > 0 && n <= 10 {
		usage += ": " + strings.Join(choices, ", ")
	} else if n > 0 {
		usage += "; see " + shell.Command("list")
	}
	fs.all = append(fs.all, f)
	if added := fs.cmd.Flags().VarPF(f, name, "", usage); kind == kindSwitch {
		added.NoOptDefVal = "true"
	}
	if choices != nil {
		// This fails only for a flag that does not exist or is registered twice.
		_ = fs.cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
	}
	return f
}

func (fs *flags) addSeed() { fs.add("seed", kindCount, "1", "the seed of all randomness") }

func (fs *flags) addJSON() {
	fs.add("json", kindSwitch, "", "print one JSON document and nothing else").local = true
}

func (fs *flags) addWorkers() {
	fs.add("workers", kindCount, "", "goroutines for the runs (default: one for each core); it changes no result").local = true
}

func (fs *flags) addOutput(folder string) {
	fs.addJSON()
	fs.add("out", kindPath, folder, "the folder for the results, the figures and report.html").local = true
}

func (fs *flags) get(name string) *flag {
	if i := slices.IndexFunc(fs.all, func(f *flag) bool { return f.name == name }); i >= 0 {
		return fs.all[i]
	}
	return nil
}

func (fs *flags) given(name string) bool { f := fs.get(name); return f != nil && f.given }

// load takes the values that the command line leaves open from an experiment file.
func (fs *flags) load(args []string) error {
	if len(args) == 0 {
		return nil
	}
	if last := args[len(args)-1]; len(args) > 1 || !strings.EqualFold(filepath.Ext(last), ".toml") && !exists(last) {
		return fmt.Errorf("unexpected argument %q; the only one allowed is an experiment file, and a value with spaces needs quotes", last)
	}
	settings, err := input.ReadSettings(args[0])
	for _, s := range settings {
		f := fs.get(s.Name)
		switch {
		case f == nil:
			var names []string
			for _, f := range fs.all {
				names = append(names, f.name)
			}
			return fmt.Errorf("%s: line %d: unknown key %q%s", args[0], s.Line, s.Name, input.Suggest(s.Name, names))
		case s.Type == "switch" && f.kind != kindSwitch:
			return fmt.Errorf("%s: line %d: %s takes a %s, not true or false", args[0], s.Line, s.Name, f.kind)
		case !f.given:
			f.text, f.given, f.file, f.line = s.Text, true, args[0], s.Line
		}
	}
	return err
}

// check keeps an error about a flag's value, with the place where it was given.
func (fs *flags) check(name string, err error) {
	if f := fs.get(name); err != nil && f.file != "" {
		fs.err = cmp.Or(fs.err, fmt.Errorf("%s: line %d: %s: %w", f.file, f.line, name, err))
	} else if err != nil {
		fs.err = cmp.Or(fs.err, fmt.Errorf("--%s: %w", name, err))
	}
}

// read returns the zero value for a flag that is neither given nor has a default.
func read[T any](fs *flags, name string, parse func(string) (T, error)) (value T) {
	if f := fs.get(name); f != nil && (f.given || f.text != "") {
		var err error
		value, err = parse(f.text)
		fs.check(name, err)
	}
	return value
}

func (fs *flags) number(name string) float64 { return read(fs, name, input.Number) }
func (fs *flags) on(name string) bool        { return read(fs, name, input.Switch) }
func (fs *flags) seed() uint64               { return read(fs, "seed", input.Whole) }

func (fs *flags) text(name string) string {
	return read(fs, name, func(text string) (string, error) { return text, nil })
}

func (fs *flags) name(name string) string {
	return read(fs, name, func(text string) (string, error) { return input.Name(name, text, fs.get(name).choices) })
}

// path reads a file name. One in an experiment file is relative to that file.
func (fs *flags) path(name string) string {
	path := fs.text(name)
	if f := fs.get(name); path != "" && f.file != "" && !filepath.IsAbs(path) {
		return filepath.Join(filepath.Dir(f.file), path)
	}
	return path
}

func (fs *flags) count(name string, least, most int64) int64 {
	return read(fs, name, func(text string) (int64, error) {
		n, err := input.Count(text)
		if err == nil && (n < least || n > most) {
			return 0, fmt.Errorf("must be from %d to %d, not %d", least, most, n)
		}
		return n, err
	})
}

// fraction reads a number strictly between 0 and 1.
func (fs *flags) fraction(name string) float64 {
	return read(fs, name, func(text string) (float64, error) {
		x, err := input.Number(text)
		if err == nil && (x <= 0 || x >= 1) {
			err = fmt.Errorf("must be in (0, 1), not %g", x)
		}
		return x, err
	})
}

// positive reads a number greater than 0.
func (fs *flags) positive(name string) float64 {
	return read(fs, name, func(text string) (float64, error) {
		x, err := input.Number(text)
		if err == nil && x <= 0 {
			err = fmt.Errorf("must be positive, not %g", x)
		}
		return x, err
	})
}

func (fs *flags) workers() int {
	return cmp.Or(int(fs.count("workers", 0, 4096)), runtime.GOMAXPROCS(0))
}

// refuse keeps an error for each of the flags that is given.
func (fs *flags) refuse(reason string, names ...string) {
	for _, name := range names {
		if fs.given(name) {
			fs.check(name, errors.New(reason))
		}
	}
}

func (fs *flags) addPreset() {
	presets := []string{string(study.Quick), string(study.Standard), string(study.Deep)}
	fs.add("preset", kindName, string(study.Standard), "how much work to do", presets...)
}

func (fs *flags) preset() study.Preset { return study.Preset(fs.name("preset")) }
