package check

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// line is x²/2 in one variable, with good linear models only.
func line(x0, delta0 float64, horizon int64) algo.Setup {
	s := algo.Setup{
		Problem: problem.Sphere(1),
		X0:      []float64{x0},
		Method:  algo.NewMethod(algo.Alg31),
		Models:  model.Controlled{P: 1, Good: model.Linear{}, Bad: model.Zero{}},
		Stop:    algo.Stop{Iterations: horizon},
	}
	s.Method.Delta0 = delta0
	return s
}

// bouncing takes every step and keeps its radius. From 4.5 with the radius 3.5, |x| is then 1 and 2.5 in turn.
var bouncing = rigged.All(rigged.Always(model.Heads), rigged.Rule(true, 1))

func watchTwice(t *testing.T, l Convergence, s algo.Setup, target float64, tamper rigged.Tamper) (o outcome) {
	t.Helper()
	rigged.Env(t, claim.Options{Tamper: tamper}, func(e *claim.Env) {
		o = l.watch(e, trial{scenario: e.Scenario("", s), runs: 2, target: target})
	})
	return o
}

func TestALiminfMustTouchItsTargetAndALimMustKeepItForHalfTheHorizon(t *testing.T) {
	// In this unit, the radius doubles from 1 and x goes through 8, 7, 5, 1 and 1.
	const unit = 1. / 128
	falling := func(horizon int64, tol float64) algo.Setup {
		s := line(8*unit, unit, horizon)
		s.Stop.Tol = tol * unit
		return s
	}
	for _, c := range []struct {
		name        string
		setup       algo.Setup
		target      float64
		liminf, lim bool
	}{
		{name: "it does not get there", setup: falling(2, 0), target: unit},
		{name: "it gets there at the end", setup: falling(3, 0), target: unit, liminf: true},
		{name: "it is there for the second half", setup: falling(4, 0), target: unit, liminf: true, lim: true},
		{name: "only a lim goes on past the tolerance", setup: falling(4, 5), target: unit, lim: true},
		{name: "it leaves again", setup: bouncing(line(4.5, 3.5, 2)), target: 1, liminf: true},
	} {
		assert.Equal(t, c.liminf, watchTwice(t, Convergence{}, c.setup, c.target, nil).arrived.Heads == 2, c.name)
		assert.Equal(t, c.lim, watchTwice(t, Convergence{Lim: true}, c.setup, c.target, nil).arrived.Heads == 2, c.name)
	}
}

// The runs are made on a flatter function, so at x = 1 they report a measure of ¼.
func TestARunThatReportsASmallMeasureMustReallyHaveOne(t *testing.T) {
	flatter := func(s algo.Setup) algo.Setup {
		s.Problem = problem.Quadratic(1, 0.25)
		return s
	}
	s := bouncing(line(4.5, 3.5, 1))
	s.Stop.Tol = 0.5
	o := watchTwice(t, Convergence{}, s, 0.5, flatter)
	assert.Equal(t, map[algo.Status]int{algo.Converged: 2}, o.ends)
	assert.Equal(t, martingale.Tally{Tails: 2}, o.arrived)
	assert.Equal(t, martingale.Tally{Tails: 2}, watchTwice(t, Convergence{Lim: true}, s, 0.5, flatter).arrived)
}

func TestAStartOnTheTargetIsInsideIt(t *testing.T) {
	assert.True(t, watchTwice(t, Convergence{}, line(8, 1, 0), 8, nil).startsInside)
	assert.False(t, watchTwice(t, Convergence{}, line(8, 1, 0), 7.9, nil).startsInside)
}

func TestALimCountsItsSwingsAndReportsTheFirstThatIsBroken(t *testing.T) {
	sound := watchTwice(t, Convergence{Lim: true}, bouncing(line(4.5, 3.5, 6)), 1, nil)
	assert.EqualValues(t, 2*3, sound.swings)
	assert.Empty(t, sound.brokenSwing)

	aboveTheStart := watchTwice(t, Convergence{Lim: true}, bouncing(line(1, 3.5, 6)), 1, nil)
	assert.Contains(t, aboveTheStart.brokenSwing, "in run 0 at iteration 0, expected: f is no higher")
}
