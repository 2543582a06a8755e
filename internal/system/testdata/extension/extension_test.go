package extension

import (
	"math"
	"testing"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory"
)

// A problem: values and derivatives.
type catenary struct{}

func (catenary) Dim() int                  { return 1 }
func (catenary) Value(x []float64) float64 { return math.Cosh(x[0]) }
func (catenary) Gradient(g, x []float64)   { g[0] = math.Sinh(x[0]) }
func (catenary) Hessian(h, x []float64)    { h[0] = math.Cosh(x[0]) }

// A model: right with probability p, and otherwise blind.
func blinking(p float64) model.Source {
	return model.Func(func(at *model.Site) model.Model {
		if at.Toss(p) {
			return model.Model{G: at.Point.Grad}
		}
		return model.Model{G: at.Vector()}
	})
}

// A radius rule: grow fourfold, shrink by half.
func bold(t algo.Trial) (accept bool, next wide.Float) {
	if t.Rho >= 0.1 {
		return true, wide.Min(t.Radius.Scale(4), wide.Of(1))
	}
	return false, t.Radius.Scale(0.5)
}

// A claim: in one variable, this f never sees its gradient rise.
func monotone(theory.Constants) theory.Monitor {
	return theory.MonitorFunc(func(it *algo.Iteration) theory.Check {
		if !it.Accepted {
			return theory.NotApplicable()
		}
		return theory.AtMost("‖∇f‖ does not rise", it.Next.GradNorm, it.At.GradNorm)
	})
}

func setup(p float64) algo.Setup {
	m := algo.NewMethod(algo.Alg31)
	m.Grow, m.Rule = 4, algo.RuleFunc(bold)
	return algo.Setup{Problem: catenary{}, X0: []float64{2.3}, Method: m, Models: blinking(p), Stop: algo.Stop{Iterations: 200, Tol: 1e-6}}
}

func TestOwnParts(t *testing.T) {
	claim := theory.Claim{ID: "monotone", Check: func(e *theory.Env) theory.Finding {
		return e.Monitor(monotone, 100, e.Scenario("catenary", setup(0.5)))
	}}
	reports, err := theory.Verify(t.Context(), []theory.Claim{claim}, theory.Options{})
	if err != nil || reports[0].Verdict != theory.Holds {
		t.Fatal(reports, err)
	}
	found, err := montecarlo.Search{Setup: setup, Width: 0.05}.Run(t.Context())
	if err != nil || !found.Interval.Contains(1./3) {
		t.Fatal(found, err)
	}
}
