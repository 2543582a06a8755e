package algo

import (
	"errors"
	"fmt"

	"github.com/trustwalk/trustwalk/algo/model"
)

var (
	errModel  = errors.New("the model or its step is not finite")
	errRadius = errors.New("the rule chose a radius that is not positive and finite")
)

// Step performs one iteration and returns its record, or nil if the run has ended.
func (r *Runner) Step() *Iteration {
	if r.status != "" {
		return nil
	}
	at, it := &r.site, &r.it
	if !at.Radius.Exceeds(r.skipGate()) && r.skip() {
		return it
	}
	it.K, it.Skipped, it.At, it.Next, it.Radius = at.K, 0, at.Point, at.Point, at.Radius

	before := at.Evaluations
	if r.pose(r.source.Model(at)); r.status != "" {
		return nil
	}
	if at.Spent() { // nothing is left for the trial point, and the model may lack some of its own
		r.status = Censored
		return nil
	}
	r.tried, r.sampled = false, r.sampled || at.Evaluations != before
	if r.compare(r.setup.Method.Solver.Solve(&r.sub)); r.status != "" {
		return nil
	}

	measure := r.sub.GradNorm
	if r.secondOrder {
		measure = r.sub.Tau()
	}
	it.Accepted, it.NextRadius = r.rule.Judge(Trial{Rho: it.Rho, Radius: it.Radius, Measure: measure})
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
		r.formTrial(it)
		it.Next = r.trial
		r.move()
	}
	r.checkProspects()
	return it
}

// pose makes a model the subproblem.
func (r *Runner) pose(m model.Model) {
	if n := len(r.it.At.X); len(m.G) != n || m.H != nil && len(m.H) != n*n {
		r.fail(fmt.Errorf("the model must have %d entries in G and %d or none in H, not %d and %d", n, n*n, len(m.G), len(m.H)))
		return
	}
	r.it.Model.G, r.it.Model.H = m.G, m.H
	r.sub.Set(m, r.it.Radius)
}

// formTrial makes x + s the trial point, at most once in an iteration.
func (r *Runner) formTrial(it *Iteration) {
	if !r.tried {
		r.trial.Step(it.At, it.Step.Direction, it.Step.Length.Float64())
		r.tried = true
	}
}

// move makes the trial point the iterate.
func (r *Runner) move() {
	r.site.Point, r.previous, r.trial = r.trial, r.site.Point, r.previous
	r.site.Previous = r.previous
	r.arrive()
}
