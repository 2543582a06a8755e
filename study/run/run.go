// Package run makes a single run, checks claims along it, and records it.
package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/falsify"
)

// Request describes one run.
type Request struct {
	Spec experiment.Spec
	Seed uint64
	// Run is the number of the run, from 0. With the spec and seed of a sweep's cell it replays that run.
	Run int
	// Sabotage names a way to break the method on purpose. It is empty for a sound method.
	Sabotage string
	// Claims are checked along the run. Each must have a monitor for the spec's algorithm.
	Claims []theory.Claim
	// Statement, unless it is empty, is checked too.
	Statement falsify.Statement
	// Aims are the directions of the first bad models, in degrees anticlockwise from the x axis.
	Aims []float64
}

// Run makes the run, with its figures.
func Run(ctx context.Context, r Request) (*Result, error) {
	prepared, err := r.Prepare()
	if err != nil {
		return nil, err
	}
	return prepared.Run(ctx, Recording{Figures: true})
}

// Command returns the command line that makes this run.
func (r Request) Command() string {
	var more, ids, aims []string
	for _, claim := range r.Claims {
		ids = append(ids, claim.ID)
	}
	for _, aim := range r.Aims {
		aims = append(aims, fmt.Sprint(aim))
	}
	if aims != nil {
		more = append(more, "--aims", strings.Join(aims, ","))
	}
	if ids != nil {
		more = append(more, "--check", strings.Join(ids, ","))
	}
	more = append(more, r.Statement.Flags()...)
	if r.Sabotage != "" {
		more = append(more, "--sabotage", r.Sabotage)
	}
	return trace.Replay(r.Spec.Flags(), r.Seed, r.Run, more...)
}

// Prepared is a valid request with its setup.
type Prepared struct {
	// Declared is what the spec describes, and all that the claims see. Setup is what runs: it has the aims
	// and the sabotage too.
	Declared, Setup algo.Setup

	request   Request
	resolved  experiment.Spec
	constants string
	estimated bool
}

// Prepare validates the request and builds its setup.
func (r Request) Prepare() (*Prepared, error) {
	tamper, err := trace.Tamper(r.Sabotage)
	err = cmp.Or(err, trace.RefuseUncheckable(r.Claims, r.Spec))
	if err != nil {
		return nil, err
	}
	if r.Statement != (falsify.Statement{}) {
		own, err := r.Statement.Claim()
		if err != nil {
			return nil, err
		}
		r.Claims = append(slices.Clone(r.Claims), own)
	}
	p := &Prepared{request: r}
	spec := r.Spec
	if len(r.Claims) > 0 {
		spec, p.constants, p.estimated, err = spec.Completed()
		if err != nil {
			return nil, err
		}
		spec.NoSkip = true
	}
	p.resolved, p.Declared, err = spec.Build()
	if err != nil {
		return nil, err
	}
	p.Setup = p.Declared
	if r.Aims != nil {
		models, controlled := p.Setup.Models.(model.Controlled)
		if !controlled || len(p.Setup.X0) != 2 {
			return nil, errors.New("aims need a problem in two variables, and a model with a coin")
		}
		models.Bad = aimed{degrees: r.Aims, then: models.Bad}
		p.Setup.Models = models
	}
	if tamper != nil {
		p.Setup = tamper(p.Setup)
		p.Setup.Skip = algo.NoSkip
	}
	return p, nil
}

// Recording says what is kept of a run besides its end.
type Recording struct {
	// Trace, if not nil, gets a row of CSV for each iteration.
	Trace io.Writer
	// Figures keeps enough iterations for the result's figures.
	Figures bool
	// Observe, if not nil, sees each iteration.
	Observe func(*algo.Iteration)
}

// longestRetrace is the horizon up to which a recording shows each iteration of a skipped excursion.
const longestRetrace = 10_000_000

// Run makes the run. A run that fails or violates a claim is a result all the same; see [Result.Err].
func (p *Prepared) Run(ctx context.Context, keep Recording) (*Result, error) {
	setup := p.Setup
	if setup.Skip == algo.Jump && setup.Stop.Iterations <= longestRetrace && (keep.Trace != nil || keep.Figures) {
		setup.Skip = algo.Retrace
	}
	runner, err := algo.NewRunner(setup)
	if err != nil {
		return nil, err
	}
	tallies, err := p.newTallies()
	if err != nil {
		return nil, err
	}
	rows := trace.NewWriter(cmp.Or(keep.Trace, io.Discard), setup)
	sample := &trace.Sample{SecondOrder: setup.Method.Algorithm == algo.Alg51}
	end, err := runner.Run(ctx, p.request.Seed, p.request.Run, func(it *algo.Iteration) {
		for _, tally := range tallies {
			tally.observe(it)
		}
		if keep.Figures {
			sample.Observe(it)
		}
		if keep.Trace != nil {
			rows.Observe(it)
			if rows.Err() != nil {
				runner.Halt()
			}
		}
		if keep.Observe != nil {
			keep.Observe(it)
		}
	})
	err = cmp.Or(err, ctx.Err(), rows.Flush()) // An interruption ends a program too, and the run then seems to fail.
	if err != nil {
		return nil, err
	}
	sample.Finish(end)
	result := &Result{
		Ending:      endingOf(end),
		Measure:     study.Number(end.Measure),
		Log10Radius: study.Number(end.Radius.Log10()),
		Walk:        end.Walk,
		Seed:        p.request.Seed,
		Run:         p.request.Run,
		Collapsed:   end.Collapsed,
		Constants:   p.constants,
		Spec:        p.resolved,
		End:         end,
		setup:       setup,
		sample:      sample,
		sabotage:    p.request.Sabotage,
		aimed:       p.request.Aims != nil,
	}
	if setup.Estimates != nil {
		samples, log := study.Number(end.Samples.Float64()), study.Number(end.Samples.Log10())
		result.Samples = &samples
		result.Log10Samples = &log
	}
	if end.Obstacle != nil {
		result.Obstacle = end.Obstacle.Error()
	}
	result.Checks, err = p.judgeAll(ctx, tallies)
	if err != nil {
		return nil, err
	}
	return result, nil
}
