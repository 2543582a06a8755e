package conjecture

import (
	"fmt"
	"math"
	"strconv"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// The setups in which the parts of the proofs are tested.
const (
	// rejected stays at a saddle with every bad model rejected, so that log δ is exactly the walk.
	rejected = "--problem saddle --x0 0,0 --bad zero"
	// worstCase becomes the worst case of both proofs when [timid] makes its bad models. Every step then
	// lowers τ by κ_Lτ·δ, and every bad model shrinks the radius.
	worstCase = "--problem sphere --x0 3,4 --delta-max 10"
	// In these two, bad steps are accepted and the proofs have room to spare.
	onMonkey = "--problem monkey --x0 1,0.2 --noise 0.5 --bad huge --coin adaptive"
	inValley = "--problem valley --x0 -0.5,0,0.04 --bad sideways"
)

// A start describes runs that begin with a large τ and a radius below some level β.
type start struct {
	setup    string
	p, gamma float64
	// depth is the number of levels that the radius must climb to reach β.
	depth   int
	horizon int
}

// usualStart returns a start three levels below β.
func usualStart(setup string, p, gamma float64) start {
	return start{setup: setup, p: p, gamma: gamma, depth: 3, horizon: 100}
}

// slackStarts lists those at which the proofs are not tight.
func slackStarts() []start {
	var all []start
	for _, setup := range []string{onMonkey, inValley} {
		for _, p := range []float64{0.5, 0.6, 0.8} {
			all = append(all, usualStart(setup, p, 2))
		}
	}
	return all
}

// scenario builds the runs. beta returns β, given τ at the first iterate. The last level below β lies
// just under it, which is the worst place: the radius then passes β by almost the whole factor γ.
func (s start) scenario(e *claim.Env, beta func(c *claim.Constants, tau float64) float64) claim.Scenario {
	flags := fmt.Sprintf("--algorithm 5.1 --delta-max 1 --tol 0 --iterations %d --p %g --gamma %g %s",
		s.horizon, s.p, s.gamma, s.setup)
	draft := suite.Flags(e, flags).Setup
	constants := claim.ConstantsOf(draft)
	level := beta(&constants, problem.NewPoint(draft.Problem, draft.X0).Tau())
	delta0 := short(0.998 * level * math.Pow(s.gamma, float64(1-s.depth)))
	scenario := suite.Flags(e, flags, fmt.Sprint("--delta0 ", delta0))
	if s.setup != worstCase {
		return scenario
	}
	scenario.Name = fmt.Sprintf("the worst case at p = %g and γ = %g, from level %d below β", s.p, s.gamma, s.depth)
	scenario.Flags = nil
	scenario.Setup.Models = model.Controlled{
		P:    s.p,
		Good: model.FullyQuadratic{},
		Bad:  timid{floor: timidFloor(level, s.gamma)},
	}
	return scenario
}

// timid offers a linear model that points straight downhill, with a slope too small for the radius test.
// Its step is accepted and the radius shrinks. Below the floor it offers the true slope, so that the radius grows.
// That spares the runs the deep excursions of the walk, which are long and move the iterate next to nothing.
type timid struct{ floor float64 }

// timidDepth is the level below β at which [timid] turns the radius back.
const timidDepth = 13

// timidFloor returns a radius between that level and the one above it.
func timidFloor(beta, gamma float64) float64 { return beta * math.Pow(gamma, 1.5-timidDepth) }

// Mislead implements [model.Adversary].
func (t timid) Mislead(_ model.Model, at *model.Site) model.Model {
	if at.Radius.Below(t.floor) {
		return model.Model{G: at.Point.Grad}
	}
	g := at.Vector()
	for i, slope := range at.Point.Grad {
		g[i] = at.Radius.Float64() / 2 * slope / at.Point.GradNorm
	}
	return model.Model{G: g}
}

// short rounds to four digits, which keeps the command that replays a run short.
func short(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 4, 64), 64) // It was just formatted.
	return rounded
}
