// Package sabotage breaks a setup on purpose, to show that the claims can fail and why each
// rule of the method is there. A sabotage wraps the parts of a setup from outside: neither
// the algorithm nor any monitor knows of it.
package sabotage

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// Sabotage is one way to break a setup.
type Sabotage struct {
	Name        string `json:"name"`
	Description string `json:"description"`
	// Apply returns the broken setup. The setup must be valid, with a smooth problem.
	Apply func(algo.Setup) algo.Setup `json:"-"`
}

// All lists the sabotages.
func All() []Sabotage { return append(ofAnySetup(), ofEstimates()...) }

func ofAnySetup() []Sabotage {
	return []Sabotage{
		{"no-eta2", "the radius grows after every success, however small the gradient", rule(ignoreMeasure)},
		{"accept-uphill", "every step is taken, even if f rises", rule(acceptAll)},
		{"no-growth", "the radius is kept where it should grow", rule(neverGrow)},
		{"shrink-faster", "the radius shrinks by two levels and grows by one", rule(shrinkTwice)},
		{"restart", "a radius below 10⁻³⁰ is set back to δ₀", rule(restart)},
		{"short-step", "steps are a tenth of their length, so less than Cauchy decrease", stretch(0.1)},
		{"long-step", "steps are eight times their length and leave the trust region", stretch(8)},
		{"unbounded-hessian", "bad models have a Hessian of norm 10¹²", controlled(func(c *model.Controlled) { c.Bad = model.Huge{} })},
		{"inaccurate-models", "good models have a gradient error of 2‖∇f‖ at every radius", controlled(func(c *model.Controlled) { c.Good = inaccurate(c.Good) })},
		{"weak-coin", "the coin's chance is 0.02 below what it states", controlled(func(c *model.Controlled) { c.Coin = shifted{c.Coin, -0.02} })},
		{"lucky-coin", "the coin's chance is 0.1 above what it states", controlled(func(c *model.Controlled) { c.Coin = shifted{c.Coin, 0.1} })},
		{"unconditional-coin", "only the coin's long-run share is p", controlled(func(c *model.Controlled) { c.Coin = model.Unconditional{} })},
		{"float64", "the decrease is a difference of two values of f, and the radius a plain float64", plainFloat64},
		{"wrong-constants", "f is twenty times as steep as its constants say", steeper},
		{"no-eigenstep", "steps follow the gradient alone and ignore negative curvature", func(s algo.Setup) algo.Setup {
			s.Method.Solver = subproblem.Cauchy{}
			return s
		}},
		{"first-order-radius", "Algorithm 5.1 compares the radius with ‖g‖ in place of τᵐ", func(s algo.Setup) algo.Setup {
			if s.Method = s.Method.Resolved(); s.Method.Algorithm == algo.Alg51 {
				s.Method.Algorithm = algo.Alg31
			}
			return s
		}},
		{"kick", "a run that has come within 10⁻⁶ of stationarity is thrown back, so it has a liminf but no lim", kick},
		{"loose-tolerance", "a run counts as converged at 1.01 times the tolerance", func(s algo.Setup) algo.Setup {
			s.Stop.Tol *= 1.01
			return s
		}},
		{"lower-p", "p itself is 0.999 of what is stated, so runs still jump and stall", controlled(func(c *model.Controlled) { c.P *= 0.999 })},
		{"shy-step", "steps are 0.999 of their length", stretch(0.999)},
		{"wrong-hessian", "good models have 50·I subtracted from their Hessian", controlled(func(c *model.Controlled) { c.Good = bent(c.Good) })},
	}
}

// Named returns the sabotage of that name, or the zero value.
func Named(name string) Sabotage {
	for _, s := range All() {
		if s.Name == name {
			return s
		}
	}
	return Sabotage{}
}

type stretched struct {
	subproblem.Solver
	factor float64
}

func (s stretched) Solve(p *subproblem.Instance) subproblem.Step {
	step := s.Solver.Solve(p)
	step.Length = step.Length.Scale(s.factor)
	return step
}

func stretch(factor float64) func(algo.Setup) algo.Setup {
	return func(s algo.Setup) algo.Setup {
		s.Method.Solver = stretched{s.Method.Resolved().Solver, factor}
		return s
	}
}
