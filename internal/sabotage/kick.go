package sabotage

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// kickSignal is the norm of the gradient by which the model tells the solver and the rule to kick.
const kickSignal = 1e100

// kick throws a run a distance of 1 in a random direction whenever it has all but converged.
func kick(s algo.Setup) algo.Setup {
	secondOrder := s.Method.Algorithm == algo.Alg51
	s = controlled(func(c *model.Controlled) { c.Good = signalling(c.Good, secondOrder) })(s)
	s.Method.Solver = kicking{s.Method.Resolved().Solver}
	return rule(func(_ algo.Method, sound algo.Rule, t algo.Trial) (bool, wide.Float) {
		accept, next := sound.Judge(t)
		return accept || t.Measure > kickSignal/2, next
	})(s)
}

func signalling(good model.Source, secondOrder bool) model.Source {
	return model.Func(func(at *model.Site) model.Model {
		if at.Point.GradNorm > 1e-6 || secondOrder && at.Point.Tau() > 1e-6 {
			return good.Model(at)
		}
		g := at.Vector()
		g[at.Rand().IntN(len(g))] = kickSignal
		return model.Model{G: g}
	})
}

type kicking struct{ subproblem.Solver }

func (k kicking) Solve(p *subproblem.Instance) subproblem.Step {
	step := k.Solver.Solve(p)
	if p.GradNorm > kickSignal/2 {
		step.Length = wide.Of(1)
	}
	return step
}
