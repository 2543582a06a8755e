package check

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// path follows one run for a convergence statement.
type path struct {
	measure measure
	climbs  climbs
	// swings is nil unless the statement is about a lim.
	swings *swings
	// target is the size that the measure is to reach. lastAbove is the last k at which it was larger.
	target    float64
	lastAbove int64
	reached   bool
	// If ceiling is positive, the run ends once its radius has climbed to it.
	ceiling  float64
	finished bool
}

func (p *path) Observe(it *algo.Iteration) {
	before := p.measure.at(it.At)
	after := p.measure.at(it.Next)
	p.climbs.observe(it, before, after)
	if p.swings != nil {
		p.swings.observe(it, before, after)
	}
	if after > p.target {
		p.lastAbove = it.K + 1
	} else {
		p.reached = true
	}
	p.finished = p.ceiling > 0 && it.NextRadius.Exceeds(p.ceiling)
}

func (p *path) Finished() bool { return p.finished }

// trial is the runs to be made of one scenario.
type trial struct {
	scenario claim.Scenario
	runs     int
	// target and ceiling are those of each [path].
	target, ceiling float64
}

func (l Convergence) measure(c *claim.Constants) measure {
	if c.SecondOrder() && !l.Gradient {
		return tau
	}
	return gradientNorm
}

// watch makes the runs of a trial. For a lim they go on past their first small measure.
func (l Convergence) watch(e *claim.Env, t trial) outcome {
	s := t.scenario
	if l.Lim {
		s.Setup.Stop.Tol = 0
	}
	c := claim.ConstantsOf(s.Setup)
	m := l.measure(&c)
	f := problem.Unshared(s.Setup.Problem)
	o := outcome{
		window:       windowFor(&c),
		target:       t.target,
		startsInside: m.recomputed(f, s.Setup.X0) <= t.target,
		ends:         map[algo.Status]int{},
	}
	newPath := func(claim.Constants) *path {
		p := &path{measure: m, climbs: climbs{c: &c, measure: m, window: o.window}, target: t.target, ceiling: t.ceiling}
		if l.Lim {
			p.swings = &swings{lipschitz: m.lipschitz(&c), floor: m.floor(&c)}
		}
		return p
	}
	claim.Watch(e, s, t.runs, newPath, func(run int, p *path, r algo.Result) {
		o.trials.Add(p.climbs.trials)
		o.ends[r.Status]++
		// The status is not trusted. A run that says that it is there must be there.
		there := m.recomputed(f, r.X) <= t.target
		if !l.Lim {
			o.arrived.Observe(there || p.reached && r.Status != algo.Converged)
			return
		}
		o.arrived.Observe(there && p.lastAbove <= c.Horizon/2)
		o.swings += p.swings.count
		if o.brokenSwing == "" && p.swings.closest.Violated() {
			o.brokenSwing = fmt.Sprintf("in run %d at iteration %d, %v", run, p.swings.k, p.swings.closest)
		}
	})
	return o
}
