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
	errRadius = errors.New("the rule chose a radius that is not positive and finite")
)

// Runner carries out runs of one setup, one after another. It is not safe for
// concurrent use: make one for each goroutine.
type Runner struct {
	setup       Setup
	rule        Rule
	secondOrder bool
	stopper     stopper

	source model.Source
	site   model.Site
	sub    subproblem.Instance
	it     Iteration
	// The iterate, the one before it, and the one before that, which a stale model may
	// still refer to when the iterate moves.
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
	r := &Runner{setup: s, rule: s.Method.Rule, secondOrder: s.Method.Algorithm == Alg51, stopper: newStopper(s)}
	if r.rule == nil {
		r.rule = s.Method.PaperRule()
	}
	for i := range r.points {
		r.points[i] = problem.NewPoint(s.Problem, s.X0)
	}
	if p := r.points[0]; !finite(p.Value()) || !finite(p.GradNorm) {
		return nil, fmt.Errorf("f and its gradient must be finite at x0, but f = %g and ‖∇f‖ = %g", p.Value(), p.GradNorm)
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
	r.points[0].Set(r.setup.X0)
	r.site.Begin(seed, run)
	r.site.Point, r.site.Radius, r.site.Evaluations = r.points[0], wide.Of(r.setup.Method.Delta0), 1
	r.status, r.err = "", nil
	r.arrive()
	r.checkProspects()
}

// Step performs one iteration and returns its record, or nil if the run has ended.
func (r *Runner) Step() *Iteration {
	if r.status != "" {
		return nil
	}
	at, it := &r.site, &r.it
	it.K, it.At, it.Next, it.Radius = at.K, at.Point, at.Point, at.Radius

	it.Model = r.source.Model(at)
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

	it.Coin = at.Side
	at.Advance()
	it.Walk, at.Radius = at.Walk, it.NextRadius
	if it.Accepted {
		r.points[0], r.points[1], r.points[2] = r.points[2], r.points[0], r.points[1]
		it.Next = r.points[0]
		it.Next.Step(it.At, it.Step.Direction, it.Step.Length.Float64())
		at.Point, at.Previous = it.Next, it.At
		r.arrive()
	}
	r.checkProspects()
	return it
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
