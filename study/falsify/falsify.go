// Package falsify hunts for a counterexample to one claim about steps or paths.
package falsify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/run"
	"github.com/trustwalk/trustwalk/study/verify"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/falsify"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Takes reports whether a parameter of an experiment can be given. Each iteration is checked, so none is skipped.
func Takes(p experiment.Parameter) bool { return verify.Takes(p) }

// Request says what to refute: either a Statement or a Claim.
type Request struct {
	Statement falsify.Statement
	// Claim is a built-in claim or one with a monitor of your own.
	Claim *theory.Claim
	// Spec and Fixed are the Base and Fixed of a [falsify.Hunt]. If the algorithm is not fixed and the claim is about
	// another, it is that one.
	Spec   experiment.Spec
	Fixed  []string
	Seed   uint64
	Preset study.Preset
	study.Options
}

// Result has the verdict. Its Claims has one entry, in the form that verify gives it.
type Result struct {
	Seed   uint64           `json:"seed"`
	Preset study.Preset     `json:"preset"`
	Claims []verify.Outcome `json:"claims"`
	Search Search           `json:"search"`
	// Counterexample is nil unless the claim is violated.
	Counterexample *Counterexample `json:"counterexample,omitempty"`
}

// Search counts the work. The shrinking of a counterexample is not part of it.
type Search struct {
	// Searched names the parameters that were varied.
	Searched []string `json:"searched"`
	Setups   int64    `json:"setups"`
	Steps    int64    `json:"steps"`
	// Cases counts the steps at which the hypothesis held, and Undecided those that rounding left open.
	Cases     int64 `json:"cases"`
	Undecided int64 `json:"undecided"`
	// Closest is the largest share of the bound that a case used without exceeding it.
	Closest study.Number `json:"closest"`
	// ClosestRun is the command that makes the run of that case, if the claim is not violated.
	ClosestRun string `json:"closest_run,omitempty"`
}

// Counterexample is the step that breaks the claim.
type Counterexample struct {
	Spec      experiment.Spec `json:"experiment"`
	X         figure.Values   `json:"x"`
	Variables []Variable      `json:"variables"`
}

// Variable is one of the counterexample's step. Text is right also beyond the range of Value.
type Variable struct {
	Name  string       `json:"name"`
	Value study.Number `json:"value"`
	Text  string       `json:"text"`
}

// Err returns an error that names the claim, if it is violated.
func (r *Result) Err() error { return (&verify.Result{Claims: r.Claims}).Err() }

func (r Request) hunt() (falsify.Hunt, error) {
	effort, err := r.Preset.Effort()
	h := falsify.Hunt{Base: r.Spec, Fixed: r.Fixed, Seed: r.Seed, Effort: effort, Workers: r.Workers}
	hasStatement := r.Statement != falsify.Statement{}
	switch {
	case err != nil:
		return h, err
	case hasStatement == (r.Claim != nil):
		return h, errors.New("give one claim: either a conclusion with --then, and perhaps --when, or a name with --claims")
	case hasStatement:
		h.Claim, err = r.Statement.Claim()
		return h, err
	}
	h.Claim = *r.Claim
	algorithmIsOpen := !slices.Contains(r.Fixed, "algorithm") && r.Spec.Algorithm == experiment.Default().Algorithm
	if algorithmIsOpen && len(h.Claim.Algorithms) > 0 {
		h.Base.Algorithm = string(h.Claim.Algorithms[0])
	}
	return h, nil
}

// Validate reports what is wrong with the request, without making a run.
func (r Request) Validate() error {
	h, err := r.hunt()
	if err != nil {
		return err
	}
	return h.Validate()
}

// Run carries out the hunt. A counterexample is no error here; see [Result.Err].
func Run(ctx context.Context, r Request) (*Result, error) {
	h, err := r.hunt()
	if err != nil {
		return nil, err
	}
	h.Progress = r.Begin(-1, "setups")
	found, err := h.Run(ctx)
	if err != nil {
		return nil, err
	}
	result := &Result{
		Seed:   r.Seed,
		Preset: cmp.Or(r.Preset, study.Standard),
		Claims: []verify.Outcome{{Report: found.Report, Command: r.command()}},
		Search: Search{
			Searched:  found.Searched,
			Setups:    found.Runs,
			Steps:     found.Iterations,
			Cases:     found.Checked,
			Undecided: found.Undecided,
			Closest:   study.Number(found.Closest),
		},
	}
	if found.Violation != nil {
		result.Claims[0].Replay = r.replay(found)
		result.Counterexample = counterexampleOf(found)
	} else if found.Closest > 0 {
		result.Search.ClosestRun = r.replay(found)
	}
	return result, nil
}

func counterexampleOf(found *falsify.Outcome) *Counterexample {
	c := &Counterexample{Spec: *found.Spec, X: found.X}
	for _, v := range found.Values {
		c.Variables = append(c.Variables, Variable{Name: v.Name, Value: study.Number(v.Number.Float64()), Text: v.String()})
	}
	return c
}

// replay returns the command that makes the outcome's run, and checks the claim along it.
func (r Request) replay(found *falsify.Outcome) string {
	one := run.Request{Spec: *found.Spec, Seed: r.Seed, Run: found.Run, Statement: r.Statement}
	if r.Claim != nil {
		one.Claims = []theory.Claim{*r.Claim}
	}
	return one.Command()
}

// command returns the one that repeats the hunt.
func (r Request) command() string {
	words := append([]string{"falsify"}, r.Statement.Flags()...)
	if r.Claim != nil {
		words = append(words, "--claims", r.Claim.ID)
	}
	words = append(words, r.Spec.Flags()...)
	// A flag that is given its default is fixed all the same.
	for _, p := range experiment.Parameters() {
		text := p.Text(r.Spec)
		if slices.Contains(r.Fixed, p.Name) && text == p.Text(experiment.Default()) {
			words = append(words, "--"+p.Name+"="+text)
		}
	}
	return shell.Command(append(words, "--preset", string(cmp.Or(r.Preset, study.Standard)), "--seed", fmt.Sprint(r.Seed))...)
}
