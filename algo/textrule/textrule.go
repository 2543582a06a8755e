// Package textrule makes an [algo.Rule] from expressions, such as "if(rho >= 0.5, 2*delta, delta/4)".
//
// They are those of [formula.Expression]. A rule sees only what the method knows: k, rho, delta, step (‖s‖),
// g (‖g‖), h (‖H‖), tau_model, predicted, its memory mu, and the parameters gamma (the growth factor, also gamma_inc),
// gamma_dec, eta0, eta1, eta2, eta3, delta0 and delta_max.
//
// A step that has no ρ, because the model predicts no decrease or f is NaN at the trial point, has rho = −∞. It is
// thus the worst of all steps, whichever way a comparison is written.
package textrule

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem/formula"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Text describes a rule. All its expressions see the values from before the step.
type Text struct {
	// Accept is the condition on which a step is taken. If it is empty, the method's own rule decides.
	Accept string
	// NextRadius is δ_{k+1}, which δ_max caps. If it is empty, the method's own rule gives the radius from ρ,
	// whatever Accept says.
	NextRadius string
	// Memory is the first mu, and NextMemory gives the next. If that is empty, mu stays as it is.
	Memory     float64
	NextMemory string
}

// The places of the variables that change in a run. The parameters follow them.
const (
	atK = iota
	atRho
	atDelta
	atStep
	atG
	atH
	atTau
	atPredicted
	atMu
)

// vocabulary returns the names that a rule sees, and their values before a run.
func vocabulary(m algo.Method, memory float64) (formula.Vocabulary, []wide.Float) {
	v := formula.Vocabulary{Refused: map[string]string{}}
	var values []wide.Float
	add := func(name string, value float64) {
		v.Variables = append(v.Variables, formula.Variable{Name: name, Factor: name == "gamma"})
		values = append(values, wide.Of(value))
	}
	for _, name := range strings.Fields("k rho delta step g h tau_model predicted") {
		add(name, 0)
	}
	add("mu", memory)
	add("gamma", m.Grow)
	add("gamma_inc", m.Grow)
	add("gamma_dec", m.Shrink)
	add("eta0", m.Eta0)
	add("eta1", m.Eta1)
	add("eta2", m.Eta2)
	add("eta3", m.Eta3)
	add("delta0", m.Delta0)
	add("delta_max", m.DeltaMax)

	const ofClaims = `good walk f f_next f_low grad grad_next tau tau_next p n kappa_ef kappa_eg kappa_eh kappa_etau
		kappa_bhm kappa_bhf kappa_bfg kappa_lg kappa_lh kappa_ltau kappa_fcd kappa_fod`
	for _, name := range strings.Fields(ofClaims) {
		v.Refused[name] = "is for claims: a rule sees only what the method knows, which is " +
			"k, rho, delta, step, g, h, tau_model, predicted, mu and the parameters"
	}
	for _, name := range []string{"accepted", "delta_next", "mu_next"} {
		v.Refused[name] = "is for claims: it is what the rule decides, so write out the expression for it"
	}
	for _, name := range []string{"sum", "least", "greatest"} {
		v.Refused[name] = "is for claims: a rule remembers the past in mu, with memory and next-memory"
	}
	return v, values
}

// New returns the rule for a method with valid parameters. It is an [algo.StatefulRule] and an [algo.MemoryRule].
// An error names the faulty expression by its flag.
func New(m algo.Method, text Text) (algo.Rule, error) {
	if math.IsNaN(text.Memory) || math.IsInf(text.Memory, 0) {
		return nil, fmt.Errorf("memory must be finite, not %g", text.Memory)
	}
	names, first := vocabulary(m.Resolved(), text.Memory)
	p := &program{fallback: m.Rule, first: first, largest: wide.Of(m.DeltaMax)}
	if p.fallback == nil {
		p.fallback = m.PaperRule()
	}
	accept, errAccept := p.read("accept", text.Accept, names.Condition)
	radius, errRadius := p.read("next-radius", text.NextRadius, names.Number)
	memory, errMemory := p.read("next-memory", text.NextMemory, names.Number)
	if err := cmp.Or(errAccept, errRadius, errMemory); err != nil {
		return nil, err
	}
	if accept != nil {
		p.accept = accept.Test()
	}
	if radius != nil {
		p.radius = radius.Value()
	}
	if memory != nil {
		p.memory = memory.Value()
	}
	return p.Fresh(), nil
}

// program is what all runs of a rule share. An expression that was not given is nil.
type program struct {
	accept         func([]wide.Float) bool
	radius, memory func([]wide.Float) wide.Float
	fallback       algo.Rule
	first          []wide.Float
	largest        wide.Float
	// These mark the variables that may cost an eigendecomposition.
	needsH, needsTau bool
}

func (p *program) read(flag, text string, read func(string) (*formula.Expression, error)) (e *formula.Expression, err error) {
	if text == "" {
		return e, nil
	}
	e, err = read(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	p.needsH = p.needsH || e.Uses(atH)
	p.needsTau = p.needsTau || e.Uses(atTau)
	return e, nil
}

// Fresh implements [algo.StatefulRule].
func (p *program) Fresh() algo.Rule {
	r := &rule{program: p, values: slices.Clone(p.first), other: p.fallback}
	if stateful, ok := p.fallback.(algo.StatefulRule); ok {
		r.other = stateful.Fresh()
	}
	return r
}

// rule serves one run.
type rule struct {
	*program
	values []wide.Float
	// other is the fallback of this run.
	other algo.Rule
}

// Memory implements [algo.MemoryRule].
func (r *rule) Memory() wide.Float { return r.values[atMu] }

// Judge implements [algo.Rule].
func (r *rule) Judge(t algo.Trial) (accept bool, next wide.Float) {
	r.see(&t)
	if r.accept == nil || r.radius == nil {
		accept, next = r.other.Judge(t)
	}
	if r.accept != nil {
		accept = r.accept(r.values)
	}
	if r.radius != nil {
		next = wide.Min(withinReach(r.radius(r.values)), r.largest)
	}
	if r.memory != nil {
		r.values[atMu] = withinReach(r.memory(r.values))
	}
	return accept, next
}

func (r *rule) see(t *algo.Trial) {
	v := r.values
	v[atK] = wide.Of(float64(t.K))
	v[atRho] = wide.Of(t.Rho)
	if math.IsNaN(t.Rho) {
		v[atRho] = wide.Of(math.Inf(-1))
	}
	v[atDelta] = t.Radius
	v[atStep] = t.Length
	v[atPredicted] = t.Predicted
	v[atG] = wide.Of(t.Model.GradNorm)
	if r.needsH {
		v[atH] = wide.Of(t.Model.HessianNorm())
	}
	if r.needsTau {
		v[atTau] = wide.Of(t.Model.Tau())
	}
}

// A number that is squared at each iteration would overflow even a wide exponent within a hundred of them.
var tiniest, hugest = wide.Exp(-1e15), wide.Exp(1e15)

// withinReach rounds a number beyond those two to 0 or ±∞.
func withinReach(x wide.Float) wide.Float {
	size := x.Abs()
	switch {
	case size.Exceeds(1e-30) && size.Below(1e30):
	case size.Less(tiniest):
		return wide.Float{}
	case hugest.Less(size):
		return x.Scale(math.Inf(1))
	}
	return x
}
