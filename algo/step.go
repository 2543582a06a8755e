package algo

import (
	"errors"
	"fmt"
)

var errRadius = errors.New("the rule chose a radius that is not positive and finite")

// Step performs one iteration and returns its record, or nil if the run has ended.
func (r *Runner) Step() *Iteration {
	if r.ended() {
		return nil
	}
	deep := r.skipper.applies && !r.site.Radius.Exceeds(r.skipGate())
	if deep && r.jump() {
		return &r.it
	}
	it := r.openRecord()

	// Build a model m_k of f on the ball B(x_k, δ_k).
	r.buildModel()
	if r.ended() {
		return nil
	}

	// Compute a step s_k that lowers the model enough within that ball.
	r.solve()

	// Compare the decrease of f with that of the model: ρ_k, equation (3).
	it.Actual, it.Rho = r.ratio()
	if r.ended() {
		return nil
	}

	// With noisy values the method sees only an estimate ρ̃_k of that.
	if r.estimator != nil {
		it.TrueRho = it.Rho
		it.Rho = r.estimateRatio()
	}

	// Accept or reject the step, and choose the radius δ_{k+1}.
	if r.rule == nil {
		it.Accepted, it.NextRadius = r.paper.judge(it.Rho, it.Radius, r.modelMeasure)
	} else {
		it.Accepted, it.NextRadius = r.askRule()
	}

	return r.advance()
}

// openRecord starts the record of an iteration, as that of a step which leaves x where it is.
func (r *Runner) openRecord() *Iteration {
	it := &r.it
	it.K = r.site.K
	it.Skipped = 0
	it.At = r.site.Point
	it.Next = r.site.Point
	it.Radius = r.site.Radius
	r.tried = false
	return it
}

// buildModel asks the source for a model and records it. It ends the run if the model has the
// wrong size, or if sampling it has used up the budget.
func (r *Runner) buildModel() {
	at := &r.site
	before := at.Evaluations
	var g, h []float64
	if r.controlled != nil {
		g, h = r.controlled.Offer(at)
	} else {
		m := r.source.Model(at)
		g, h = m.G, m.H
	}
	if at.Err() != nil {
		r.fail(at.Err())
		return
	}
	n := len(at.Point.X)
	if len(g) != n || h != nil && len(h) != n*n {
		r.fail(wrongSize(g, h, n))
		return
	}
	if at.Spent() { // Nothing is left for the trial point, and the model may lack some of its own.
		r.status = Censored
		return
	}
	if at.Evaluations != before {
		r.sampled = true
		r.checkObjective()
	}
	r.it.Model.G = g
	r.it.Model.H = h
}

func wrongSize(g, h []float64, n int) error {
	return fmt.Errorf("the model must have %d entries in G and %d or none in H, not %d and %d",
		n, n*n, len(g), len(h))
}

// advance carries out the rule's decision, tests whether the run has ended, and returns the finished record.
// It returns nil if the rule chose an impossible radius.
func (r *Runner) advance() *Iteration {
	at, it := &r.site, &r.it
	if !it.NextRadius.Positive() || !it.NextRadius.IsFinite() {
		r.fail(errRadius)
		return nil
	}
	if at.K+1 == r.skipper.until {
		r.land()
	}
	it.Coin = at.Side
	at.Advance()
	it.Walk = at.Walk
	at.Radius = it.NextRadius
	if it.Accepted {
		r.formTrial()
		it.Next = r.trial
		r.move()
	}
	if r.mayEnd() {
		r.checkProspects()
	}
	return it
}

// formTrial makes x + s the trial point, at most once in an iteration.
func (r *Runner) formTrial() {
	if !r.tried {
		r.trial.Step(r.it.At, r.it.Step.Direction, r.length)
		r.tried = true
	}
}

// move makes the trial point the iterate. The three points change roles, so that nothing is allocated.
func (r *Runner) move() {
	r.site.Point, r.previous, r.trial = r.trial, r.site.Point, r.previous
	r.site.Previous = r.previous
	r.arrive()
}
