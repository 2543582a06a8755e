// Package study holds what the studies have in common. Each package below it does the work of the command
// of the same name. Its Run takes a Request and returns a Result, which marshals to the command's JSON.
// The result's Text is what the command prints, and its Page has the tables and figures of the report.
package study

import (
	"errors"
	"fmt"
)

// Version is that of the product.
const Version = "0.1.0"

// ErrViolated is wrapped by the error that names a violated claim.
var ErrViolated = errors.New("a claim was violated")

// SettingError refuses one setting of a request.
type SettingError struct {
	// Name is that of the setting's flag.
	Name string
	Err  error
}

func (e SettingError) Error() string { return e.Name + ": " + e.Err.Error() }

// Unwrap returns the reason.
func (e SettingError) Unwrap() error { return e.Err }

// Options says how a study works. None of it changes a result, and the zero value is ready to use.
type Options struct {
	// Workers is the number of goroutines for the runs. The default is one for each core.
	Workers int
	// Progress, if not nil, is told of each stage and its size, which is −1 if it is not known. The function
	// that it returns is told of finished units, perhaps by several goroutines at once.
	Progress func(total int64, unit string) (advance func(units int))
}

// Begin announces a stage of the work, and returns the function that advances it.
func (o Options) Begin(total int64, unit string) (advance func(units int)) {
	if o.Progress == nil {
		return func(int) {}
	}
	return o.Progress(total, unit)
}

// Preset says how much work to do. The zero value stands for [Standard].
type Preset string

// The presets.
const (
	Quick    Preset = "quick"
	Standard Preset = "standard"
	Deep     Preset = "deep"
)

// Effort returns the preset as a multiple of the standard amount of work.
func (p Preset) Effort() (float64, error) {
	switch p {
	case Quick:
		return 0.25, nil
	case Standard, "":
		return 1, nil
	case Deep:
		return 8, nil
	}
	return 0, fmt.Errorf("unknown preset %q; choose from quick, standard, deep", p)
}
