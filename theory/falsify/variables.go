package falsify

import (
	"fmt"
	"math"
	"strconv"
	"sync"

	"github.com/trustwalk/trustwalk/algo/problem/formula"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// variable is a name in a [Statement]. Exactly one of its functions is set.
type variable struct {
	formula.Variable
	// ofStep changes from step to step.
	ofStep func(*reader) formula.Range
	// parameter is set by the user, and constant depends on the problem or the models and may be unknown.
	parameter, constant func(*claim.Constants) float64
}

func ofStep(name string, read func(*reader) formula.Range) variable {
	return variable{Variable: formula.Variable{Name: name}, ofStep: read}
}

func condition(name string, read func(*reader) formula.Range) variable {
	return variable{Variable: formula.Variable{Name: name, Condition: true}, ofStep: read}
}

// fall is the variable of that name less its next value.
func fall(name string, read func(*reader) formula.Range) variable {
	return variable{Variable: formula.Variable{Minuend: name, Subtrahend: name + "_next"}, ofStep: read}
}

func parameter(name string, read func(*claim.Constants) float64) variable {
	return variable{Variable: formula.Variable{Name: name, Factor: name == "gamma"}, parameter: read}
}

func constant(name string, read func(*claim.Constants) float64) variable {
	return variable{Variable: formula.Variable{Name: name}, constant: read}
}

var variables = sync.OnceValue(func() []variable {
	return []variable{
		ofStep("k", func(r *reader) formula.Range { return exactly(float64(r.it.K)) }),
		condition("good", (*reader).good),
		ofStep("walk", func(r *reader) formula.Range { return exactly(float64(r.it.Walk)) }),
		ofStep("delta", func(r *reader) formula.Range { return chosen(r.it.Radius) }),
		ofStep("g", (*reader).modelGradient),
		ofStep("h", (*reader).modelHessian),
		ofStep("tau_model", (*reader).modelTau),
		ofStep("step", func(r *reader) formula.Range { return chosen(r.it.Step.Length) }),
		ofStep("predicted", (*reader).predicted),
		ofStep("rho", (*reader).rho),
		condition("accepted", (*reader).accepted),
		ofStep("delta_next", (*reader).nextRadius),
		ofStep("mu", func(r *reader) formula.Range { return r.memory(r.it.Memory, 0) }),
		ofStep("mu_next", func(r *reader) formula.Range { return r.memory(r.it.NextMemory, 1) }),
		ofStep("f", func(r *reader) formula.Range { return r.value(r.it.At) }),
		ofStep("f_next", func(r *reader) formula.Range { return r.next(r.value) }),
		fall("f", (*reader).decrease),
		ofStep("grad", func(r *reader) formula.Range { return r.gradient(r.it.At) }),
		ofStep("grad_next", func(r *reader) formula.Range { return r.next(r.gradient) }),
		fall("grad", func(r *reader) formula.Range { return r.fall(r.gradient) }),
		ofStep("tau", func(r *reader) formula.Range { return r.tau(r.it.At) }),
		ofStep("tau_next", func(r *reader) formula.Range { return r.next(r.tau) }),
		fall("tau", func(r *reader) formula.Range { return r.fall(r.tau) }),
		ofStep("n", func(r *reader) formula.Range { return exactly(float64(len(r.it.At.X))) }),

		parameter("gamma", func(c *claim.Constants) float64 { return c.Grow }),
		parameter("gamma_inc", func(c *claim.Constants) float64 { return c.Grow }),
		parameter("gamma_dec", func(c *claim.Constants) float64 { return c.Shrink }),
		parameter("eta0", func(c *claim.Constants) float64 { return c.Eta0 }),
		parameter("eta1", func(c *claim.Constants) float64 { return c.Eta1 }),
		parameter("eta2", func(c *claim.Constants) float64 { return c.Eta2 }),
		parameter("eta3", func(c *claim.Constants) float64 { return c.Eta3 }),
		parameter("delta0", func(c *claim.Constants) float64 { return c.Delta0 }),
		parameter("delta_max", func(c *claim.Constants) float64 { return c.DeltaMax }),
		parameter("p", func(c *claim.Constants) float64 { return c.P }),
		parameter("kappa_fcd", func(*claim.Constants) float64 { return 1 }),
		parameter("kappa_fod", func(*claim.Constants) float64 { return 1 }),

		constant("kappa_ef", func(c *claim.Constants) float64 { return byOrder(c, c.Linear.Ef, c.Quadratic.Ef) }),
		constant("kappa_eg", func(c *claim.Constants) float64 { return byOrder(c, c.Linear.Eg, c.Quadratic.Eg) }),
		constant("kappa_eh", func(c *claim.Constants) float64 { return c.Quadratic.Eh }),
		constant("kappa_etau", (*claim.Constants).Etau),
		constant("kappa_bhm", func(c *claim.Constants) float64 { return c.Bhm }),
		constant("kappa_bhf", func(c *claim.Constants) float64 { return c.Lg }),
		constant("kappa_bfg", func(c *claim.Constants) float64 { return c.Bfg }),
		constant("kappa_lg", func(c *claim.Constants) float64 { return c.Lg }),
		constant("kappa_lh", func(c *claim.Constants) float64 { return c.Lh }),
		constant("kappa_ltau", func(c *claim.Constants) float64 { return c.Ltau() }),
		constant("f_low", func(c *claim.Constants) float64 { return c.Lower }),
	}
})

func byOrder(c *claim.Constants, first, second float64) float64 {
	if c.SecondOrder() {
		return second
	}
	return first
}

func vocabulary() formula.Vocabulary {
	names := formula.Vocabulary{Path: true}
	for _, v := range variables() {
		names.Variables = append(names.Variables, v.Variable)
	}
	return names
}

// Value is that of a variable at one step.
type Value struct {
	Name   string
	Number wide.Float
	// Condition is set if the number stands for true (1) or false (0).
	Condition bool
}

// String writes the value to ten digits.
func (v Value) String() string {
	x := v.Number.Float64()
	switch {
	case math.IsNaN(x):
		return "unknown"
	case v.Condition:
		return strconv.FormatBool(x > 0)
	case wide.Of(x) != v.Number:
		return v.Number.String()
	}
	return fmt.Sprintf("%.10g", x)
}
