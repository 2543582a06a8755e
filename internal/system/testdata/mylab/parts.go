package main

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory"
)

// A problem has values and derivatives.
type catenary struct{}

func (catenary) Dim() int                  { return 1 }
func (catenary) Value(x []float64) float64 { return math.Cosh(x[0]) }
func (catenary) Gradient(g, x []float64)   { g[0] = math.Sinh(x[0]) }
func (catenary) Hessian(h, x []float64)    { h[0] = math.Cosh(x[0]) }

// This model knows only which way is up along each axis.
type sign struct{}

func (sign) Model(at *model.Site) model.Model {
	g := at.Vector()
	for i, slope := range at.Point.Grad {
		g[i] = math.Copysign(1, slope)
	}
	return model.Model{G: g}
}

type blind struct{}

func (blind) Mislead(_ model.Model, at *model.Site) model.Model { return model.Model{G: at.Vector()} }

type evenSteps struct{}

func (evenSteps) Chance(p float64, at *model.Site) float64 {
	if at.K%2 == 0 {
		return 1
	}
	return p
}

// This rule leaves out the paper's test of ‖g‖ against δ, and takes its parameters from the flags.
func bold(m algo.Method) algo.Rule {
	return algo.RuleFunc(func(t algo.Trial) (accept bool, next wide.Float) {
		if t.Rho >= m.Eta1 {
			return true, wide.Min(t.Radius.Scale(m.Grow), wide.Of(m.DeltaMax))
		}
		return false, t.Radius.Scale(m.Shrink)
	})
}

// This claim is true on a sphere and on the catenary, and false in general.
func monotone() theory.Claim {
	return theory.Claim{
		ID:        "monotone",
		Title:     "The gradient never grows",
		Statement: "After an accepted step, $‖∇f‖$ is no larger than before.",
		Predicted: "no violation",
		Monitor: func(theory.Constants) theory.Monitor {
			return theory.MonitorFunc(func(it *algo.Iteration) theory.Check {
				if !it.Accepted {
					return theory.NotApplicable()
				}
				return theory.AtMost("‖∇f‖ does not rise", it.Next.GradNorm, it.At.GradNorm)
			})
		},
	}
}
