// Package verify checks claims on runs of the real algorithm, and gives a verdict on each.
package verify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/theory"
)

// Takes reports whether a parameter of an experiment means anything to this study. Each iteration is checked,
// so none is ever skipped.
func Takes(p experiment.Parameter) bool { return p.Name != "no-skip" }

// Request says what to check. The zero value checks every claim, with seed 0.
type Request struct {
	// Claims are those to check. The default is all or, with a Spec, all that can be checked on it.
	Claims []theory.Claim
	// Spec, if not nil, takes the place of the claims' own scenarios. Only the part of each claim that is
	// about steps and paths is then checked.
	Spec   *experiment.Spec
	Seed   uint64
	Preset study.Preset
	// Alpha bounds the chance that any true claim is reported as violated. The default is 0.001.
	Alpha float64
	// Sabotage names a way to break the method on purpose. It is empty for a sound method.
	Sabotage string
	// Flags follow --claims in the command that repeats a check. By default they are made from the fields above.
	Flags []string
	study.Options
}

// Result has the verdicts.
type Result struct {
	Seed     uint64       `json:"seed"`
	Preset   study.Preset `json:"preset"`
	Alpha    float64      `json:"alpha"`
	Sabotage string       `json:"sabotage,omitempty"`
	// Constants says where those of the request's Spec came from.
	Constants string    `json:"constants,omitempty"`
	Claims    []Outcome `json:"claims"`
}

// Outcome is the report on one claim.
type Outcome struct {
	theory.Report
	// Command repeats the check, and Replay shows the violation if there is one.
	Command string `json:"command"`
	Replay  string `json:"replay,omitempty"`
}

// Err returns an error that names the first violated claim, if there is one.
func (r *Result) Err() error {
	for _, o := range r.Claims {
		if o.Verdict == theory.Violated {
			return fmt.Errorf("%w: %s", study.ErrViolated, o.ID)
		}
	}
	return nil
}

// plan is a valid request, with its defaults filled in.
type plan struct {
	claims  []theory.Claim
	options theory.Options
	// own is nil unless the request has a Spec.
	own *ownExperiment
}

func (r Request) plan() (plan, error) {
	effort, errPreset := r.Preset.Effort()
	tamper, errSabotage := trace.Tamper(r.Sabotage)
	p := plan{
		claims: r.Claims,
		options: theory.Options{
			Seed:    r.Seed,
			Effort:  effort,
			Alpha:   cmp.Or(r.Alpha, 0.001),
			Workers: r.Workers,
			Tamper:  tamper,
		},
	}
	if r.Claims == nil {
		p.claims = slices.DeleteFunc(theory.Claims(), func(claim theory.Claim) bool {
			return r.Spec != nil && !trace.Checkable(claim, algo.Algorithm(r.Spec.Algorithm))
		})
	}
	err := cmp.Or(errPreset, errSabotage)
	if err != nil || r.Spec == nil {
		return p, err
	}
	p.own, err = newOwnExperiment(*r.Spec)
	return p, cmp.Or(err, trace.RefuseUncheckable(p.claims, algo.Algorithm(r.Spec.Algorithm)))
}

// Validate reports what is wrong with the request, without making a run.
func (r Request) Validate() error {
	_, err := r.plan()
	return err
}

// Run checks the claims. A violation is no error here; see [Result.Err].
func Run(ctx context.Context, r Request) (*Result, error) {
	p, err := r.plan()
	if err != nil {
		return nil, err
	}
	result := &Result{
		Seed:     r.Seed,
		Preset:   cmp.Or(r.Preset, study.Standard),
		Alpha:    p.options.Alpha,
		Sabotage: r.Sabotage,
	}
	check := theory.Verify
	if p.own != nil {
		check = p.own.verify
		result.Constants = p.own.constants
	}
	advance := r.Begin(int64(len(p.claims)), "claims")
	p.options.Progress = func() { advance(1) }
	reports, err := check(ctx, p.claims, p.options)
	if err != nil {
		return nil, err
	}
	for _, found := range reports {
		result.Claims = append(result.Claims, r.outcome(found))
	}
	return result, nil
}

// outcome adds the commands to a report.
func (r Request) outcome(found theory.Report) Outcome {
	words := append([]string{"trustwalk", "verify", "--claims", found.ID}, r.flags()...)
	o := Outcome{Report: found, Command: shell.Join(words...)}
	if v := found.Violation; v != nil {
		o.Replay = trace.Replay(v.Flags, v.Seed, v.Run, "--check", found.ID)
		if r.Sabotage != "" {
			o.Replay += " " + shell.Join("--sabotage", r.Sabotage)
		}
	} else if found.Verdict == theory.Violated {
		o.Replay = o.Command
	}
	return o
}

func (r Request) flags() []string {
	if r.Flags != nil {
		return r.Flags
	}
	flags := []string{"--preset", string(cmp.Or(r.Preset, study.Standard)), "--seed", fmt.Sprint(r.Seed)}
	if r.Alpha != 0 {
		flags = append(flags, "--alpha", fmt.Sprint(r.Alpha))
	}
	if r.Sabotage != "" {
		flags = append(flags, "--sabotage", r.Sabotage)
	}
	if r.Spec == nil {
		return flags
	}
	own := r.Spec.Flags()
	if own == nil { // It takes a flag to tell the default experiment from none.
		own = []string{"--problem", r.Spec.Problem}
	}
	return append(flags, own...)
}
