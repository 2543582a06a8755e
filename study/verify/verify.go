// Package verify checks claims on runs of the real algorithm, and gives a verdict on each.
package verify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/own"
)

// Takes reports whether a parameter of an experiment means anything to this study. Each iteration is checked,
// so none is ever skipped.
func Takes(p experiment.Parameter) bool { return p.Name != "no-skip" }

// Request says what to check. The zero value checks every claim, with seed 0.
type Request struct {
	// Claims are those to check. The default is all or, with a Spec, all that can be checked on it.
	Claims []theory.Claim
	// Own are claims that count as built in, where Claims is nil.
	Own []theory.Claim
	// Spec, if not nil, takes the place of the claims' own scenarios. The claims must then be
	// [own.Checkable].
	Spec   *experiment.Spec
	Seed   uint64
	Preset study.Preset
	// Alpha bounds the chance that any true claim is reported as violated. The default is 0.001.
	Alpha float64
	// Sabotage names a way to break the method on purpose. It is empty for a sound method.
	Sabotage string
	// Flags follow --claims in the command that repeats a check. By default they are made from the fields above.
	Flags []string
	// Partial, if not nil, is given the result so far after each claim. Later claims do not change it.
	Partial func(*Result)
	study.Options
}

// Result has the verdicts.
type Result struct {
	Seed     uint64       `json:"seed"`
	Preset   study.Preset `json:"preset"`
	Alpha    float64      `json:"alpha"`
	Sabotage string       `json:"sabotage,omitempty"`
	// Constants says where those of the request's Spec came from.
	Constants string `json:"constants,omitempty"`
	// Assumptions says which of the paper's assumptions that Spec is seen to meet.
	Assumptions []own.Evidence `json:"assumptions,omitempty"`
	Claims      []Outcome      `json:"claims"`
	// Unfinished lists the claims that an interruption left unchecked.
	Unfinished []string `json:"unfinished,omitempty"`

	spec *experiment.Spec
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
	own *own.Experiment
}

// outline returns the plan without its experiment, whose constants take time to estimate.
func (r Request) outline() (plan, error) {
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
		p.claims = slices.DeleteFunc(append(theory.Claims(), r.Own...), func(claim theory.Claim) bool {
			return r.Spec != nil && !own.Answers(claim, *r.Spec)
		})
	}
	err := cmp.Or(errPreset, errSabotage)
	if err != nil || r.Spec == nil {
		return p, err
	}
	setup, err := r.Spec.Setup()
	if n := len(setup.X0); err == nil && n > experiment.MaxDenseDim {
		err = fmt.Errorf("claims and audits need the Hessian, so at most %d variables, not %d",
			experiment.MaxDenseDim, n)
	}
	return p, cmp.Or(err, refuseUncheckable(p.claims, *r.Spec))
}

func (r Request) plan() (plan, error) {
	p, err := r.outline()
	if err != nil || r.Spec == nil {
		return p, err
	}
	p.own, err = own.New(*r.Spec)
	if err == nil && r.Claims == nil {
		p.claims, err = p.own.Concerning(p.claims)
	}
	return p, err
}

func refuseUncheckable(claims []theory.Claim, spec experiment.Spec) error {
	for _, c := range claims {
		switch {
		case c.Monitor == nil && c.OnSetup == nil:
			return fmt.Errorf("%s needs scenarios of its own, so it cannot be checked on a single experiment; "+
				"leave out the experiment's flags", c.ID)
		case !own.Answers(c, spec):
			return fmt.Errorf("%s is not about Algorithm %s; add --algorithm %s", c.ID, spec.Algorithm, c.Algorithms[0])
		}
	}
	return nil
}

// Validate reports what is wrong with the request, without making a run.
func (r Request) Validate() error {
	_, err := r.outline()
	return err
}

// Run checks the claims. A violation is no error here; see [Result.Err]. If ctx ends first, Run returns
// its error together with a result that has the claims that were finished.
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
		spec:     r.Spec,
	}
	advance := r.Begin(int64(len(p.claims)), "claims")
	finished := map[string]theory.Report{}
	p.options.Each = func(found theory.Report) {
		finished[found.ID] = found
		advance(1)
		if r.Partial != nil {
			r.Partial(r.withReports(*result, p.claims, finished))
		}
	}
	reports, err := p.check(ctx, result)
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	for _, found := range reports {
		finished[found.ID] = found
	}
	return r.withReports(*result, p.claims, finished), err
}

// withReports returns the result with the claims in their order, as finished or not.
func (r Request) withReports(result Result, claims []theory.Claim, finished map[string]theory.Report) *Result {
	result.Claims = []Outcome{}
	for _, c := range claims {
		if found, done := finished[c.ID]; done {
			result.Claims = append(result.Claims, r.outcome(found))
		} else {
			result.Unfinished = append(result.Unfinished, c.ID)
		}
	}
	return &result
}

// check makes the runs. On a user's experiment it first weighs the assumptions, and notes them in the result.
func (p plan) check(ctx context.Context, result *Result) ([]theory.Report, error) {
	if p.own == nil {
		return theory.Verify(ctx, p.claims, p.options)
	}
	evidence, err := p.own.Weigh(ctx, p.claims)
	if err != nil {
		return nil, err
	}
	result.Constants = p.own.Constants
	result.Assumptions = evidence
	return p.own.Verify(ctx, p.claims, evidence, p.options)
}

// outcome adds the commands to a report.
func (r Request) outcome(found theory.Report) Outcome {
	words := append([]string{"verify", "--claims", found.ID}, r.flags()...)
	o := Outcome{Report: found, Command: shell.Command(words...)}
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
