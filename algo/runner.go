package algo

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

var (
	errModel  = errors.New("the model or its step is not finite")
	errSkip   = errors.New("a skipped excursion did not go as the constants promised")
	errRadius = errors.New("the rule chose a radius that is not positive and finite")
)

// Runner carries out runs of one setup, one after another. It is not safe for
// concurrent use: make one for each goroutine.
type Runner struct {
	setup       Setup
	rule        Rule
	secondOrder bool
	blackBox    bool // the problem has no derivatives
	stopper     stopper
	skipper     skipper

	source  model.Source
	learner model.Learner // the source, if it is one
	sampled bool          // the source has evaluated f
	tried   bool          // points[2] is this iteration's trial point
	site    model.Site
	sub     subproblem.Instance
	it      Iteration
	// The iterate, the one before it, and room for the trial point.
	points [3]*problem.Point

	status Status // empty while the run goes on
	err    error
}

// NewRunner validates the setup and returns a runner at the start of run 0 of seed 0.
func NewRunner(s Setup) (*Runner, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if c, ok := s.Problem.(problem.Cloner); ok {
		s.Problem = c.Clone()
	}
	s.Method = s.Method.Resolved()
	r := &Runner{setup: s, rule: s.Method.Rule, secondOrder: s.Method.Algorithm == Alg51, stopper: newStopper(s), skipper: newSkipper(s)}
	if r.rule == nil {
		r.rule = s.Method.PaperRule()
	}
	for i := range r.points {
		r.points[i] = problem.NewPoint(s.Problem, s.X0)
	}
	r.blackBox = r.points[0].Grad == nil
	if p := r.points[0]; !finite(p.Value()) {
		return nil, fmt.Errorf("f must be finite at x0, but it is %g there; choose another x0", p.Value())
	} else if !r.blackBox && !finite(p.GradNorm) {
		return nil, fmt.Errorf("the gradient of f must be finite at x0, but its norm is %g there; choose another x0", p.GradNorm)
	}
	r.Start(0, 0)
	return r, nil
}

// Start begins a run. Its randomness depends on the seed and the run's number alone.
func (r *Runner) Start(seed uint64, run int) {
	r.source = r.setup.Models
	if s, ok := r.source.(model.Stateful); ok {
		r.source = s.Fresh(len(r.setup.X0))
	}
	r.learner, _ = r.source.(model.Learner)
	r.sampled = r.blackBox
	r.points[0].Set(r.setup.X0)
	r.site.Begin(seed, run)
	r.site.Point, r.site.Radius, r.site.Evaluations = r.points[0], wide.Of(r.setup.Method.Delta0), 1
	r.status, r.err, r.skipper.until, r.skipper.known = "", nil, 0, false
	r.arrive()
	r.checkProspects()
}

// Step performs one iteration and returns its record, or nil if the run has ended.
func (r *Runner) Step() *Iteration {
	if r.status != "" {
		return nil
	}
	at, it := &r.site, &r.it
	if r.skipper.applies && r.skip() {
		return it
	}
	it.K, it.Skipped, it.At, it.Next, it.Radius = at.K, 0, at.Point, at.Point, at.Radius

	before := at.Evaluations
	it.Model, r.tried = r.source.Model(at), false
	r.sampled = r.sampled || at.Evaluations != before
	if n := len(at.Point.X); len(it.Model.G) != n || it.Model.H != nil && len(it.Model.H) != n*n {
		r.fail(fmt.Errorf("the model must have %d entries in G and %d or none in H, not %d and %d",
			n, n*n, len(it.Model.G), len(it.Model.H)))
		return nil
	}
	r.sub.Set(it.Model, it.Radius)
	it.Step = r.setup.Method.Solver.Solve(&r.sub)
	if r.compare(it); r.status != "" {
		return nil
	}

	trial := Trial{Rho: it.Rho, Radius: it.Radius, Measure: r.sub.GradNorm}
	if r.secondOrder {
		trial.Measure = r.sub.Tau()
	}
	it.Accepted, it.NextRadius = r.rule.Judge(trial)
	if !it.NextRadius.Positive() || !it.NextRadius.IsFinite() {
		r.fail(errRadius)
		return nil
	}

	if at.K+1 == r.skipper.until {
		r.land()
	}

	it.Coin = at.Side
	at.Advance()
	it.Walk, at.Radius = at.Walk, it.NextRadius
	if it.Accepted {
		it.Next = r.trialPoint(it)
		r.points[0], r.points[1], r.points[2] = it.Next, r.points[0], r.points[1]
		at.Point, at.Previous, r.skipper.known = it.Next, it.At, false
		r.arrive()
	}
	r.checkProspects()
	return it
}

// trialPoint returns x + s, forming it at most once in an iteration.
func (r *Runner) trialPoint(it *Iteration) *problem.Point {
	if !r.tried {
		r.points[2].Step(it.At, it.Step.Direction, it.Step.Length.Float64())
		r.tried = true
	}
	return r.points[2]
}

// Halt ends the run as [Censored], unless it has ended already.
func (r *Runner) Halt() {
	if r.status == "" {
		r.status = Censored
	}
}

// Point returns the current iterate.
func (r *Runner) Point() *problem.Point { return r.site.Point }

// Result returns the state of the run. Its Status is empty until the run has ended.
func (r *Runner) Result() Result {
	p := r.site.Point
	return Result{
		Status: r.status, Err: r.err,
		Iterations: r.site.K, Evaluations: r.site.Evaluations,
		X: slices.Clone(p.X), F: p.Value(), Measure: r.measure(),
		Radius: r.site.Radius, Walk: r.site.Walk,
	}
}

// Run performs a whole run and shows each iteration to observe, which may be nil. The
// error is that of ctx; a run that fails says so in its result.
func (r *Runner) Run(ctx context.Context, seed uint64, run int, observe func(*Iteration)) (Result, error) {
	r.Start(seed, run)
	done := ctx.Done()
	// Look at ctx about every millisecond of work.
	n := len(r.setup.X0)
	stride := max(1, 4096/(n*n))
	for r.status == "" {
		select {
		case <-done:
			return r.Result(), ctx.Err()
		default:
		}
		for range stride {
			it := r.Step()
			if it == nil {
				break
			}
			if observe != nil {
				observe(it)
			}
		}
	}
	return r.Result(), nil
}

func (r *Runner) measure() float64 {
	if r.secondOrder {
		return r.site.Point.Tau()
	}
	return r.site.Point.GradNorm
}

func (r *Runner) fail(err error) {
	r.status, r.err = Failed, fmt.Errorf("iteration %d: %w", r.site.K, err)
}
